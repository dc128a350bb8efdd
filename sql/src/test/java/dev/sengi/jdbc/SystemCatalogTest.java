package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What catalog.scenario cannot show: the types of parameters, and where Sengi differs from PostgreSQL. */
class SystemCatalogTest {
    private Connection connection;
    private Statement statement;

    @BeforeEach
    void open(@TempDir Path folder) throws SQLException {
        connection = DriverManager.getConnection("jdbc:sengi:" + folder.resolve("db"));
        statement = connection.createStatement();
        statement.execute("create type mood as enum ('sad')");
        statement.execute(
                "create table t (id int primary key, v varchar(5), n numeric(4, 1), at timestamptz, m mood, tags text[], doc jsonb)");
    }

    @AfterEach
    void close() throws SQLException {
        connection.close();
    }

    private List<String> column(String query) throws SQLException {
        List<String> values = new ArrayList<>();
        try (ResultSet rows = statement.executeQuery(query)) {
            while (rows.next()) values.add((String) rows.getObject(1));
        }
        return values;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            insert into t values (?, ?, ?, ?, ?, ?, ?) # int4 varchar numeric timestamptz mood _text jsonb
            insert into t (id, v) values (?, ?), (?, ?) # int4 varchar int4 varchar
            insert into t (id, v) select ?, ? # int4 varchar
            select * from t where id = ? and v = ? and ? < at limit ? offset ? # int4 text timestamptz int8 int8
            select * from t where id in (?, ?) and n between ? and ? and v like ? # int4 int4 numeric numeric text
            select * from t where id = any (?) and tags @> ? and doc @> ? and ? # _int4 _text jsonb bool
            update t set n = n + ?, v = ? where m = ? returning ?::date # numeric varchar mood date
            select ?, coalesce(id, ?), substr(v, ?), ?::regclass from t # text int4 int4 regclass
            delete from t where id = ?; delete from t where at = ? # int4 timestamptz
            """)
    void aParameterTakesItsTypeFromItsPlace(String sql, String expected) throws SQLException {
        try (PreparedStatement prepared = connection.prepareStatement(sql)) {
            ParameterMetaData parameters = prepared.getParameterMetaData();
            List<String> names = new ArrayList<>();
            for (int i = 1; i <= parameters.getParameterCount(); i++) names.add(parameters.getParameterTypeName(i));
            assertThat(String.join(" ", names)).isEqualTo(expected);
        }
    }

    @Test
    void everySystemRelationCanBeRead() throws SQLException {
        statement.execute(
                "create view v as select id from t; create sequence s; alter table t add foreign key (id) references t, add check (n > 0)");
        List<String> names = column("select oid::regclass from pg_class where oid < 16384");
        assertThat(names).contains("pg_type", "information_schema.columns");
        for (String name : names)
            assertThat(column("select count(*)::text from " + name)).hasSize(1);
    }

    @Test
    void aPreparedQuerySeesTheCatalogOfEachRun() throws SQLException {
        try (PreparedStatement count =
                connection.prepareStatement("select count(*) from pg_attribute where attrelid = ?::regclass")) {
            count.setString(1, "t");
            for (int columns = 7; columns < 9; columns++) {
                try (ResultSet rows = count.executeQuery()) {
                    rows.next();
                    assertThat(rows.getInt(1)).isEqualTo(columns);
                }
                statement.execute("alter table t add c" + columns + " int");
            }
        }
    }

    @Test
    void aStoredTableKeepsTheNameOfASystemView() throws SQLException {
        statement.execute("create table pg_tables (tablename text); insert into pg_tables values ('mine')");
        assertThat(column("select tablename from pg_tables")).containsExactly("mine");
        assertThat(column("select tablename from pg_catalog.pg_tables")).contains("t", "pg_tables");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            create table r (a regclass) # 0A000
            create table r as select indkey from pg_index # 0A000
            alter table t alter id type regtype # 0A000
            delete from information_schema.tables # 42501
            """)
    void whatOnlyTheCatalogHasIsRefusedElsewhere(String sql, String state) {
        assertThatThrownBy(() -> statement.execute(sql))
                .isInstanceOfSatisfying(
                        SQLException.class, e -> assertThat(e.getSQLState()).isEqualTo(state));
    }
}
