package dev.sengi.jdbc;

import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.sql.Prepared;
import dev.sengi.sql.Result;
import dev.sengi.sql.SqlSession;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement whose text comes with each call. */
final class SengiStatement extends AbstractStatement {
    private final List<String> batch = new ArrayList<>();

    SengiStatement(SengiConnection connection) {
        super(connection);
    }

    static void checkText(@Nullable String sql) throws SQLException {
        if (sql == null) throw SqlExceptions.invalid("The SQL is null.");
    }

    @Override
    boolean executeText(String sql, @Nullable List<String> keyColumns) throws SQLException {
        checkText(sql);
        return run(keyColumns != null, session -> execute(session, sql, keyColumns));
    }

    @Override
    public void addBatch(String sql) throws SQLException {
        checkOpen();
        checkText(sql);
        batch.add(sql);
    }

    @Override
    void dropInput() {
        batch.clear();
    }

    @Override
    public void clearBatch() throws SQLException {
        checkOpen();
        batch.clear();
    }

    @Override
    public long[] executeLargeBatch() throws SQLException {
        dropResults();
        try {
            return call(this::runBatch);
        } finally {
            batch.clear();
        }
    }

    /** With auto-commit on, the batch is one transaction, unless its own statements begin or end one. */
    private long[] runBatch(SqlSession session) throws SQLException {
        long[] counts = new long[batch.size()];
        int entry = 0;
        int committed = 0;
        boolean ownTransaction = false;
        try {
            for (; entry < counts.length; entry++) {
                if (session.autoCommit() && session.status() == SqlSession.Status.IDLE) {
                    session.execute("begin");
                    ownTransaction = true;
                }
                Result first = execute(session, batch.get(entry), null);
                counts[entry] = first.updateCount();
                for (Result result = first; result != null; result = result.following()) {
                    result.close();
                    switch (result.tag()) {
                        case "BEGIN", "START TRANSACTION" -> ownTransaction = false;
                        case "COMMIT" -> committed = entry + 1;
                        default -> {}
                    }
                }
            }
            if (ownTransaction) session.commit();
            return counts;
        } catch (RuntimeException e) {
            throw batchFailure(SqlExceptions.translate(e), counts, committed, entry);
        } finally {
            if (ownTransaction) session.rollback();
        }
    }

    private Result execute(SqlSession session, String sql, @Nullable List<String> keyColumns) {
        Prepared prepared = PlanCache.parse(session, sql, keyColumns);
        prepared.setTimeout(timeout());
        prepared.setRowLimit(rowLimit());
        return prepared.execute();
    }
}
