package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rows that are stored together must fail, count and wait as they would one by one. */
class BatchTest extends JdbcFixture {
    private static final int ROWS = 300;

    private static PreparedStatement names(Connection on, IntFunction<String> name) throws SQLException {
        PreparedStatement insert = on.prepareStatement("insert into users (name) values (?)");
        for (int i = 0; i < ROWS; i++) {
            insert.setString(1, name.apply(i));
            insert.addBatch();
        }
        return insert;
    }

    /** Descending, so that the order of keys is not that of the rows. */
    private static String name(int row) {
        return "n" + (999 - row);
    }

    private static void failsAt(int entry, String state, PreparedStatement batch) {
        assertThat(fails(BatchUpdateException.class, state, batch::executeBatch).getMessage())
                .startsWith("Entry " + (entry + 1) + " ");
    }

    @Test
    void theRowsShareTheirPagesRecords() throws SQLException {
        long before = logBytes();
        execute("insert into users select n, 'a' || n from generate_series(1001, 2000) n");
        long together = logBytes() - before;
        connection.setAutoCommit(false);
        for (int n = 2001; n <= 3000; n++) execute("insert into users values (" + n + ", 'b" + n + "')");
        connection.commit();
        assertThat(together).isLessThan((logBytes() - before - together) * 2 / 3);
        before = logBytes();
        assertThat(names(connection, BatchTest::name).executeBatch())
                .hasSize(ROWS)
                .containsOnly(1);
        assertThat(logBytes() - before).isLessThan(together / 2);
        assertThat(value("select count(*) from users")).isEqualTo("2300");
    }

    @Test
    void theEarliestRowFailsWhateverItsFault() throws SQLException {
        failsAt(100, "23505", names(connection, i -> i == 100 ? name(50) : i == 200 ? null : name(i)));
        failsAt(100, "23502", names(connection, i -> i == 200 ? name(50) : i == 100 ? null : name(i)));
        failsAt(100, "23505", names(connection, i -> i == 100 ? name(50) : i == 200 ? "x".repeat(3000) : name(i)));
        failsAt(100, "54000", names(connection, i -> i == 200 ? name(50) : i == 100 ? "x".repeat(3000) : name(i)));
        assertThat(committedNames()).isEmpty();
    }

    @Test
    void aDuplicateFailsAheadOfALaterRowsExpression() {
        String sql =
                "insert into users select case n when 100 then 50 else n end, 'a' || n || 1 / (n - %d) from generate_series(1, 300) n";
        fails("23505", () -> connection.createStatement().execute(sql.formatted(200)));
        fails("22012", () -> connection.createStatement().execute(sql.formatted(70)));
    }

    @Test
    void aDuplicateFailsAheadOfWhatALaterRowReturns() {
        fails("23505", () -> connection.createStatement().execute("""
                insert into users select case n when 30 then 1 else n end, 'a' || n from generate_series(1, 100) n
                returning 1 / (id - 50)"""));
    }

    @Test
    void anotherWriteOfTheStatementMeetsEachRowThatWasReturned() throws SQLException {
        assertThat(connection.createStatement().executeUpdate("""
                with added as (insert into users select n, 'a' || n from generate_series(1, 100) n returning *)
                insert into users select * from added on conflict do nothing""")).isZero();
        assertThat(committedNames()).hasSize(100);
    }

    /** Each row has a parent of its own, and its number as its key but for the one that has key 0 again. */
    private PreparedStatement pets(int duplicate) throws SQLException {
        execute("insert into users select n, 'a' || n from generate_series(0, " + ROWS + ") n");
        execute("create table pet (id int primary key, owner int references users)");
        PreparedStatement insert = connection.prepareStatement("insert into pet values (?, ?)");
        for (int i = 0; i < ROWS; i++) {
            insert.setInt(1, i == duplicate ? 0 : i);
            insert.setInt(2, i);
            insert.addBatch();
        }
        return insert;
    }

    @Test
    void aBatchThatWaitsHoldsTheParentsOfItsEarlierRowsAlone() throws Exception {
        PreparedStatement insert = pets(-1);
        Connection rival = connect();
        rival.setAutoCommit(false);
        rival.createStatement().execute("insert into pet values (100, null)");
        Future<int[]> counts = startAndAwaitLock(insert::executeBatch);
        try {
            rival.createStatement().execute("select from users where id = 101 for update nowait");
            fails("55P03", () -> rival.createStatement().execute("select from users where id = 99 for update nowait"));
        } finally {
            rival.rollback();
        }
        assertThat(counts.get()).hasSize(ROWS).containsOnly(1);
    }

    @ParameterizedTest
    @CsvSource({"100, 23505", "101, 40001"})
    void aRowsKeyIsCheckedAheadOfItsParent(int duplicate, String state) throws SQLException {
        PreparedStatement insert = pets(duplicate);
        connection.setAutoCommit(false);
        connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
        assertThat(value("select count(*) from pet")).isEqualTo("0");
        connect().createStatement().execute("delete from users where id = 100");
        failsAt(100, state, insert);
    }

    @Test
    void aBatchThatWaitsHoldsTheKeysOfItsEarlierRowsAlone() throws Exception {
        Connection rival = connect();
        rival.setAutoCommit(false);
        rival.createStatement().execute("insert into users values (-1, '" + name(100) + "')");
        Future<int[]> counts = startAndAwaitLock(names(connection, BatchTest::name)::executeBatch);
        rival.createStatement().execute("set lock_timeout = 50; insert into users values (-2, '" + name(101) + "')");
        fails(
                "55P03",
                () -> connect("jdbc:sengi:test?lock_timeout=20")
                        .createStatement()
                        .execute("insert into users values (-3, '" + name(99) + "')"));
        rival.rollback();
        assertThat(counts.get()).hasSize(ROWS).containsOnly(1);
        assertThat(committedNames()).hasSize(ROWS);
    }

    @Test
    void eachEntryNeedsItsParentBeforeTheNextIsStored() throws SQLException {
        execute("create table node (id int primary key, parent int references node)");
        PreparedStatement insert = connection.prepareStatement("insert into node values (?, ?)");
        for (int forward : new int[] {150, -1}) {
            for (int i = 0; i < ROWS; i++) {
                insert.setInt(1, i);
                insert.setInt(2, i == forward ? i + 1 : i / 2);
                insert.addBatch();
            }
            if (forward >= 0) failsAt(forward, "23503", insert);
            else assertThat(insert.executeBatch()).containsOnly(1);
        }
        execute("insert into node select n, least(n + 1, 999) from generate_series(500, 999) n");
        fails(
                "23503",
                () -> connection
                        .createStatement()
                        .execute("insert into node select n, n + 1 from generate_series(1000, 1100) n"));
        assertThat(value("select count(*) from node")).isEqualTo("800");
    }

    @Test
    void aDeferredKeyMayBeBrokenUntilTheCommit() throws SQLException {
        execute(
                "create table seat (n int unique deferrable initially deferred, owner int references users deferrable initially deferred, tags int[])");
        execute("create index on seat using gin (tags)");
        connection.setAutoCommit(false);
        execute("insert into seat select n % 200, 1, array[n, 7] from generate_series(1, 300) n");
        execute("delete from seat where tags[1] > 200");
        fails("23503", connection::commit);
        execute("insert into seat select n, 5, array[n, 7] from generate_series(1, 300) n");
        execute("insert into users values (5, 'late')");
        connection.commit();
        assertThat(value("select count(*) from seat where tags @> array[7]")).isEqualTo("300");
    }

    @Test
    void largeValuesAndChangesOfTypeKeepTheirPlaceInTheOrder() throws SQLException {
        execute("create table note (id serial primary key, n numeric, body text)");
        PreparedStatement insert = connection.prepareStatement("insert into note (n, body) values (?, ?)");
        for (int i = 1; i <= ROWS; i++) {
            insert.setObject(1, i % 7 == 0 ? (Object) BigDecimal.valueOf(i) : (Object) i);
            insert.setString(2, "x".repeat(i % 50 == 0 ? 20_000 : i));
            insert.addBatch();
        }
        insert.executeBatch();
        assertThat(
                        value(
                                "select count(*) from note where id = n and length(body) = case n % 50 when 0 then 20000 else n end"))
                .isEqualTo("300");
    }
}
