package dev.sengi.sql.plan;

import dev.sengi.sql.bind.SortKey;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.KeyMaker;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The order in which rows are wanted; no keys for any.
 *
 * @param limited whether only the first few will be read
 */
record Ordering(List<SortKey> keys, boolean limited) {
    static final Ordering ANY = new Ordering(List.of(), false);
    private static final double SHARE_READ_UNDER_LIMIT = 0.05;

    /** What it costs to give rows in this order, by a path that does or does not yield it. */
    double cost(double readCost, double rows, boolean ordered) {
        if (keys.isEmpty()) return readCost;
        if (!ordered) return readCost + rows;
        return limited ? readCost * SHARE_READ_UNDER_LIMIT : readCost;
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
