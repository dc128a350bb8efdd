package dev.sengi.table;

import dev.sengi.btree.BTree;
import dev.sengi.type.LargeValue;
import dev.sengi.type.StreamedValue;
import dev.sengi.type.Values;
import java.time.ZoneId;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Keys as messages show them. */
public final class KeyText {
    private static final int MAX_SHOWN_CHARS = 200;
    private static final int ROW_VALUE_CHARS = 64;

    private KeyText() {}

    /** As in {@code Key (a, b)=(1, x)}. */
    public static String of(String columns, List<@Nullable Object> values, ZoneId zone) {
        StringJoiner shown = new StringJoiner(", ", "Key (" + columns + ")=(", ")");
        for (Object value : values) {
            String text = value == null ? "null" : Values.toText(value, zone);
            shown.add(text.length() > BTree.MAX_KEY_BYTES ? text.substring(0, MAX_SHOWN_CHARS) + "..." : text);
        }
        return shown.toString();
    }

    /** As in {@code (1, x)}, with each value cut short. */
    static String ofRow(@Nullable Object[] row, ZoneId zone) {
        StringJoiner shown = new StringJoiner(", ", "(", ")");
        for (Object value : row) {
            String text = value == null
                    ? "null"
                    : value instanceof StreamedValue || value instanceof LargeValue
                            ? "..."
                            : Values.toText(value, zone);
            boolean isLong =
                    text.length() > 2 * ROW_VALUE_CHARS || text.codePointCount(0, text.length()) > ROW_VALUE_CHARS;
            shown.add(isLong ? text.substring(0, text.offsetByCodePoints(0, ROW_VALUE_CHARS)) + "..." : text);
        }
        return shown.toString();
    }
}
