package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Schemas, views and comments as a JDBC program meets them. */
class SchemasTest {
    @TempDir
    Path directory;

    private Connection connect() throws SQLException {
        Connection connection = DriverManager.getConnection("jdbc:sengi:" + directory.resolve("db"));
        run(connection, """
                create schema shop;
                create table shop.item (id serial primary key, name text);
                create table item (id int references shop.item);
                create view shop.names as select name from shop.item;
                insert into shop.item (name) values ('lamp'), ('desk');
                comment on table shop.item is 'for sale';
                comment on column shop.names.name is 'shown'
                """);
        return connection;
    }

    private static void run(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private static List<String> rows(ResultSet result, String... labels) throws SQLException {
        try (result) {
            List<String> rows = new ArrayList<>();
            while (result.next()) {
                List<String> values = new ArrayList<>();
                for (String label : labels) values.add(result.getString(label));
                rows.add(String.join(" ", values));
            }
            return rows;
        }
    }

    @Test
    void theMetadataListsThem() throws SQLException {
        try (Connection connection = connect()) {
            DatabaseMetaData data = connection.getMetaData();
            assertThat(rows(data.getSchemas(), "TABLE_SCHEM")).containsExactly("public", "shop");
            assertThat(rows(data.getTables(null, "shop", null, null), "TABLE_TYPE", "TABLE_NAME", "REMARKS"))
                    .containsExactly("TABLE item for sale", "VIEW names null");
            assertThat(rows(data.getTables(null, null, null, new String[] {"SEQUENCE"}), "TABLE_SCHEM", "TABLE_NAME"))
                    .containsExactly("shop item_id_seq");
            assertThat(rows(data.getColumns(null, "shop", "names", null), "COLUMN_NAME", "REMARKS"))
                    .containsExactly("name shown");
            assertThat(rows(
                            data.getImportedKeys(null, "public", "item"),
                            "PKTABLE_SCHEM",
                            "PKTABLE_NAME",
                            "FKTABLE_SCHEM"))
                    .containsExactly("shop item public");
            assertThat(rows(data.getPrimaryKeys(null, "public", "item"), "PK_NAME"))
                    .isEmpty();
        }
    }

    @Test
    void aPreparedStatementFollowsWhatItsNamesMean() throws SQLException {
        try (Connection connection = connect();
                PreparedStatement count = connection.prepareStatement("select count(*) from item")) {
            assertThat(rows(count.executeQuery(), "count")).containsExactly("0");
            connection.setSchema("shop");
            assertThat(connection.getSchema()).isEqualTo("shop");
            assertThat(rows(count.executeQuery(), "count")).containsExactly("2");
            run(connection, "create temp view item as select 1");
            assertThat(rows(count.executeQuery(), "count")).containsExactly("1");
            run(connection, "create or replace temp view item as select generate_series(1, 3) as \"?column?\"");
            assertThat(rows(count.executeQuery(), "count")).containsExactly("3");
            run(connection, "discard all");
            assertThat(rows(count.executeQuery(), "count")).containsExactly("0");
        }
    }

    @Test
    void aViewIsShownWithTodaysNames() throws SQLException {
        try (Connection connection = connect();
                Statement statement = connection.createStatement()) {
            String shown = "select pg_get_viewdef('shop.names'::regclass) as sql";
            assertThat(rows(statement.executeQuery(shown), "sql"))
                    .containsExactly(" SELECT item.name\n   FROM shop.item;");
            run(
                    connection,
                    "alter table shop.item rename name to title; alter table shop.item rename to article; set schema 'shop'");
            assertThat(rows(statement.executeQuery(shown), "sql"))
                    .containsExactly(" SELECT item.title AS name\n   FROM article item;");
        }
    }

    @Test
    void errorsShowQualifiedNamesAsTheyAreWritten() throws SQLException {
        try (Connection connection = connect()) {
            for (String sql : List.of(
                    "select * from shop.no",
                    "select shop.item.no from shop.item",
                    "select shop.no.id from shop.item",
                    "alter table shop.no add n int",
                    "alter table shop.item drop no",
                    "alter table shop.item drop constraint no",
                    "alter table shop.item validate constraint no",
                    "alter index shop.no rename to x",
                    "alter index shop.no set (fillfactor = 70)",
                    "alter index shop.item set (fillfactor = 70)",
                    "drop index shop.no",
                    "drop index shop.item",
                    "drop index concurrently shop.no",
                    "reindex index shop.no",
                    "vacuum shop.no",
                    "truncate shop.names",
                    "set constraints shop.no deferred",
                    "comment on column shop.item.no is ''",
                    "create table shop.item (n int)",
                    "create table x (like shop.no)",
                    "select nextval('shop.no')",
                    "select 'shop.no'::regclass",
                    "select shop.item.f(1)",
                    "delete from pg_catalog.pg_class")) {
                assertThatThrownBy(() -> run(connection, sql), sql)
                        .isInstanceOf(SQLException.class)
                        .as(sql)
                        .hasMessageNotContaining("\0");
            }
        }
    }
}
