package dev.sengi.sql.catalog;

import static java.util.Objects.requireNonNull;

import dev.sengi.schema.DataType;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeCategory;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A type's length or precision as the one number that PostgreSQL's catalog and protocol have for it. */
public final class TypeModifiers {
    static final int NONE = -1;

    private static final int HEADER = 4;
    private static final int SCALE_BITS = 11;
    private static final int ALL_INTERVAL_FIELDS = 0x7FFF << 16;
    private static final Pattern WRITTEN = Pattern.compile("\\((\\d+)");

    private TypeModifiers() {}

    public static int of(DataType type) {
        if (type.kind() == DataType.Kind.ARRAY) return of(type.elementType());
        Matcher written = WRITTEN.matcher(type.toString());
        if (SqlTypes.of(type).modifierNames().isEmpty() || !written.find()) return NONE;
        int size = Integer.parseInt(written.group(1));
        return switch (SqlTypes.of(type).category()) {
            case STRING -> size + HEADER;
            case NUMBER -> (size << 16 | (type.scale() & ((1 << SCALE_BITS) - 1))) + HEADER;
            case TIMESPAN -> ALL_INTERVAL_FIELDS | size;
            default -> size;
        };
    }

    /** The type as {@code format_type} writes it. */
    static String format(TypeEntry entry, @Nullable Integer modifier) {
        SqlType<?> type = entry.type();
        if (type == null) return entry.written();
        boolean array = type.type().kind() == DataType.Kind.ARRAY;
        SqlType<?> base = array ? requireNonNull(type.elementType()) : type;
        String suffix = array ? "[]" : "";
        // Plain `character` would be read as character(1).
        if (base.internalName().equals("bpchar") && (modifier == null || modifier < 0))
            return (modifier == null ? "character" : "bpchar") + suffix;
        if (modifier == null || modifier < 0 || base.modifierNames().isEmpty()) return entry.written();
        int packed = modifier - HEADER;
        List<Integer> numbers = switch (base.category()) {
            case STRING -> List.of(packed);
            case NUMBER -> List.of(packed >> 16, packed << (Integer.SIZE - SCALE_BITS) >> (Integer.SIZE - SCALE_BITS));
            default -> List.of(modifier & 0xFFFF);
        };
        boolean sized = base.category() == TypeCategory.STRING || base.category() == TypeCategory.NUMBER;
        return sized && numbers.get(0) <= 0 ? entry.written() : base.withModifiers(numbers) + suffix;
    }
}
