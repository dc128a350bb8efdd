package dev.sengi.tools.archive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.cli.Cli;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ArchiveCommandsTest {
    @TempDir
    Path directory;

    private Path archive;
    private Path target;

    @BeforeEach
    void writeAnArchive() {
        archive = directory.resolve("archive");
        target = directory.resolve("restored.db");
        write("create table t (n int); insert into t values (1)").succeeded();
    }

    private Cli.Result write(String sql) {
        return Cli.run("sql", directory.resolve("db"), "--archive", archive, "-c", sql);
    }

    private String rowsIn(Path database) {
        return Cli.run("sql", database, "--format", "csv", "-c", "select count(*) from t")
                .succeeded()
                .strip();
    }

    private List<String> names() throws IOException {
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.map(entry -> entry.getFileName().toString()).toList();
        }
    }

    @Test
    void damageIsNamedAndLeavesNoTargetWhileTheMomentBeforeItCanBeRestored() throws IOException {
        assertThat(Cli.run("archive", archive, "--check").succeeded()).contains("found no fault");
        write("insert into t values (2)").succeeded();
        Path piece;
        try (Stream<Path> files = Files.walk(archive.resolve("000001/log"))) {
            piece = files.filter(Files::isRegularFile)
                    .max(Comparator.naturalOrder())
                    .orElseThrow();
        }
        Files.write(piece, new byte[3]);

        Cli.Result check = Cli.run("archive", archive, "--check");
        assertThat(check.status()).isEqualTo(1);
        assertThat(check.err()).contains(piece.getFileName() + " is damaged", "1 fault");
        String error = Cli.run("restore", archive, target).failed(1);
        assertThat(names()).containsExactlyInAnyOrder("archive", "db");
        String moment = error.replaceFirst(".*within reach is (\\S+),.*", "$1");
        assertThat(check.out()).contains(moment);
        assertThat(Cli.run(
                                "restore",
                                archive,
                                target,
                                "--to",
                                moment.replace("T", " ").replace("Z", "+00"))
                        .succeeded())
                .contains(moment);
    }

    @Test
    void aTargetMayBeAnEmptyDirectoryOrHoldWhatAKilledRestoreLeft() throws IOException {
        Files.writeString(Files.createDirectories(target.resolve(".restoring")).resolve("77.pages"), "left");
        Cli.run("restore", archive, target).succeeded();
        assertThat(target.resolve(".restoring")).doesNotExist();
        assertThat(target.resolve("77.pages")).doesNotExist();
        assertThat(rowsIn(target)).endsWith("1");
        assertThat(Cli.run("restore", archive, target).failed(2)).contains("not empty");
    }

    @Test
    void wrongCallsSayWhatIsRightAndLeaveNothing() throws IOException {
        assertThat(Cli.run("restore", archive, target, "--to", "2026-03-01T14:30")
                        .failed(2))
                .contains("zone");
        assertThat(Cli.run("restore", archive, target, "--to", "2001-01-01T00:00:00Z")
                        .failed(1))
                .contains("first moment");
        assertThat(Cli.run("restore", archive, target, "--to", "2999-01-01T00:00:00Z")
                        .failed(1))
                .contains("last moment");
        assertThat(Cli.run("restore", directory.resolve("typo"), target).failed(2))
                .contains("no archive at");
        assertThat(Cli.run("archive", "s3://key:hunter2@bucket").failed(2)).doesNotContain("hunter2");
        assertThat(Cli.run("sql", target, "--archive", archive, "--archive-retention", "long")
                        .failed(2))
                .contains("7d");
        assertThat(Cli.run("sql", target, "--archive-wait").failed(2)).contains("no archive");
        assertThat(Cli.run("promote", directory.resolve("db")).failed(2)).contains("not a follower");
        assertThat(names()).containsExactlyInAnyOrder("archive", "db");
    }

    @Test
    void aClosedFollowerCanBeVerifiedAndPromoted() {
        Path copy = directory.resolve("copy");
        assertThat(Cli.run("sql", copy, "--follow", archive, "-c", "select n + 41 from t")
                        .succeeded())
                .contains("42");
        Cli.run("verify", copy).succeeded();
        write("insert into t values (2)").succeeded();
        Cli.run("promote", copy).succeeded();
        assertThat(rowsIn(copy)).endsWith("2");
        assertThat(write("select 1").failed(1)).contains("is fenced");
    }

    @Test
    void aServerFollowsAndIsPromotedWhileItRuns() throws Exception {
        Path copy = directory.resolve("copy");
        ProcessBuilder serving =
                Cli.process(List.of(), "serve", copy, "--port", 0, "--follow", archive, "--archive", archive);
        serving.environment().put("SENGI_PASSWORD", "sesame");
        Process server = serving.redirectError(ProcessBuilder.Redirect.INHERIT).start();
        try (BufferedReader output = server.inputReader(StandardCharsets.UTF_8)) {
            String port = output.readLine().replaceFirst(".* at port (\\d+) .*", "$1");
            try (Connection client = DriverManager.getConnection(
                            "jdbc:postgresql://127.0.0.1:" + port + "/sengi", "sengi", "sesame");
                    Statement sql = client.createStatement()) {
                write("insert into t values (2)").succeeded();
                while (!isTrue(sql, "select count(*) = 2 and pg_is_in_recovery() from t")) Thread.sleep(10);
                Cli.run("promote", copy).succeeded();
                sql.execute("insert into t values (3)");
                assertThat(isTrue(sql, "select pg_is_in_recovery()")).isFalse();
            }
            server.toHandle().destroy();
            server.waitFor();
        } finally {
            server.destroyForcibly();
        }
        assertThat(Cli.run("restore", archive, target).succeeded()).contains("timeline 2");
        assertThat(rowsIn(target)).endsWith("3");
    }

    private static boolean isTrue(Statement sql, String query) throws Exception {
        try (ResultSet row = sql.executeQuery(query)) {
            return row.next() && row.getBoolean(1);
        }
    }
}
