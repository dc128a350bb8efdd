package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.error.UniqueViolationException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransactionRollbackException;
import java.sql.SQLTransientException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TransactionTest extends JdbcFixture {
    private void insert(String name) throws SQLException {
        execute("insert into users (name) values ('" + name + "')");
    }

    @Test
    void workIsKeptByCommitAndByTurningAutoCommitOn() throws SQLException {
        connection.setAutoCommit(false);
        insert("ash");
        assertThat(committedNames()).isEmpty();
        connection.commit();
        insert("birch");
        connection.rollback();
        insert("cedar");
        connection.setAutoCommit(true);
        execute("begin");
        insert("elm");
        connection.close();
        assertThat(committedNames()).containsExactly("ash", "cedar");
    }

    @Test
    void aCommitThatCannotKeepTheWorkSaysSo() throws SQLException {
        connection.setAutoCommit(false);
        insert("ash");
        SQLException violation = fails(SQLIntegrityConstraintViolationException.class, "23505", () -> insert("ash"));
        assertThat(((UniqueViolationException) violation.getCause()).values()).containsExactly("ash");
        fails("25P02", () -> insert("birch"));
        fails(SQLTransactionRollbackException.class, "25P02", connection::commit);
        insert("cedar");
        connection.commit();
        assertThat(committedNames()).containsExactly("cedar");
    }

    @Test
    void aDeferredViolationComesFromCommit() throws SQLException {
        execute("create table seats (n int unique deferrable initially deferred)");
        connection.setAutoCommit(false);
        execute("insert into seats values (1), (1)");
        fails(SQLIntegrityConstraintViolationException.class, "23505", connection::commit);
    }

    @Test
    void aSavepointRescuesAFailedTransaction() throws SQLException {
        fails("25P01", connection::setSavepoint);
        fails("25P01", connection::commit);
        connection.setAutoCommit(false);
        insert("ash");
        Savepoint outer = connection.setSavepoint("odd \"name\"; --");
        insert("birch");
        Savepoint inner = connection.setSavepoint();
        fails("23505", () -> insert("ash"));
        connection.rollback(inner);
        connection.rollback(outer);
        insert("cedar");
        connection.releaseSavepoint(outer);
        connection.commit();
        fails("3B001", () -> connection.rollback(inner));
        fails("3B001", () -> connect().rollback(outer));
        assertThat(committedNames()).containsExactly("ash", "cedar");
    }

    @Test
    void repeatableReadFailsOnARowChangedSince() throws SQLException {
        insert("ash");
        connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
        assertThat(connection.getTransactionIsolation()).isEqualTo(Connection.TRANSACTION_SERIALIZABLE);
        connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
        connection.setAutoCommit(false);
        execute("select * from users");
        Answers.to("update users set name = 'birch'", connect());
        assertThat(connection.getTransactionIsolation()).isEqualTo(Connection.TRANSACTION_REPEATABLE_READ);
        fails(SQLTransactionRollbackException.class, "40001", () -> execute("delete from users"));
    }

    @Test
    void aQueryTimeoutEndsAWait() throws SQLException {
        holdName("ash");
        Statement statement = connection.createStatement();
        statement.setQueryTimeout(1);
        fails(SQLTimeoutException.class, "57014", () -> statement.execute("insert into users (name) values ('ash')"));
        execute("set lock_timeout = 1");
        fails(SQLTransientException.class, "55P03", () -> insert("ash"));
    }

    @Test
    void cancelStopsOnlyItsOwnStatementAndOnlyWhileItRuns() throws Exception {
        holdName("ash");
        Statement idle = connection.createStatement();
        Statement busy = connection.createStatement();
        Future<SQLException> waiter =
                startAndAwaitLock(() -> fails("57014", () -> busy.execute("insert into users (name) values ('ash')")));
        idle.cancel();
        assertThat(waiter).isNotDone();
        busy.cancel();
        assertThat((Throwable) waiter.get()).isNotInstanceOf(SQLTimeoutException.class);
        busy.cancel();
        assertThat(busy.executeUpdate("insert into users (name) values ('birch')"))
                .isOne();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anotherThreadMayEndAConnectionThatIsWaiting(boolean abort) throws Exception {
        holdName("ash");
        connection.setAutoCommit(false);
        insert("birch");
        Future<SQLException> waiter = startAndAwaitLock(() -> fails("57014", () -> insert("ash")));
        if (abort) connection.abort(Runnable::run);
        else connection.close();
        waiter.get();
        assertThat(connection.isValid(0)).isFalse();
        fails(SQLNonTransientConnectionException.class, "08003", connection::createStatement);
        assertThat(committedNames()).isEmpty();
    }

    @Test
    void savepointsOfOneNameAreToldApart() throws SQLException {
        connection.setAutoCommit(false);
        insert("ash");
        Savepoint first = connection.setSavepoint("step");
        insert("birch");
        Savepoint second = connection.setSavepoint("step");
        connection.rollback(first);
        fails("3B001", () -> connection.releaseSavepoint(second));
        execute("rollback to step");
        connection.commit();
        assertThat(committedNames()).containsExactly("ash");
    }
}
