package dev.sengi.statement;

import dev.sengi.expression.Context;
import dev.sengi.expression.Expressions;
import dev.sengi.schema.Expression;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.KeyRange;
import dev.sengi.spi.TableView;
import dev.sengi.type.Values;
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
            Object key = key(table, index, i, row);
            Object wanted = equal[i];
            if ((key == null) != (wanted == null)) return false;
            if (key != null && wanted != null && Values.compare(key, wanted) != 0) return false;
        }
        if (range.low() == null && range.high() == null) return true;
        Object key = key(table, index, equal.length, row);
        return key != null
                && ordered(range.low(), key, range.lowInclusive())
                && ordered(key, range.high(), range.highInclusive());
    }

    private static boolean ordered(@Nullable Object lower, @Nullable Object higher, boolean mayBeEqual) {
        return lower == null || higher == null || Values.compare(lower, higher) < (mayBeEqual ? 1 : 0);
    }

    private static @Nullable Object key(TableView table, IndexView index, int part, @Nullable Object[] row) {
        Expression expression = index.definition().keys().get(part).expression();
        return Expressions.compile(expression, table.columns()).evaluate(row, TIMELESS);
    }
}
