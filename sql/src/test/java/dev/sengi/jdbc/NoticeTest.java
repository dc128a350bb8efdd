package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** Notices, and the end of a session that idles in a transaction. */
class NoticeTest extends JdbcFixture {
    @Test
    void noticesAreTheStatementsWarningsUntilItRunsAgain() throws SQLException {
        Statement statement = connection.createStatement();
        statement.execute("create table if not exists users (); drop index if exists gone; commit");
        SQLWarning first = statement.getWarnings();
        assertThat(first.getSQLState()).isEqualTo("42P07");
        assertThat(first.getNextWarning().getMessage()).isEqualTo("index \"gone\" does not exist, skipping");
        assertThat(first.getNextWarning().getNextWarning().getSQLState()).isEqualTo("25P01");
        assertThat((Object) connection.getWarnings()).isNull();

        statement.execute("set client_min_messages = warning; drop index if exists gone");
        assertThat((Object) statement.getWarnings()).isNull();
    }

    @Test
    void aSessionThatIdlesInATransactionEndsAndFreesItsWaiters() throws SQLException {
        Connection idle = connect();
        Answers.to("set idle_in_transaction_session_timeout = 20", idle);
        Answers.to("begin; create table lost (n int); insert into users (name) values ('ash')", idle);

        execute("insert into users (name) values ('ash'); create table lost (n int)");
        assertThat(idle.isValid(0)).isFalse();
        fails("25P03", () -> idle.createStatement().execute("commit"));
        fails("08003", () -> idle.createStatement().execute("select 1"));
        assertThat(committedNames()).containsExactly("ash");
    }

    @Test
    void aSessionMayIdleOutsideATransaction() throws SQLException {
        execute("set idle_in_transaction_session_timeout = 1");
        LockSupport.parkNanos(50_000_000);
        assertThat(value("select 1")).isEqualTo("1");
    }
}
