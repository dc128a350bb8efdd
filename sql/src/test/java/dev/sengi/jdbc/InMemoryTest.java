package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sengi.Database;
import dev.sengi.Sengi;
import dev.sengi.error.SengiException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;

class InMemoryTest {
    record Note(int id) {}

    private static Connection connect(String rest) throws SQLException {
        return DriverManager.getConnection("jdbc:sengi:mem:" + rest);
    }

    private static List<String> run(String rest, String sql) throws SQLException {
        try (Connection connection = connect(rest)) {
            return Answers.to(sql, connection);
        }
    }

    private static SQLException failure(String rest, String sql) {
        return assertThrows(SQLException.class, () -> run(rest, sql));
    }

    @Test
    void aNameIsSharedWithTheJavaApiAndOutlastsItsConnectionsUntilOneSaysOtherwise() throws SQLException {
        run("shared", "create table notes (id integer primary key); insert into notes values (1)");
        try (Database db = Sengi.inMemory("shared")) {
            db.run(tx -> tx.insert(db.table("notes", Note.class), new Note(2)));
            assertThat(run("shared", "select id from notes")).containsExactly("| 1", "| 2");
            assertThat(db.verify(problem -> {})).isZero();
        }
        assertThat(failure("shared?read_only=true", "delete from notes").getSQLState())
                .isEqualTo("25006");
        assertThat(run("shared?keep=false", "select count(*) from notes")).containsExactly("| 2");
        assertThat(failure("shared?create=false", "select 1").getSQLState()).isEqualTo("3D000");
        assertThat(Path.of("mem:shared")).doesNotExist();
    }

    @Test
    void oneWithoutANameIsItsUsersAlone() throws SQLException {
        try (Connection first = connect("");
                Database db = Sengi.inMemory()) {
            Answers.to("create table notes (id integer)", first);
            assertThat(failure("", "select from notes").getSQLState()).isEqualTo("42P01");
            assertThat(assertThrows(SengiException.class, () -> db.vacuum("notes"))
                            .sqlState())
                    .isEqualTo("42P01");
        }
    }

    @Test
    void aCopyHasWhatWasCommittedAndThenGoesItsOwnWay() throws SQLException {
        run(
                "template",
                "create table notes (id serial primary key, body text); insert into notes (body) select md5(n::text) from generate_series(1, 20000) n");
        assertThat(run("one?copy_of=template", "delete from notes where id > 10"))
                .containsExactly("19990 changed");
        assertThat(run("one?copy_of=template&keep=false", "select count(*) from notes"))
                .containsExactly("| 10");
        try (Connection original = connect("template?keep=false")) {
            Answers.to("begin; delete from notes", original);
            assertThat(run("?copy_of=template", "select count(*) from notes")).containsExactly("| 20000");
            try (Database copy = original.unwrap(Database.class).copyInMemory()) {
                assertThat(copy.<Long>transact(
                                tx -> tx.scan(copy.table("notes")).count()))
                        .isEqualTo(20000);
                assertThat(copy.verify(problem -> {})).isZero();
            }
        }
        assertThat(failure("two?copy_of=template", "select 1").getMessage()).contains("\"template\"");
    }

    @Test
    void pastItsBoundWritesFailClearlyAndRoomCanBeMadeAgain() throws SQLException {
        String fill = "insert into notes select md5(n::text) from generate_series(1, %d) n";
        try (Connection connection = connect("small?max_size=1MB&keep=false")) {
            Answers.to(
                    "create table kept (id integer); insert into kept values (1); create table notes (body text)",
                    connection);
            SQLException full = assertThrows(SQLException.class, () -> Answers.to(fill.formatted(100_000), connection));
            assertThat(full.getSQLState()).isEqualTo("53100");
            assertThat(full.getMessage()).contains("mem:small", "1024 kB", "max_size");
            assertThat(Answers.to("select id from kept", connection)).containsExactly("| 1");
            Answers.to("drop table notes; create table notes (body text)", connection);
            assertThat(Answers.to(fill.formatted(5000), connection)).containsExactly("5000 changed");
        }
    }
}
