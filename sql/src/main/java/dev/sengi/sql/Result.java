package dev.sengi.sql;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one statement gave: a count, rows, or both.
 *
 * <p>The first thousand rows are fetched by the execution itself, so a small result has ended its statement, and its
 * auto-commit transaction, before it is seen. A larger one streams, and ends them when it is read to its end or closed.
 * If the session is used before that, the remaining rows move to a buffer that spills to disk. So a result stays
 * readable after other statements, a commit or a rollback, until it or its session is closed.
 */
public final class Result implements AutoCloseable {
    Result() {}

    /** PostgreSQL's command tag, such as {@code INSERT 0 2} or {@code CREATE TABLE}; empty for an empty statement. */
    public String tag() {
        throw new UnsupportedOperationException();
    }

    /** The rows that an insert, update or delete changed; 0 for other statements. */
    public long updateCount() {
        throw new UnsupportedOperationException();
    }

    /** Whether there are columns and rows, even if zero rows. */
    public boolean hasRows() {
        throw new UnsupportedOperationException();
    }

    /** Whether the rows are there only because keys were asked for, and not because the statement returns rows. */
    public boolean isGeneratedKeys() {
        throw new UnsupportedOperationException();
    }

    /** Empty without rows. The same instance for as long as the plan lasts. */
    public List<ResultColumn> columns() {
        throw new UnsupportedOperationException();
    }

    /** The next row, the caller's to keep, or null at the end. A failure here is the statement's failure. */
    public @Nullable Object @Nullable [] next() {
        throw new UnsupportedOperationException();
    }

    /** The result of the text's next statement, or null. */
    public @Nullable Result following() {
        throw new UnsupportedOperationException();
    }

    /** Drops the unread rows of this result alone. */
    @Override
    public void close() {
        throw new UnsupportedOperationException();
    }
}
