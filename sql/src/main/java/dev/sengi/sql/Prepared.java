package dev.sengi.sql;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Parsed text, planned at its first execution and again after a change to its tables or to its parameters' types.
 *
 * <p>A parameter is null, a value of one of the {@link dev.sengi.schema.DataType.Kind#valueClass value classes}, which
 * gives it its type, or an {@link Untyped}. A null takes its type from where it stands. The array of parameters is not
 * kept, so the caller may fill it anew straight after a call.
 */
public final class Prepared {
    Prepared() {}

    /** How many {@code ?} the text has. */
    public int parameterCount() {
        throw new UnsupportedOperationException();
    }

    /** Limits each later execution, on top of {@code statement_timeout}; zero for no limit. */
    public void setTimeout(Duration timeout) {
        throw new UnsupportedOperationException();
    }

    /** Runs every statement of the text. Returns the first one's result, which leads to the {@link Result#following}. */
    public Result execute(@Nullable Object... parameters) {
        throw new UnsupportedOperationException();
    }

    /**
     * Runs the text once for each set of parameters, all in one transaction, and stops at the first failure. So with
     * auto-commit on a failure leaves nothing of the batch; otherwise it fails the open transaction.
     *
     * @param counts takes each run's update count as it ends; the places of runs that did not end are left alone
     * @return the rows that all the runs returned, as one result
     */
    public Result executeBatch(List<@Nullable Object[]> batch, long[] counts) {
        throw new UnsupportedOperationException();
    }

    /**
     * The columns that the first statement would return, or null if it returns no rows. Runs nothing.
     *
     * @param parameters those known so far, with null for the others
     */
    public @Nullable List<ResultColumn> describe(@Nullable Object... parameters) {
        throw new UnsupportedOperationException();
    }
}
