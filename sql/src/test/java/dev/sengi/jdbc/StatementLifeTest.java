package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.sql.CallableStatement;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.sql.Types;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is left when a statement is stopped early, misused or closed. */
class StatementLifeTest extends JdbcFixture {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "insert into users (name) values ('ash'); select generate_series(1, 5000)",
                "commit; insert into users (name) values ('ash'); select 1; select generate_series(1, 5000)",
                "insert into users (name) select 'ash' || n from generate_series(1, 5000) n returning *"
            })
    void aWriteIsCommittedBeforeItsLongResultIsRead(String sql) throws SQLException {
        connection.createStatement().execute(sql);
        assertThat(committedNames()).isNotEmpty();
    }

    @Test
    void aFailureInTheLastResultIsReportedBeforeTheWriteIs() throws SQLException {
        fails(
                "22012",
                () -> connection
                        .createStatement()
                        .execute(
                                "insert into users (name) values ('ash'); select 1 / (n - 4000) from generate_series(1, 5000) n"));
        assertThat(committedNames()).isEmpty();
    }

    @Test
    void aRowLimitStopsALockingSelectButNoWrite() throws SQLException {
        Statement limited = connection.createStatement();
        limited.setMaxRows(1);
        assertThat(rows(
                        limited.executeQuery("insert into users (name) values ('a'), ('b'), ('c') returning name"),
                        "name"))
                .containsExactly("a");
        String take = "select name from users order by id for update skip locked";
        connection.setAutoCommit(false);
        assertThat(rows(limited.executeQuery(take), "name")).containsExactly("a");
        assertThat(rows(connect().createStatement().executeQuery(take), "name")).containsExactly("b", "c");
    }

    @Test
    void closingARunningStatementStopsIt() throws Exception {
        holdName("ash");
        Statement statement = connection.createStatement();
        Future<SQLException> writer = startAndAwaitLock(
                () -> fails("57014", () -> statement.execute("insert into users (name) values ('bo'), ('ash')")));
        statement.close();
        writer.get();
        assertThat(committedNames()).isEmpty();
    }

    @Test
    void misuseOfTheDriverLeavesTheTransactionAlone() throws SQLException {
        connection.setAutoCommit(false);
        execute("insert into users (name) values ('ash')");
        Savepoint outer = connection.setSavepoint();
        Savepoint inner = connection.setSavepoint();
        connection.releaseSavepoint(outer);
        fails("3B001", () -> connection.releaseSavepoint(outer));
        fails("3B001", () -> connection.rollback(inner));
        fails("0100E", () -> connection.createStatement().executeQuery("select 1; select 2"));
        fails("22023", () -> connection.prepareStatement("select ?").execute());
        connection.commit();
        assertThat(committedNames()).containsExactly("ash");
    }

    @Test
    void prepareCallTakesAnOrdinaryStatement() throws SQLException {
        CallableStatement call = connection.prepareCall("select ? + 1");
        call.setInt(1, 6);
        assertThat(first(call).getInt(1)).isEqualTo(7);
        fails("22023", () -> call.setInt(2, 0));
        fails("0A000", () -> call.registerOutParameter("n", Types.INTEGER));
        call.close();
        assertThat(call.isClosed()).isTrue();
    }

    @Test
    void aClosedStatementAndItsPlanKeepNoParameter() throws SQLException {
        PreparedStatement query = connection.prepareStatement("select length(?)");
        WeakReference<String> parameter = runWithLargeParameter(query);
        query.close();
        for (int tries = 0; tries < 20 && !parameter.refersTo(null); tries++) System.gc();
        assertThat(parameter.refersTo(null)).isTrue();
        assertThat(query.isClosed()).isTrue();
    }

    private static WeakReference<String> runWithLargeParameter(PreparedStatement query) throws SQLException {
        String text = "x".repeat(100_000);
        query.setString(1, text);
        query.execute();
        query.addBatch();
        return new WeakReference<>(text);
    }
}
