package dev.sengi.table;

import dev.sengi.btree.BTree;
import dev.sengi.type.Values;
import java.time.ZoneId;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Keys as messages show them. */
public final class KeyText {
    private static final int MAX_SHOWN_CHARS = 200;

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
}
