package dev.sengi.spi;

import dev.sengi.schema.DataType;

/**
 * How a sequence counts.
 *
 * @param cache kept to be shown. Numbers are handed out one at a time whatever it says.
 */
public record SequenceOptions(
        DataType type, long start, long increment, long min, long max, long cache, boolean cycle) {
    /** Upwards by one, through the positive numbers of an integer type. A start beyond them becomes the last. */
    public static SequenceOptions of(DataType type, long start) {
        return new SequenceOptions(type, Math.min(start, highest(type)), 1, 1, highest(type), 1, false);
    }

    /** The highest value of an integer type. The lowest is its complement. */
    public static long highest(DataType type) {
        if (type.equals(DataType.SMALLINT)) return Short.MAX_VALUE;
        return type.equals(DataType.INTEGER) ? Integer.MAX_VALUE : Long.MAX_VALUE;
    }
}
