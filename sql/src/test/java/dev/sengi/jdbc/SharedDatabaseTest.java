package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sengi.Database;
import dev.sengi.Options;
import dev.sengi.Sengi;
import dev.sengi.Table;
import dev.sengi.Transaction;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The Java API and JDBC on one directory. */
@Timeout(60)
class SharedDatabaseTest {
    @TempDir
    Path directory;

    record Note(int id) {}

    private Connection connect(String name) throws SQLException {
        return DriverManager.getConnection("jdbc:sengi:" + directory.resolve(name));
    }

    @Test
    void closingTheJavaApiEndsItsTransactionsAndLeavesTheConnections() throws SQLException {
        Database db = Sengi.open(directory.resolve("db"));
        try (Connection connection = connect("db")) {
            Table<Note> notes = db.createTableIfAbsent("notes", Note.class, table -> table.primaryKey("id"));
            Answers.to("insert into notes values (1)", connection);
            Transaction open = db.begin();
            assertThat(open.delete(notes, 1)).isTrue();
            open.insert(notes, new Note(2));
            int files = directory.resolve("db").toFile().list().length;
            open.schema().createTable(Table.definitionOf("drafts", Note.class));

            db.close();
            assertThat(directory.resolve("db").toFile().list()).hasSize(files);

            Answers.to("insert into notes values (2); create table drafts (body text)", connection);
            assertThat(assertThrows(SengiException.class, open::commit).sqlState())
                    .isEqualTo(SqlState.CONNECTION_DOES_NOT_EXIST);
            assertThat(Answers.to("select id from notes", connection)).containsExactly("| 1", "| 2");
        }
        try (Database again = Sengi.open(directory.resolve("db"))) {
            assertThat(again.statistics().commits()).as("a new opening").isZero();
            assertThat(again.verify(problem -> {})).isZero();
        }
    }

    @Test
    void aConnectionHandsOutADatabaseThatBacksUpAndClosesWithIt() throws SQLException {
        Database db;
        try (Connection connection = connect("db")) {
            Answers.to("create table notes (id integer); insert into notes values (1)", connection);
            assertThat(connection.isWrapperFor(Database.class)).isTrue();
            db = connection.unwrap(Database.class);
            assertThat(db.statistics().commits()).isPositive();
            db.backup(directory.resolve("copy"));
        }
        assertThat(assertThrows(SengiException.class, db::begin).sqlState())
                .isEqualTo(SqlState.CONNECTION_DOES_NOT_EXIST);
        try (Connection copy = connect("copy")) {
            assertThat(Answers.to("select id from notes", copy)).containsExactly("| 1");
        }
    }

    @Test
    void readOnlyOpeningsBesideAConnectionLeaveRoomForAWriter() throws SQLException {
        try (Connection connection = connect("db");
                Database first = Sengi.open(directory.resolve("db"), Options.DEFAULTS.readOnly());
                Database second = Sengi.open(directory.resolve("db"), Options.DEFAULTS.readOnly());
                Database writer = Sengi.open(directory.resolve("db"))) {
            Table<Note> notes = writer.createTableIfAbsent("notes", Note.class, table -> table.primaryKey("id"));
            Answers.to("insert into notes values (1)", connection);
            assertThat(first.<Long>transact(tx -> tx.scan(notes).count())).isEqualTo(1);
            assertThat(assertThrows(SengiException.class, () -> second.run(tx -> tx.delete(notes, 1)))
                            .sqlState())
                    .isEqualTo(SqlState.READ_ONLY_SQL_TRANSACTION);
        }
    }
}
