package dev.sengi.jdbc;

import dev.sengi.jdbc.result.ResultRows;
import dev.sengi.jdbc.support.SessionLock;
import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.sql.Result;
import dev.sengi.sql.SqlSession;
import dev.sengi.sql.spill.SpooledValue;
import java.sql.SQLException;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** A statement's rows, fetched a block at a time so that the session lock is taken once a block and not once a row. */
final class FetchedRows implements ResultRows, SessionLock.Work<Boolean> {
    private static final int DEFAULT_BLOCK_ROWS = 64;

    private final AbstractStatement statement;
    private final Result result;
    private final int blockRows;
    private final ArrayDeque<@Nullable Object[]> block = new ArrayDeque<>(2);
    private long rowsAllowed;
    private boolean ended;
    private @Nullable RuntimeException failure;

    FetchedRows(AbstractStatement statement, Result result, long rowsAllowed) {
        this.statement = statement;
        this.result = result;
        this.blockRows = statement.fetchSize() == 0 ? DEFAULT_BLOCK_ROWS : statement.fetchSize();
        this.rowsAllowed = rowsAllowed;
    }

    @Override
    public boolean hasNext() throws SQLException {
        // A failed result must never pass for one that has ended.
        if (failure != null) throw SqlExceptions.translate(failure);
        return !block.isEmpty() || (!ended && statement.sessionLock.call(statement, this));
    }

    @Override
    public @Nullable Object[] next() {
        return block.remove();
    }

    /** Fetches a block, and returns whether it has rows. */
    @Override
    public Boolean on(SqlSession session) {
        try {
            while (!ended && block.size() < blockRows) {
                @Nullable Object[] row = rowsAllowed-- > 0 ? result.nextSpooled() : null;
                if (row == null) end();
                else block.add(row);
                if (row != null && hasSpooled(row)) break;
            }
        } catch (RuntimeException e) {
            failure = e;
            throw e;
        }
        return !block.isEmpty();
    }

    @Override
    public void close() throws SQLException {
        while (!block.isEmpty()) SpooledValue.releaseAll(block.poll());
        if (!ended && !statement.sessionLock.isClosed()) statement.sessionLock.run(session -> end());
    }

    /** Reading ahead of such a row would only fill the temporary file. */
    private static boolean hasSpooled(@Nullable Object[] row) {
        for (Object value : row) {
            if (value instanceof SpooledValue) return true;
        }
        return false;
    }

    private void end() {
        ended = true;
        result.close();
    }
}
