package dev.sengi.sql.exec;

import dev.sengi.expression.Scalar;
import dev.sengi.schema.DataType;
import dev.sengi.spi.KeyRange;
import dev.sengi.type.SqlTypes;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the key after an index's equal keys must lie between. Every kind but {@link #NONE} leaves out the nulls. */
@FunctionalInterface
public interface KeyBounds {
    /** Any value, or null. */
    KeyBounds NONE = (run, equal, ranges) -> ranges.add(KeyRange.equalTo(equal));

    /** Adds the ranges to read under the given leading keys, from the lowest values to the highest. */
    void addRanges(Execution run, @Nullable Object[] equal, Collection<KeyRange> ranges);

    /** Between two bounds, of which one may be absent. */
    static KeyBounds between(@Nullable Scalar low, boolean lowInclusive, @Nullable Scalar high, boolean highInclusive) {
        return (run, equal, ranges) -> {
            Object from = low == null ? null : run.value(low);
            Object to = high == null ? null : run.value(high);
            if ((low != null && from == null) || (high != null && to == null)) return;
            ranges.add(new KeyRange(equal, from, lowInclusive, to, highInclusive));
        };
    }

    /**
     * The entries whose next keys, as a row, come after the given values, or before them. For {@code (a, b) > (1, 2)}
     * that is two ranges: {@code a = 1 and b > 2}, and {@code a > 1}.
     *
     * @param far an inclusive bound for the first of those keys on the other side, if there is one
     */
    static KeyBounds beyondRow(List<Scalar> row, boolean before, boolean inclusive, @Nullable Scalar far) {
        return (run, equal, ranges) -> {
            ArrayDeque<KeyRange> found = new ArrayDeque<>();
            @Nullable Object[] fixed = equal;
            for (int i = 0; i < row.size(); i++) {
                Object value = run.value(row.get(i));
                if (value == null) break;
                Object end = i == 0 && far != null ? run.value(far) : null;
                boolean closed = inclusive && i == row.size() - 1;
                if (before) found.addLast(new KeyRange(fixed, end, end != null, value, closed));
                else found.addFirst(new KeyRange(fixed, value, closed, end, end != null));
                fixed = Arrays.copyOf(fixed, fixed.length + 1);
                fixed[fixed.length - 1] = value;
            }
            ranges.addAll(found);
        };
    }

    /** Any value but null. A range needs a bound to leave out nulls, so this is the two sides of an arbitrary one. */
    static KeyBounds notNull(DataType type) {
        Object pivot = SqlTypes.of(type).anyValue();
        return (run, equal, ranges) -> {
            ranges.add(new KeyRange(equal, null, false, pivot, false));
            ranges.add(new KeyRange(equal, pivot, true, null, false));
        };
    }

    /** The texts that begin with what a {@code like} pattern has before its first wildcard. */
    static KeyBounds prefixOf(Scalar pattern) {
        return (run, equal, ranges) -> {
            if (!(run.value(pattern) instanceof String text)) return;
            String prefix = fixedPrefix(text);
            ranges.add(new KeyRange(equal, prefix, true, firstAfter(prefix), false));
        };
    }

    /** What every match of a {@code like} pattern begins with. */
    static String fixedPrefix(String pattern) {
        StringBuilder prefix = new StringBuilder();
        int at = 0;
        while (at < pattern.length() && pattern.charAt(at) != '%' && pattern.charAt(at) != '_') {
            if (pattern.charAt(at) == '\\' && ++at == pattern.length()) break;
            prefix.append(pattern.charAt(at++));
        }
        return prefix.toString();
    }

    /** The lowest text above all that begin with the prefix, if there is one. */
    private static @Nullable String firstAfter(String prefix) {
        for (int end = prefix.length(); end > 0; ) {
            int last = prefix.codePointBefore(end);
            end -= Character.charCount(last);
            if (last == Character.MAX_CODE_POINT) continue;
            int next = last + 1 == Character.MIN_SURROGATE ? Character.MAX_SURROGATE + 1 : last + 1;
            return prefix.substring(0, end) + Character.toString(next);
        }
        return null;
    }
}
