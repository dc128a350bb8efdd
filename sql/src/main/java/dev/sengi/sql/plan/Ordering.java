package dev.sengi.sql.plan;

import dev.sengi.sql.bind.SortKey;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.KeyMaker;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The order in which rows are wanted; no keys for any.
 *
 * @param limit how many rows will be read; infinite for all
 */
record Ordering(List<SortKey> keys, double limit) {
    static final Ordering ANY = new Ordering(List.of(), Double.POSITIVE_INFINITY);
    private static final double SHARE_READ_UNDER_LIMIT = 0.05;
    /** Rows are never spread evenly, so a path is taken to read so many times its share before the limit is reached. */
    private static final double UNEVENNESS = 3;
    /** A path that keeps less than this share of its rows may have to go far for the first. */
    private static final double SHARE_OF_RARE_ROWS = 0.1;

    boolean isAny() {
        return keys.isEmpty() && !isLimited();
    }

    boolean isLimited() {
        return limit != Double.POSITIVE_INFINITY;
    }

    /** What it costs to give rows in this order, by a path that does or does not yield it. */
    double cost(double readCost, double rows, boolean ordered) {
        if (keys.isEmpty()) return readCost;
        if (!ordered) return readCost + rows;
        return isLimited() ? readCost * SHARE_READ_UNDER_LIMIT : readCost;
    }

    /** The same by the statistics, for a path that reads so many rows of its first table and gives so many. */
    double estimatedCost(double readCost, double rowsRead, double rows, boolean ordered) {
        if (!keys.isEmpty() && !ordered)
            return readCost + rows * (isLimited() ? Costs.GROUPED_ROW : Costs.MEASURED.sortedRow());
        double least = rows < rowsRead * SHARE_OF_RARE_ROWS ? SHARE_READ_UNDER_LIMIT : 0;
        return readCost * Math.max(least, Math.min(1, UNEVENNESS * limit / rows));
    }

    static KeyMaker keyMaker(Execution run, List<SortKey> keys) {
        return new KeyMaker(
                run,
                keys.stream()
                        .map(key -> new KeyMaker.Part(key.value().scalar(), key.descending(), key.nullsFirst()))
                        .toList());
    }

    static String show(List<SortKey> keys) {
        return keys.stream().map(SortKey::toString).collect(Collectors.joining(", "));
    }
}
