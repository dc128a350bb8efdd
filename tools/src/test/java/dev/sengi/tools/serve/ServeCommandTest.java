package dev.sengi.tools.serve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.cli.Cli;
import dev.sengi.tools.cli.ExitStatus;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code sengi serve}, as a process. */
class ServeCommandTest {
    @TempDir
    Path folder;

    @Test
    void itMakesAPasswordAndEndsCleanlyOnSigterm() throws Exception {
        Path database = folder.resolve("db");
        ProcessBuilder command = Cli.process(List.of(), "serve", database, "--port", 0);
        command.environment().remove("SENGI_PASSWORD");
        Process server = command.start();
        try {
            String advice =
                    server.inputReader(StandardCharsets.UTF_8).lines().limit(2).collect(Collectors.joining());
            Matcher wayIn = Pattern.compile("PGPASSWORD=(\\w{32}) psql -h 127.0.0.1 -p (\\d+) -U sengi")
                    .matcher(advice);
            assertThat(wayIn.find()).as(advice).isTrue();
            try (Connection connection = DriverManager.getConnection(
                            "jdbc:postgresql://127.0.0.1:" + wayIn.group(2) + "/any", "anyone", wayIn.group(1));
                    Statement statement = connection.createStatement()) {
                statement.execute("set synchronous_commit = off; create table t (n int)");
                statement.execute("insert into t values (1)");
                statement.execute("begin; insert into t values (2)");
                assertThat(Cli.run("sql", database, "-c", "select 1").failed(ExitStatus.FAULT))
                        .contains("another process", "serve", "psql");
                server.destroy();
                assertThat(server.waitFor()).isZero();
            }
        } finally {
            server.destroyForcibly();
        }
        assertThat(Cli.run("sql", database, "--format", "csv", "-c", "select n from t")
                        .succeeded()
                        .lines())
                .containsExactly("n", "1");
    }

    @Test
    void itRefusesToListenOffLoopbackWithoutACertificate() {
        Path database = folder.resolve("db");
        assertThat(Cli.run("serve", database, "--host", "0.0.0.0").failed(ExitStatus.WRONG_CALL))
                .contains("--cert");
        assertThat(Cli.run("serve", database, "--key", "k").failed(ExitStatus.WRONG_CALL))
                .contains("go together");
        assertThat(Cli.run("serve", database, "--port", 70_000).failed(ExitStatus.WRONG_CALL))
                .contains("65535");
        assertThat(database).doesNotExist();
    }
}
