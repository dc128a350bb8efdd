package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** The ends of waits and of locks that a scenario cannot show. */
class AdvisoryLockTest extends JdbcFixture {
    @Test
    void closingAConnectionFreesItsLocks() throws Exception {
        Connection holder = connect();
        Answers.to("select pg_advisory_lock(7)", holder);
        Future<String> waiting = startAndAwaitLock(() -> value("select pg_advisory_lock(7)"));
        holder.close();
        assertThat(waiting.get()).isEmpty();
    }

    @Test
    void aWaitObeysTimeoutsAndCancelsAndLeavesNothingHeld() throws Exception {
        Connection holder = connect();
        Answers.to("select pg_advisory_lock(7)", holder);
        Statement statement = connection.createStatement();
        fails("55P03", () -> statement.execute("set lock_timeout = 5; select pg_advisory_lock(7)"));
        fails("57014", () -> statement.execute("set statement_timeout = 5; select pg_advisory_xact_lock_shared(7)"));
        Future<?> waiting =
                startAndAwaitLock(() -> fails("57014", () -> statement.execute("select pg_advisory_lock(7)")));
        statement.cancel();
        waiting.get();

        holder.close();
        assertThat(first(connect().prepareStatement("select pg_try_advisory_lock(7)"))
                        .getBoolean(1))
                .isTrue();
    }

    @Test
    void aSleepObeysTheTimeout() {
        fails(
                "57014",
                () -> connection.createStatement().execute("set statement_timeout = 5; select pg_sleep('infinity')"));
    }

    @Test
    void differentKeysNeverConflictAndTheirNumberIsBounded() throws SQLException {
        execute("select count(pg_advisory_lock(n::bigint * 4294967296)) from generate_series(1, 100000) n");
        fails("53200", () -> value("select pg_try_advisory_lock(0)"));
        String others =
                "select count(*) from generate_series(1, 20000) n where pg_try_advisory_xact_lock(n, 0) and pg_try_advisory_xact_lock(n)";
        assertThat(first(connect().prepareStatement(others)).getInt(1)).isEqualTo(20_000);
    }

    @Test
    void onlyTheRowsWithinASortedLimitAreLocked() throws SQLException {
        execute("insert into users (name) values ('c'), ('a'), ('b')");
        execute("select pg_advisory_lock(id) from users order by name || '' limit 1");
        String free = "select id from users where pg_try_advisory_xact_lock(id) order by id";
        assertThat(rows(connect().createStatement().executeQuery(free), "id")).containsExactly("1", "3");
    }
}
