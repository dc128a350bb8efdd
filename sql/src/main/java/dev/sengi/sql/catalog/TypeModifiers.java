package dev.sengi.sql.catalog;

import static java.util.Objects.requireNonNull;

import dev.sengi.schema.DataType;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeCategory;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A type's length or precision as the one number that PostgreSQL's catalog and protocol have for it. */
public final class TypeModifiers {
    static final int NONE = -1;

    private static final int HEADER = 4;
    private static final int SCALE_BITS = 11;
    private static final int ALL_FIELDS = 0x7FFF;
    private static final int ALL_DIGITS = 0xFFFF;
    private static final List<String> FIELDS = List.of("year", "month", "day", "hour", "minute", "second");
    private static final List<Integer> FIELD_BITS = List.of(1 << 2, 1 << 1, 1 << 3, 1 << 10, 1 << 11, 1 << 12);
    private static final Pattern WRITTEN = Pattern.compile("\\((\\d+)");

    private TypeModifiers() {}

    public static int of(DataType type) {
        if (type.detail() instanceof DataType.ArrayOf) return of(type.elementType());
        Matcher written = WRITTEN.matcher(type.toString());
        if (SqlTypes.of(type).category() == TypeCategory.TIMESPAN) {
            int modifier = fieldsOf(type) << 16 | (written.find() ? Integer.parseInt(written.group(1)) : ALL_DIGITS);
            return modifier == Integer.MAX_VALUE ? NONE : modifier;
        }
        if (SqlTypes.of(type).modifierNames().isEmpty() || !written.find()) return NONE;
        int size = Integer.parseInt(written.group(1));
        return switch (SqlTypes.of(type).category()) {
            case STRING -> size + HEADER;
            case NUMBER -> (size << 16 | (type.scale() & ((1 << SCALE_BITS) - 1))) + HEADER;

            default -> size;
        };
    }

    /** A bit for each field from the first that an interval's type names to the last. */
    private static int fieldsOf(DataType interval) {
        String text = interval.toString();
        int[] named = IntStream.range(0, FIELDS.size())
                .filter(i -> text.contains(FIELDS.get(i)))
                .toArray();
        return named.length == 0
                ? ALL_FIELDS
                : IntStream.rangeClosed(named[0], named[named.length - 1])
                        .map(FIELD_BITS::get)
                        .sum();
    }

    /** What follows the word {@code interval}. */
    private static String intervalLimits(int modifier) {
        int bits = modifier >> 16;
        List<String> fields = FIELDS.stream()
                .filter(field -> bits != ALL_FIELDS && (bits & FIELD_BITS.get(FIELDS.indexOf(field))) != 0)
                .toList();
        return (fields.isEmpty() ? "" : " " + fields.get(0))
                + (fields.size() > 1 ? " to " + fields.get(fields.size() - 1) : "")
                + ((modifier & ALL_DIGITS) == ALL_DIGITS ? "" : "(" + (modifier & ALL_DIGITS) + ")");
    }

    /** The type as {@code format_type} writes it. */
    static String format(TypeEntry entry, @Nullable Integer modifier) {
        SqlType<?> type = entry.type();
        if (type == null) return entry.written();
        boolean array = type.type().detail() instanceof DataType.ArrayOf;
        SqlType<?> base = array ? requireNonNull(type.elementType()) : type;
        String suffix = array ? "[]" : "";
        // Plain `character` would be read as character(1).
        if (base.internalName().equals("bpchar") && (modifier == null || modifier < 0))
            return (modifier == null ? "character" : "bpchar") + suffix;
        if (modifier == null || modifier < 0) return entry.written();
        if (base.category() == TypeCategory.TIMESPAN) return "interval" + intervalLimits(modifier) + suffix;
        if (base.modifierNames().isEmpty()) return entry.written();
        int packed = modifier - HEADER;
        List<Integer> numbers = switch (base.category()) {
            case STRING -> List.of(packed);
            case NUMBER -> List.of(packed >> 16, packed << (Integer.SIZE - SCALE_BITS) >> (Integer.SIZE - SCALE_BITS));
            default -> List.of(modifier);
        };
        boolean sized = base.category() == TypeCategory.STRING || base.category() == TypeCategory.NUMBER;
        return sized && numbers.get(0) <= 0 ? entry.written() : base.withModifiers(numbers) + suffix;
    }
}
