package dev.sengi.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;

/** The JDBC URL's option {@code serve}. */
class UrlOptionTest {
    private final Logger log = Logger.getLogger("dev.sengi.server");
    private final List<String> logged = new CopyOnWriteArrayList<>();
    private final Handler listener = new Handler() {
        @Override
        public void publish(LogRecord record) {
            logged.add(record.getMessage());
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
    };

    @BeforeEach
    void listen() {
        log.addHandler(listener);
    }

    @AfterEach
    void stopListening() {
        log.removeHandler(listener);
    }

    private String announced(String pattern) {
        assertThat(logged).hasSize(1);
        Matcher found = Pattern.compile(pattern).matcher(logged.get(0));
        assertThat(found.find()).isTrue();
        return found.group(1);
    }

    @Test
    void itServesTheProgramsDatabaseForAsLongAsThatIsOpen(@TempDir Path folder) throws Exception {
        String url = "jdbc:sengi:mem:served?keep=false&serve=0&serve_password_file="
                + Files.writeString(folder.resolve("secret"), TestServer.PASSWORD + "\n");
        Connection first = DriverManager.getConnection(url);
        int port = Integer.parseInt(announced("-p (\\d+)"));
        try (Connection second = DriverManager.getConnection(url);
                Statement own = second.createStatement();
                Connection client = TestServer.connect(port, "")) {
            first.close();
            own.execute("create table t as select 7 as n");
            own.execute("begin; lock t");
            assertThat(
                            TestServer.value(
                                    client,
                                    "select query || ': ' || pg_terminate_backend(pid, 30000) from pg_stat_activity where state = 'idle in transaction'"))
                    .isEqualTo("begin; lock t: true");
            assertThat(TestServer.value(client, "select n from t")).isEqualTo("7");
            assertThatThrownBy(() -> own.execute("select 1"))
                    .isInstanceOfSatisfying(
                            SQLException.class, e -> assertThat(e.getSQLState()).isEqualTo("57P01"));
            assertThat(second.isValid(0)).isFalse();
        }
        assertThat(logged).hasSize(1);
        assertThatThrownBy(() -> new RawClient(port)).isInstanceOf(UncheckedIOException.class);
    }

    @Test
    @DisabledIfEnvironmentVariable(named = "SENGI_PASSWORD", matches = ".*")
    void aPasswordThatItMakesGoesToAFileAndNotToTheLog() throws Exception {
        Path file;
        try (Connection own = DriverManager.getConnection("jdbc:sengi:mem:?serve=0");
                RawClient client = new RawClient(Integer.parseInt(announced("-p (\\d+)")))) {
            file = Path.of(announced("PGPASSFILE=(\\S+)"));
            String password = Files.readString(file).strip().replace("*:", "");
            assertThat(logged.get(0)).doesNotContain(password);
            assertThat(client.logIn(password)).endsWith("Z I");
            assertThat(TestServer.value(own, "select count(*) from pg_stat_activity"))
                    .isEqualTo("2");
        }
        assertThat(file).doesNotExist();
    }
}
