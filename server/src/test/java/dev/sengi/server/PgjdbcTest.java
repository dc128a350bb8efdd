package dev.sengi.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;
import org.postgresql.util.PSQLException;

/** PostgreSQL's own JDBC driver. */
class PgjdbcTest {
    @AutoClose
    private final TestServer served = new TestServer();

    private Connection connection;
    private Statement statement;

    @BeforeEach
    void connect() throws SQLException {
        connection = served.connect("");
        statement = connection.createStatement();
        statement.execute("""
                create type mood as enum ('sad');
                create table cooks (id int generated always as identity primary key, name varchar(20) not null unique, m mood);
                create table dishes (id serial primary key, cook int references cooks, price numeric(6, 2) default 1);
                create view names as select name from cooks;
                comment on table cooks is 'Who cooks'""");
    }

    @AfterEach
    void disconnect() throws SQLException {
        connection.close();
    }

    static Stream<Object> values() {
        return Stream.of(
                true,
                -7,
                Long.MIN_VALUE,
                1.5f,
                Double.NaN,
                new BigDecimal("-12345678901234567890.000120"),
                new BigDecimal("0.00001"),
                new BigDecimal("0.00"),
                new BigDecimal("100000000"),
                "é😀",
                UUID.fromString("00112233-4455-6677-8899-aabbccddeeff"),
                LocalDate.of(-44, 3, 15),
                LocalDate.MAX,
                LocalTime.of(1, 2, 3, 4000),
                LocalDateTime.of(1999, 12, 31, 23, 59, 59, 1000),
                OffsetDateTime.of(2030, 1, 1, 0, 0, 0, 0, ZoneOffset.UTC));
    }

    /** From the sixth execution on, pgjdbc asks for binary results. */
    @ParameterizedTest
    @MethodSource("values")
    void aValueComesBackTheSameInEitherForm(Object value) throws SQLException {
        try (PreparedStatement echo = connection.prepareStatement("select ?")) {
            for (int execution = 0; execution < 8; execution++) {
                echo.setObject(1, value);
                try (ResultSet rows = echo.executeQuery()) {
                    rows.next();
                    assertThat(rows.getObject(1, value.getClass())).isEqualTo(value);
                }
            }
        }
    }

    @Test
    void arraysAndLongValuesComeBackTheSameInEitherForm() throws SQLException {
        byte[] blob = new byte[700_000];
        new Random(1).nextBytes(blob);
        String text = "é".repeat(400_000);
        statement.execute("create table big (b bytea, t text, n int[], s text[])");
        try (PreparedStatement insert = connection.prepareStatement("insert into big values (?, ?, ?, ?)");
                PreparedStatement select = connection.prepareStatement("select * from big")) {
            insert.setBytes(1, blob);
            insert.setString(2, text);
            insert.setObject(3, new int[] {1, -2});
            insert.setArray(4, connection.createArrayOf("text", new String[] {"a,b", null}));
            insert.execute();
            for (int execution = 0; execution < 8; execution++) {
                try (ResultSet rows = select.executeQuery()) {
                    rows.next();
                    assertThat(rows.getBytes(1)).isEqualTo(blob);
                    assertThat(rows.getString(2)).isEqualTo(text);
                    assertThat((Object[]) rows.getArray(3).getArray()).containsExactly(1, -2);
                    assertThat((Object[]) rows.getArray(4).getArray()).containsExactly("a,b", null);
                }
            }
        }
    }

    @Test
    void aBatchGivesItsKeysOrKeepsNothing() throws SQLException {
        try (PreparedStatement insert =
                connection.prepareStatement("insert into cooks (name) values (?)", new String[] {"id"})) {
            for (int i = 0; i < 10; i++) {
                insert.setString(1, "cook " + i);
                insert.addBatch();
            }
            assertThat(insert.executeBatch()).hasSize(10).containsOnly(1);
            assertThat(column(insert.getGeneratedKeys(), "id")).hasSize(10).endsWith("10");
            for (String name : List.of("new", "cook 1")) {
                insert.setString(1, name);
                insert.addBatch();
            }
            assertThatThrownBy(insert::executeBatch).isInstanceOf(BatchUpdateException.class);
        }
        assertThat(TestServer.value(connection, "select count(*) from cooks")).isEqualTo("10");
    }

    @Test
    void aResultIsFetchedInPiecesBesideOtherStatements() throws SQLException {
        connection.setAutoCommit(false);
        statement.setFetchSize(700);
        int count = 0;
        try (ResultSet rows = statement.executeQuery("select * from generate_series(1, 5000)")) {
            while (rows.next()) {
                assertThat(rows.getInt(1)).isEqualTo(++count);
                if (count == 2500)
                    assertThat(TestServer.value(connection, "select 1")).isEqualTo("1");
            }
        }
        assertThat(count).isEqualTo(5000);
    }

    @Test
    void itPreparesAgainWhenATableHasChanged() throws SQLException {
        try (PreparedStatement all = connection.prepareStatement("select * from cooks")) {
            for (int execution = 0; execution < 7; execution++)
                all.executeQuery().close();
            statement.execute("alter table cooks add more int");
            assertThat(all.executeQuery().getMetaData().getColumnCount()).isEqualTo(4);
        }
    }

    @Test
    void aBinaryCopyComesBackTheSame() throws Exception {
        statement.execute("insert into cooks (name, m) values ('a', 'sad'), ('b', null)");
        CopyManager copies = connection.unwrap(PGConnection.class).getCopyAPI();
        ByteArrayOutputStream rows = new ByteArrayOutputStream();
        assertThat(copies.copyOut("copy cooks to stdout (format binary)", rows)).isEqualTo(2);
        statement.execute("delete from cooks");
        assertThat(copies.copyIn("copy cooks from stdin binary", new ByteArrayInputStream(rows.toByteArray())))
                .isEqualTo(2);
        assertThat(TestServer.value(connection, "select string_agg(cooks::text, ' ') from cooks"))
                .isEqualTo("(1,a,sad) (2,b,)");
    }

    @Test
    void aQueryTimeoutCancels() throws SQLException {
        statement.setQueryTimeout(1);
        assertThatThrownBy(() -> statement.execute("select pg_sleep(1000)"))
                .isInstanceOfSatisfying(
                        SQLException.class, e -> assertThat(e.getSQLState()).isEqualTo("57014"));
    }

    @Test
    void aResultKnowsItsColumnsAndCanBeUpdated() throws SQLException {
        statement.execute("insert into cooks (name) values ('a')");
        try (Statement updating = connection.createStatement(ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_UPDATABLE);
                ResultSet rows = updating.executeQuery("select id, name, m from cooks")) {
            ResultSetMetaData columns = rows.getMetaData();
            assertThat(List.of(
                            columns.getTableName(1),
                            columns.isAutoIncrement(1),
                            columns.getPrecision(2),
                            columns.isNullable(2),
                            columns.getColumnTypeName(3)))
                    .containsExactly("cooks", true, 20, ResultSetMetaData.columnNoNulls, "mood");
            rows.next();
            rows.updateString(2, "b");
            rows.updateRow();
        }
        assertThat(TestServer.value(connection, "select name from cooks")).isEqualTo("b");
    }

    @Test
    void itsMetadataDescribesTheSchema() throws SQLException {
        DatabaseMetaData meta = connection.getMetaData();
        String catalog = connection.getCatalog();
        assertThat(column(meta.getTables(catalog, "public", "%", new String[] {"TABLE", "VIEW"}), "table_name"))
                .containsExactly("cooks", "dishes", "names");
        assertThat(column(meta.getTables(null, null, "cooks", null), "remarks")).containsExactly("Who cooks");
        assertThat(column(meta.getColumns(catalog, "public", "dishes", null), "type_name"))
                .containsExactly("serial", "int4", "numeric");
        assertThat(column(meta.getPrimaryKeys(catalog, "public", "cooks"), "column_name"))
                .containsExactly("id");
        assertThat(column(meta.getImportedKeys(catalog, "public", "dishes"), "fk_name"))
                .containsExactly("dishes_cook_fkey");
        assertThat(column(meta.getExportedKeys(catalog, "public", "cooks"), "fktable_name"))
                .containsExactly("dishes");
        assertThat(column(meta.getIndexInfo(catalog, "public", "cooks", true, false), "index_name"))
                .containsExactly("cooks_name_key", "cooks_pkey");
        assertThat(column(meta.getBestRowIdentifier(catalog, "public", "cooks", 0, false), "column_name"))
                .containsExactly("id");
        assertThat(column(meta.getSchemas(), "table_schem")).contains("public");
        assertThat(column(meta.getCatalogs(), "table_cat")).containsExactly(catalog);
        assertThat(column(meta.getTypeInfo(), "type_name")).contains("int4", "mood");
        assertThat(column(meta.getFunctions(null, null, "lower"), "function_name"))
                .contains("lower");
        assertThat(column(meta.getTablePrivileges(null, "public", "cooks"), "privilege"))
                .contains("SELECT");
        assertThat(column(meta.getColumnPrivileges(null, "public", "cooks", "id"), "privilege"))
                .contains("SELECT");
        assertThat(meta.getSQLKeywords()).contains("limit");
        assertThat(meta.getMaxColumnNameLength()).isEqualTo(63);
    }

    @Test
    void everyCallOfItsMetadataIsAnswered() throws Exception {
        DatabaseMetaData meta = connection.getMetaData();
        List<String> failures = new ArrayList<>();
        for (Method method : DatabaseMetaData.class.getDeclaredMethods()) {
            Object[] arguments = Stream.of(method.getParameterTypes())
                    .map(type -> type == int.class ? (Object) 0 : type == boolean.class ? (Object) false : null)
                    .toArray();
            try {
                method.invoke(meta, arguments);
            } catch (InvocationTargetException e) {
                if (e.getCause() instanceof PSQLException failure && failure.getServerErrorMessage() != null)
                    failures.add(method.getName() + ": " + failure.getMessage());
            }
        }
        assertThat(failures).isEmpty();
    }

    private static List<String> column(ResultSet rows, String name) throws SQLException {
        List<String> values = new ArrayList<>();
        try (rows) {
            while (rows.next()) values.add(rows.getString(name));
        }
        return values;
    }
}
