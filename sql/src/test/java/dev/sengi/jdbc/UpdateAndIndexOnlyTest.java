package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sengi.error.ErrorField;
import dev.sengi.error.SengiException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Updates that patch a row's bytes, and reads that an index answers by itself. */
class UpdateAndIndexOnlyTest extends JdbcFixture {
    @Test
    void anUpdateLogsOnlyWhatChanged() throws SQLException {
        execute("create table wide (id int primary key, a int, filler text, b int)");
        execute("insert into wide values (1, 1, repeat('x', 1500), 1)");
        long before = logBytes();
        for (int i = 0; i < 100; i++)
            execute("update wide set a = a * 2 % 99991, b = nullif(a, 8), filler = filler where id = 1");
        assertThat(logBytes() - before).isLessThan(100 * 200);
        assertThat(value("select length(filler) from wide")).isEqualTo("1500");
    }

    @Test
    void aPatchedRowIsHeldToChecksThatReadOtherColumns() throws SQLException {
        execute("create table span (gone int, low int not null, high int check (low < high))");
        execute(
                "insert into span values (0, 1, 5); alter table span drop gone; alter table span add note text default 'old'");
        for (int high = 6; high < 8; high++) {
            fails("23514", () -> connection.createStatement().execute("update span set low = 9"));
            fails("23502", () -> connection.createStatement().execute("update span set low = null"));
            execute("update span set high = " + high);
            assertThat(value("select low || ' ' || high || ' ' || note from span"))
                    .isEqualTo("1 " + high + " old");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1     | low = 9    | (9, 5, seven, x)
            1     | low = null | (null, 5, seven, x)
            90000 | low = 9    | (9, 5, seven, ...)
            """)
    void aRefusedUpdateShowsItsWholeRow(int length, String assignment, String row) throws SQLException {
        execute("create table span (low int not null, high int check (low < high), name text, body text)");
        execute("insert into span values (1, 5, 'seven', repeat('x', " + length + "))");
        SQLException refusal = assertThrows(
                SQLException.class, () -> connection.createStatement().execute("update span set " + assignment));
        assertThat(((SengiException) refusal.getCause()).field(ErrorField.DETAIL))
                .isEqualTo("Failing row contains " + row + ".");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            smallint     | -32768
            bigint       | 9223372036854775807
            text         | Zoë
            varchar(9)   | a b
            char(5)      | ab
            citext       | MiXed
            numeric      | 1.500
            float8       | -0
            boolean      | true
            date         | -infinity
            timestamp    | 0044-03-15 12:00:00.5 BC
            timestamptz  | 2020-01-01 00:00:00+05
            time         | 24:00:00
            interval     | 24 hours
            uuid         | f0000000-0000-0000-0000-00000000000f
            bytea        | \\x00ff0001
            """)
    void anIndexGivesTheVeryValueThatWasStored(String type, String text) throws SQLException {
        execute("create extension if not exists citext");
        execute("create table t (id int, v " + type + ", w " + type + "); create index on t (id, v desc) include (w)");
        execute("insert into t values (1, '" + text + "', '" + text + "'), (2, null, null)");
        String query =
                "select string_agg(coalesce(v::text, 'null') || coalesce(w::text, 'null'), ',') from t where id between 1 and 2";
        String fromTable = value(query);
        execute("vacuum t");
        assertThat(value(query)).isEqualTo(fromTable).endsWith(",nullnull");
    }

    @Test
    void aCheckThatUpdatesAnotherRowLeavesThisOnesValuesAlone() throws SQLException {
        execute("create table calls (note text, n int); insert into calls values ('a long note', 0)");
        execute(
                "create function counted(v int) returns boolean language plpgsql as 'begin update calls set n = n + 1; return true; end'");
        execute("create table checked (v int check (counted(v)), note text); insert into checked values (1, 'kept')");
        execute("update checked set v = 70000");
        assertThat(value("select v || c.note || n from checked c, calls")).isEqualTo("70000kept2");
    }

    @Test
    void aPageIsAllVisibleOnlyOnceTheOldestSnapshotSeesItsRows() throws SQLException {
        execute("insert into users values (1, 'a')");
        Connection old = connect();
        old.setAutoCommit(false);
        old.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
        PreparedStatement ids = old.prepareStatement("select id from users where id between 1 and 9");
        assertThat(rows(ids.executeQuery(), "id")).containsExactly("1");
        execute("insert into users values (2, 'b')");
        execute("vacuum users");
        assertThat(rows(ids.executeQuery(), "id")).containsExactly("1");
        old.commit();
        execute("vacuum users");
        execute("delete from users where id between 0 and 1");
        assertThat(rows(ids.executeQuery(), "id")).containsExactly("2");
    }
}
