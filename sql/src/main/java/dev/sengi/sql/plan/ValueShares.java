package dev.sengi.sql.plan;

import dev.sengi.schema.DataType;
import dev.sengi.spi.ColumnStatistics;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads from a column's statistics what share of the rows has some value, or one below it. */
final class ValueShares {
    private static final double SECONDS_PER_DAY = 86_400;

    private final ColumnStatistics column;
    private final SqlType<Object> type;

    ValueShares(ColumnStatistics column, DataType type) {
        this.column = column;
        this.type = SqlTypes.of(type).erased();
    }

    double equalTo(Object value) {
        List<Object> common = column.commonValues();
        for (int i = 0; i < common.size(); i++) {
            if (type.compare(common.get(i), value) == 0)
                return column.commonShares().get(i);
        }
        return column.otherShare() / Math.max(1, column.distinct() - common.size());
    }

    double below(Object value, boolean inclusive) {
        double share = 0;
        List<Object> common = column.commonValues();
        for (int i = 0; i < common.size(); i++) {
            int order = type.compare(common.get(i), value);
            if (order < 0 || (inclusive && order == 0))
                share += column.commonShares().get(i);
        }
        return share + column.otherShare() * placeInHistogram(value);
    }

    /** From 0 at the first bound to 1 at the last. */
    private double placeInHistogram(Object value) {
        List<Object> bounds = column.bounds();
        if (bounds.isEmpty()) return 0.5;
        int found = Collections.binarySearch(bounds, value, type::compare);
        if (found >= 0) return found / (bounds.size() - 1.0);
        int above = -found - 1;
        if (above == 0 || above == bounds.size()) return above == 0 ? 0 : 1;
        double low = asNumber(bounds.get(above - 1));
        double within = (asNumber(value) - low) / (asNumber(bounds.get(above)) - low);
        return (above - 1 + (within >= 0 && within <= 1 ? within : 0.5)) / (bounds.size() - 1);
    }

    /** NaN for a value that has no place on a line. */
    private static double asNumber(Object value) {
        if (value instanceof Number number) return number.doubleValue();
        if (value instanceof LocalDate date) return date.toEpochDay() * SECONDS_PER_DAY;
        if (value instanceof LocalDateTime time) return (double) time.toEpochSecond(ZoneOffset.UTC);
        if (value instanceof Instant instant) return (double) instant.getEpochSecond();
        return value instanceof OffsetDateTime time ? (double) time.toEpochSecond() : Double.NaN;
    }

    /** Puts the common values and the bounds to any test. NaN if they are too few to tell. */
    double passing(Predicate<@Nullable Object> test) {
        double share = column.nullShare() > 0 && test.test(null) ? column.nullShare() : 0;
        List<Object> common = column.commonValues();
        for (int i = 0; i < common.size(); i++) {
            if (test.test(common.get(i))) share += column.commonShares().get(i);
        }
        List<Object> bounds = column.bounds();
        if (bounds.isEmpty()) return column.otherShare() > 0.5 ? Double.NaN : share + column.otherShare() / 2;
        // Half a bound more either way, since none of so few passing does not mean that no row does.
        double passed = (double) bounds.stream().filter(test).count();
        return share + column.otherShare() * (passed + 0.5) / (bounds.size() + 1);
    }
}
