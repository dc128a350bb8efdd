package dev.sengi.jdbc;

import dev.sengi.error.SqlState;
import dev.sengi.jdbc.metadata.SengiParameterMetaData;
import dev.sengi.jdbc.result.SengiResultSetMetaData;
import dev.sengi.jdbc.support.SessionLock;
import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.sql.Prepared;
import dev.sengi.sql.Result;
import dev.sengi.sql.ResultColumn;
import dev.sengi.sql.spill.SpooledValue;
import java.sql.ParameterMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A statement that is parsed once and run with parameters. Other statements of its connection may share its plan. */
final class SengiPreparedStatement extends ParameterSetters {
    private static final Object UNSET = new Object();
    private static final long NOT_RUN = -1;

    private final Prepared prepared;
    private final boolean withKeys;
    private final @Nullable Object[] parameters;
    private final List<@Nullable Object[]> batch = new ArrayList<>();
    private final SessionLock.Work<Result> execution;

    SengiPreparedStatement(SengiConnection connection, Prepared prepared, boolean withKeys) {
        super(connection);
        this.prepared = prepared;
        this.withKeys = withKeys;
        this.parameters = new Object[prepared.parameterCount()];
        Arrays.fill(parameters, UNSET);
        this.execution = session -> timed().execute(parameters);
    }

    @Override
    void set(int position, @Nullable Object value) throws SQLException {
        Object dropped = value;
        try {
            checkOpen();
            int index = SqlExceptions.index("parameter", position, parameters.length);
            dropped = parameters[index];
            parameters[index] = value;
        } finally {
            if (dropped instanceof SpooledValue spooled) spooled.release();
        }
    }

    void setIfUnset(int position, Object value) throws SQLException {
        if (parameters[position - 1] == UNSET) set(position, value);
    }

    int parameterCount() {
        return parameters.length;
    }

    @Override
    public void clearParameters() throws SQLException {
        checkOpen();
        dropParameters();
    }

    @Override
    public boolean execute() throws SQLException {
        checkParameters();
        return run(withKeys, execution);
    }

    @Override
    public ResultSet executeQuery() throws SQLException {
        execute();
        return queryResult();
    }

    @Override
    public int executeUpdate() throws SQLException {
        return saturate(executeLargeUpdate());
    }

    @Override
    public long executeLargeUpdate() throws SQLException {
        execute();
        return updateResult();
    }

    @Override
    public void addBatch() throws SQLException {
        checkParameters();
        @Nullable Object[] entry = parameters.clone();
        for (int i = 0; i < entry.length; i++) {
            if (entry[i] instanceof SpooledValue spooled) entry[i] = spooled.share();
        }
        batch.add(entry);
    }

    @Override
    void dropInput() {
        dropParameters();
        dropBatch();
    }

    @Override
    public void clearBatch() throws SQLException {
        checkOpen();
        dropBatch();
    }

    @Override
    public long[] executeLargeBatch() throws SQLException {
        dropResults();
        long[] counts = new long[batch.size()];
        if (batch.isEmpty()) return counts;
        Arrays.fill(counts, NOT_RUN);
        try {
            run(withKeys, session -> {
                try {
                    return timed().executeBatch(batch, counts);
                } finally {
                    // Under the session lock, where a close from another thread waits for it.
                    dropBatch();
                }
            });
            if (!withKeys) discard();
            return counts;
        } catch (SQLException e) {
            int failed = 0;
            while (failed < counts.length && counts[failed] != NOT_RUN) failed++;
            throw batchFailure(e, counts, 0, failed);
        }
    }

    @Override
    public @Nullable ResultSetMetaData getMetaData() throws SQLException {
        @Nullable Object[] known = knownParameters();
        Optional<List<ResultColumn>> columns = call(session -> Optional.ofNullable(prepared.describe(known)));
        return columns.map(SengiResultSetMetaData::new).orElse(null);
    }

    @Override
    public ParameterMetaData getParameterMetaData() throws SQLException {
        @Nullable Object[] known = knownParameters();
        return new SengiParameterMetaData(call(session -> prepared.parameterTypes(known)));
    }

    @Override
    boolean executeText(String sql, @Nullable List<String> keyColumns) throws SQLException {
        throw takesNoText();
    }

    @Override
    public void addBatch(String sql) throws SQLException {
        throw takesNoText();
    }

    private void dropParameters() {
        SpooledValue.releaseAll(parameters);
        Arrays.fill(parameters, UNSET);
    }

    private void dropBatch() {
        batch.forEach(SpooledValue::releaseAll);
        batch.clear();
    }

    private Prepared timed() {
        prepared.setTimeout(timeout());
        prepared.setRowLimit(rowLimit());
        return prepared;
    }

    private void checkParameters() throws SQLException {
        checkOpen();
        for (int i = 0; i < parameters.length; i++) {
            if (parameters[i] == UNSET)
                throw SqlExceptions.invalid("Parameter " + (i + 1) + " has no value. Set it, if need be with setNull.");
        }
    }

    private @Nullable Object[] knownParameters() throws SQLException {
        checkOpen();
        @Nullable Object[] known = new Object[parameters.length];
        for (int i = 0; i < known.length; i++) known[i] = parameters[i] == UNSET ? null : parameters[i];
        return known;
    }

    private static SQLException takesNoText() {
        return SqlExceptions.of(
                SqlState.WRONG_OBJECT_TYPE,
                "A prepared statement already has its SQL. Call the method that takes none.");
    }
}
