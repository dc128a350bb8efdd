package dev.sengi.spi;

import java.util.List;

/**
 * What a sample says of one column. Shares are of all the table's rows.
 *
 * @param distinct how many different values the table has, not counting null
 * @param averageBytes of a stored value
 * @param commonValues the most common first
 * @param bounds in rising order, with as many of the other values between any two; none, or at least two
 */
public record ColumnStatistics(
        double nullShare,
        double distinct,
        int averageBytes,
        List<Object> commonValues,
        List<Double> commonShares,
        List<Object> bounds) {
    /** The share of rows whose value is neither null nor common. */
    public double otherShare() {
        double rest = 1 - nullShare;
        for (double share : commonShares) rest -= share;
        return Math.max(0, rest);
    }
}
