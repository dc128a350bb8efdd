package dev.sengi.sql;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.spi.Command;
import dev.sengi.sql.catalog.SystemCatalog;
import dev.sengi.sql.copy.CopyClient;
import dev.sengi.sql.copy.CopyIn;
import dev.sengi.sql.copy.CopyOut;
import dev.sengi.sql.syntax.Statement;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Runs {@code copy}. */
final class CopyStatements {
    private final SqlSession session;

    @Nullable
    CopyClient client;

    CopyStatements(SqlSession session) {
        this.session = session;
    }

    /** Null if the statement is of another kind. */
    @Nullable
    Result run(Statement statement, ParameterValues parameters) {
        if (statement instanceof Statement.CopyFrom copy) return counted(() -> from(copy));
        if (statement instanceof Statement.CopyTo copy) return counted(() -> to(copy));
        return statement instanceof Statement.CopyQuery copy ? counted(() -> query(copy, parameters)) : null;
    }

    private static Result counted(LongSupplier copy) {
        try {
            return Result.ofCount("COPY", copy.getAsLong());
        } catch (OutOfMemoryError shortage) {
            throw new SengiException(
                    SqlState.OUT_OF_MEMORY, "COPY ran out of memory; give the JVM more heap", shortage);
        }
    }

    private long from(Statement.CopyFrom copy) {
        try (Command command = session.block.command()) {
            SystemCatalog.refuseChange(session.engine(), copy.table());
            CopyIn in = new CopyIn(session.engine(), copy);
            session.block.requireWritable("COPY FROM");
            return in.run(command, client(), session.spool());
        }
    }

    private long to(Statement.CopyTo copy) {
        try (Command command = session.block.command()) {
            return CopyOut.ofTable(session.engine(), command, copy, client());
        }
    }

    private long query(Statement.CopyQuery copy, ParameterValues parameters) {
        PlannedStatement query = new PlannedStatement(session, copy.query(), List.of());
        List<ResultColumn> columns = query.describe(parameters);
        if (columns == null)
            throw new SengiException(SqlState.FEATURE_NOT_SUPPORTED, "COPY query must have a RETURNING clause");
        List<String> names = columns.stream().map(ResultColumn::name).toList();
        CopyOut out = new CopyOut(
                client(),
                copy.options(),
                names,
                columns.stream().map(ResultColumn::type).toList(),
                null,
                session.engine().timeZone());
        query.runInto(parameters, out::write);
        return out.finish();
    }

    private CopyClient client() {
        if (client != null) return client;
        throw new SengiException(
                SqlState.FEATURE_NOT_SUPPORTED,
                "COPY is not supported through JDBC; use a batch of inserts, or run it in sengi sql");
    }
}
