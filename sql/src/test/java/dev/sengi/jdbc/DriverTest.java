package dev.sengi.jdbc;

import static dev.sengi.jdbc.JdbcFixture.fails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sengi.engine.Engine;
import dev.sengi.error.SengiException;
import dev.sengi.spi.StoreOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.Statement;
import java.sql.Types;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.ServiceLoader;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** URLs, options, and the sharing of one open database, on real files. */
@Timeout(60)
class DriverTest {
    @TempDir
    Path temp;

    private String url() {
        return "jdbc:sengi:" + temp.resolve("a b/shop.db");
    }

    @Test
    void isFoundByServiceLoaderAndLeavesOtherUrlsAlone() throws SQLException {
        assertThat(ServiceLoader.load(Driver.class)).hasAtLeastOneElementOfType(SengiDriver.class);
        assertThat(new SengiDriver().connect("jdbc:other:x", new Properties())).isNull();
    }

    @Test
    void connectionsShareOneDatabaseWhichClosesWithTheLast() throws Exception {
        Connection first = DriverManager.getConnection(url(), "any", "any");
        Path link = Files.createSymbolicLink(temp.resolve("link"), temp.resolve("a b"));
        Path directory = link.resolve("shop.db");
        try (Connection second = new SengiDataSource("jdbc:sengi:" + directory + "/../shop.db").getConnection()) {
            Answers.to("create table t (n int); insert into t values (7)", first);
            first.close();
            first.close();
            assertThat(Answers.to("select n from t", second)).containsExactly("| 7");
            assertThatThrownBy(() -> Engine.open(directory, StoreOptions.DEFAULTS))
                    .isInstanceOf(SengiException.class);
        }
        Engine.open(directory, StoreOptions.DEFAULTS).close();
    }

    @Test
    void threadsMayOpenAndCloseAtOnce() throws Exception {
        try (Connection connection = DriverManager.getConnection(url())) {
            Answers.to("create table t (n serial)", connection);
        }
        Callable<List<String>> visit = () -> {
            try (Connection connection = DriverManager.getConnection(url())) {
                return Answers.to("insert into t default values", connection);
            }
        };
        ExecutorService threads = Executors.newFixedThreadPool(4);
        try {
            for (Future<List<String>> done : threads.invokeAll(Collections.nCopies(24, visit))) done.get();
        } finally {
            threads.shutdown();
        }
        try (Connection connection = DriverManager.getConnection(url())) {
            assertThat(Answers.to("select count(*) from t", connection)).containsExactly("| 24");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "colour=red, colour",
        "read_only, no value",
        "create=maybe, true or false",
        "pool_size=64, 64MB",
        "pool_size=1kB, 128kB",
        "pool_size=999999999999GB, 1024GB"
    })
    void aBadOptionIsRefusedBeforeAnythingIsCreated(String option, String hint) {
        assertThat(fails("08001", () -> DriverManager.getConnection(url() + "?" + option))
                        .getMessage())
                .contains(hint);
        assertThat(temp).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(strings = {"jdbc:sengi:", "jdbc:sengi:?create=true", "jdbc:sengi::memory:", "jdbc:sengi:x?keep=false"})
    void aUrlMustNameADirectory(String url) {
        fails(SQLNonTransientConnectionException.class, "08001", () -> DriverManager.getConnection(url));
    }

    @Test
    void aFailedConnectionLeavesTheDatabaseClosed() {
        fails("3D000", () -> DriverManager.getConnection(url() + "?create=false"));
        fails("22023", () -> DriverManager.getConnection(url() + "?lock_timeout=soon"));
        Engine.open(temp.resolve("a b/shop.db"), StoreOptions.DEFAULTS).close();
    }

    @Test
    void settingsComeFromTheUrlAndTheProperties() throws SQLException {
        Properties properties = new Properties();
        properties.put("lock_timeout", 1);
        properties.put("statement_timeout", 9000);
        try (Connection connection =
                DriverManager.getConnection(url() + "?lock_timeout=2s&synchronous_commit=off", properties)) {
            assertThat(Answers.to("show lock_timeout", connection)).containsExactly("| 2s");
            assertThat(Answers.to("show statement_timeout", connection)).containsExactly("| 9s");
            assertThat(Answers.to("show synchronous_commit", connection)).containsExactly("| off");
        }
    }

    @Test
    void noStatementMakesAReadOnlyConnectionWrite() throws SQLException {
        try (Connection writer = DriverManager.getConnection(url());
                Connection reader = DriverManager.getConnection(url() + "?read_only=true")) {
            Answers.to("create table t (n int primary key)", writer);
            for (String sql : List.of(
                    "set transaction read write; insert into t values (1)",
                    "begin read write",
                    "vacuum full t",
                    "reindex table t",
                    "create index concurrently on t (n)",
                    "truncate t")) {
                fails("25006", () -> Answers.to(sql, reader));
                Answers.to("rollback", reader);
            }
            assertThat(Answers.to("select * from t", reader)).containsExactly("no rows");
        }
    }

    @Test
    void optionsMustAgreeWithTheOpenDatabase() throws SQLException {
        try (Connection writer = DriverManager.getConnection(url() + "?pool_size=2MB");
                Connection reader = DriverManager.getConnection(url() + "?read_only=true")) {
            Answers.to("create table t (n int)", writer);
            fails("55006", () -> DriverManager.getConnection(url() + "?pool_size=4MB"));
            reader.setReadOnly(false);
            fails("25006", () -> Answers.to("insert into t values (1)", reader));
        }
        try (Connection reader = DriverManager.getConnection(url() + "?read_only=true")) {
            assertThat(Answers.to("select * from t", reader)).containsExactly("no rows");
            fails("55006", () -> DriverManager.getConnection(url()));
        }
    }

    @Test
    void withStringtypeUnspecifiedAStringFitsAnyColumn() throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:sengi:mem:?stringtype=unspecified");
                Statement statement = connection.createStatement()) {
            statement.execute("create type mood as enum ('low', 'high'); create table t (m mood, j jsonb, n int)");
            try (PreparedStatement insert =
                    connection.prepareStatement("insert into t values (?::mood, ?, ?), (?, null, null)")) {
                insert.setString(1, "high");
                insert.setObject(2, "{\"a\":1}");
                insert.setObject(3, "7", Types.VARCHAR);
                insert.setString(4, "low");
                insert.execute();
            }
            assertThat(Answers.to("select * from t order by m", connection))
                    .containsExactly("| low | <null> | <null>", "| high | {\"a\": 1} | 7");
        }
    }

    @Test
    void theProductIsSengiUnlessTheUrlNamesItOtherwise() throws SQLException {
        try (Connection plain = DriverManager.getConnection("jdbc:sengi:postgresql:mem:");
                Connection named = DriverManager.getConnection("jdbc:sengi:mem:?product_name=PostgreSQL")) {
            assertThat(plain.getMetaData().getDatabaseProductName()).isEqualTo("Sengi");
            assertThat(named.getMetaData().getDatabaseProductName()).isEqualTo("PostgreSQL");
        }
    }

    @Test
    void takesWhatToolsPassToPostgresDriverAndRefusesASlip() throws SQLException {
        Properties properties = new Properties();
        properties.putAll(
                Map.of("ApplicationName", "till", "assumeMinServerVersion", "9.1", "remarksReporting", "true"));
        String url = "jdbc:sengi:postgresql:mem:?reWriteBatchedInserts=true&options=-c%20lock_timeout=3s";
        try (Connection connection = DriverManager.getConnection(url, properties)) {
            assertThat(Answers.to("show application_name", connection)).containsExactly("| till");
            assertThat(Answers.to("show lock_timeout", connection)).containsExactly("| 3s");
            assertThat(connection.getMetaData().getURL()).isEqualTo(url);
            assertThat(connection.getMetaData().getDatabaseMajorVersion()).isEqualTo(15);
        }
        properties.put("read_onyl", "true");
        assertThrows(SQLException.class, () -> DriverManager.getConnection(url, properties));
        for (String query : List.of("remarksReporting=true", "autosave=always"))
            assertThrows(SQLException.class, () -> DriverManager.getConnection("jdbc:sengi:mem:?" + query));
    }
}
