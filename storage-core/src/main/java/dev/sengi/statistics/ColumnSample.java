package dev.sengi.statistics;

import static java.util.Objects.requireNonNull;

import dev.sengi.spi.ColumnStatistics;
import dev.sengi.type.LargeValue;
import dev.sengi.type.RowCodec;
import dev.sengi.type.SqlType;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Sums up the values that one column has on some of a table's pages.
 *
 * <p>Equal values often share a page, as an order's lines do. So a value counts as met again only on another page.
 */
final class ColumnSample {
    private static final int MOST_COMMON_VALUES = 100;
    private static final int MOST_BUCKETS = 100;
    /** A longer value is counted, but not kept. */
    private static final int MOST_KEPT_BYTES = 128;

    private static final int FEWEST_PAGES_OF_COMMON_VALUE = 3;

    private static final class Tally {
        final @Nullable Object value;
        int rows;
        int pages;
        int lastPage = -1;

        Tally(@Nullable Object value) {
            this.value = value;
        }
    }

    private final SqlType<Object> type;
    private final Map<Object, Tally> tallies = new LinkedHashMap<>();
    private int rows;
    private int nulls;
    private long bytes;

    ColumnSample(SqlType<?> type) {
        this.type = type.erased();
    }

    void add(@Nullable Object value, int page) {
        rows++;
        if (value == null) {
            nulls++;
            return;
        }
        int size = RowCodec.sizeOf(type, value);
        bytes += size;
        boolean comparable = type.isOrdered() && !(value instanceof LargeValue);
        Object key = comparable ? type.hashKey(value, ZoneOffset.UTC) : new Object();
        Tally tally =
                tallies.computeIfAbsent(key, absent -> new Tally(comparable && size <= MOST_KEPT_BYTES ? value : null));
        tally.rows++;
        if (tally.lastPage != page) tally.pages++;
        tally.lastPage = page;
    }

    /** Takes the share of the table's pages that the values came from. */
    ColumnStatistics summarize(double sampledShare) {
        List<Tally> kept = new ArrayList<>(tallies.values());
        kept.removeIf(tally -> tally.value == null);
        double distinct = distinct(sampledShare);
        List<Tally> common = common(kept, distinct, sampledShare);
        kept.removeAll(new HashSet<>(common));
        return new ColumnStatistics(
                rows == 0 ? 0 : (double) nulls / rows,
                distinct,
                (int) (bytes / Math.max(1, rows - nulls)),
                common.stream().map(tally -> requireNonNull(tally.value)).toList(),
                common.stream().map(tally -> (double) tally.rows / rows).toList(),
                bounds(kept));
    }

    /** Haas and Stokes's estimator, which PostgreSQL uses too: the values that were met once speak for those never met. */
    private double distinct(double sampledShare) {
        double meetings = 0;
        double metOnce = 0;
        for (Tally tally : tallies.values()) {
            meetings += tally.pages;
            if (tally.pages == 1) metOnce++;
        }
        return meetings == 0 ? 0 : Math.rint(meetings * tallies.size() / (meetings - metOnce + metOnce * sampledShare));
    }

    /** All the values if they are few, and else those whose lead over the average is more than chance. */
    private List<Tally> common(List<Tally> kept, double distinct, double sampledShare) {
        double average = (rows - nulls) / Math.max(1, distinct);
        boolean all = distinct <= MOST_COMMON_VALUES && distinct == tallies.size();
        return kept.stream()
                .filter(tally -> tally.rows > 1)
                .filter(tally -> all
                        || (tally.rows > average + 4 * Math.sqrt(average) + 3
                                && (sampledShare == 1 || tally.pages >= FEWEST_PAGES_OF_COMMON_VALUE)))
                .sorted(Comparator.comparingInt(tally -> -tally.rows))
                .limit(MOST_COMMON_VALUES)
                .toList();
    }

    private List<Object> bounds(List<Tally> others) {
        if (others.size() < 2) return List.of();
        others.sort((a, b) -> type.compare(requireNonNull(a.value), requireNonNull(b.value)));
        long last = others.stream().mapToLong(tally -> tally.rows).sum() - 1;
        int buckets = Math.min(MOST_BUCKETS, others.size() - 1);
        List<Object> bounds = new ArrayList<>();
        long passed = 0;
        for (Tally tally : others) {
            passed += tally.rows;
            while (bounds.size() <= buckets && bounds.size() * last / buckets < passed)
                bounds.add(requireNonNull(tally.value));
        }
        return List.copyOf(bounds);
    }
}
