package dev.sengi.statement;

import dev.sengi.expression.Context;
import dev.sengi.expression.Expressions;
import dev.sengi.expression.Scalar;
import dev.sengi.schema.Expression;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.KeyRange;
import dev.sengi.spi.TableView;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Judges a row as a scan of an index would. Needed only after waiting for a rival, so nothing is kept compiled. */
final class RangeRecheck {
    /** Keys and predicates are immutable, so they never ask. */
    private static final Context TIMELESS = () -> Instant.EPOCH;

    private RangeRecheck() {}

    static boolean holds(TableView table, IndexView index, KeyRange range, @Nullable Object[] row) {
        Expression predicate = index.definition().predicate();
        if (predicate != null
                && !Boolean.TRUE.equals(
                        Expressions.compileCondition(predicate, table.columns()).evaluate(row, TIMELESS))) {
            return false;
        }
        @Nullable Object[] equal = range.equal();
        for (int i = 0; i < equal.length; i++) {
            Scalar part = key(table, index, i);
            Object key = part.evaluate(row, TIMELESS);
            Object wanted = equal[i];
            if ((key == null) != (wanted == null)) return false;
            if (key != null
                    && wanted != null
                    && SqlTypes.of(part.type()).erased().compare(key, wanted) != 0) return false;
        }
        if (range.low() == null && range.high() == null) return true;
        Scalar part = key(table, index, equal.length);
        SqlType<Object> type = SqlTypes.of(part.type()).erased();
        Object key = part.evaluate(row, TIMELESS);
        return key != null
                && ordered(type, range.low(), key, range.lowInclusive())
                && ordered(type, key, range.high(), range.highInclusive());
    }

    private static boolean ordered(
            SqlType<Object> type, @Nullable Object lower, @Nullable Object higher, boolean mayBeEqual) {
        return lower == null || higher == null || type.compare(lower, higher) < (mayBeEqual ? 1 : 0);
    }

    private static Scalar key(TableView table, IndexView index, int part) {
        Expression expression = index.definition().keys().get(part).expression();
        return Expressions.compile(expression, table.columns());
    }
}
