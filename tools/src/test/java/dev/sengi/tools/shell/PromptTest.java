package dev.sengi.tools.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sengi.tools.cli.Cli;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Types at the shell through a real pseudo-terminal, which util-linux's {@code script} provides. */
@EnabledOnOs(OS.LINUX)
class PromptTest {
    private static final String CTRL_C = "\u0003";
    private static final String CTRL_P = "\u0010";
    private static final Duration PATIENCE = Duration.ofSeconds(40);

    @TempDir
    Path temp;

    private final StringBuilder unread = new StringBuilder();
    private Process process;
    private Reader screen;

    @BeforeEach
    void startShell() throws IOException {
        assumeTrue(Boolean.getBoolean("sengi.external") || Files.isExecutable(Path.of("/usr/bin/script")));
        String command = Cli.process(List.of(), "sql", temp.resolve("db")).command().stream()
                .map(word -> "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" "));
        ProcessBuilder builder =
                new ProcessBuilder("script", "-qec", "stty rows 50 cols 200; exec " + command, "/dev/null");
        builder.environment()
                .putAll(Map.of(
                        "TERM",
                        "xterm",
                        "SHELL",
                        "/bin/sh",
                        "SENGI_HISTORY",
                        temp.resolve("history").toString()));
        process = builder.redirectErrorStream(true).start();
        screen = new InputStreamReader(process.getInputStream(), StandardCharsets.UTF_8);
        await("sengi=>");
    }

    @AfterEach
    void endShell() {
        if (process == null) return;
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
    }

    @Test
    void editsCompletesRecallsAndCancels() throws Exception {
        enter("create table zebras (\r  name text unique);\r", "CREATE TABLE", "sengi=>");
        enter("insert into zeb\tvalues (E'é!!\\\\');\r", "INSERT 0 1", "sengi=>");
        enter(CTRL_P + "\r", "Key (name)=(é!!\\) already exists", "sengi=>");
        enter("drop table zebras", "zebras");
        enter(CTRL_C, "sengi=>");
        enter("begin;\r", "sengi=*>");
        enter("selec;\r", "ERROR 42601", "sengi=!>");
        enter("rollback;\r", "sengi=>");
        enter("select 'started' || i from generate_series(1, 2000000000) i;\r", "started1");
        enter(CTRL_C, "ERROR 57014", "sengi=>");
        enter(
                "select 1; select count(*) from generate_series(1, 9000000000000000000); drop table zebras;\r",
                "(1 row)");
        enter(CTRL_C, "ERROR 57014", "sengi=>");
        enter("\\d zebras\r", "zebras_name_key", "sengi=>");
        enter("select unfinished\r\\q\r");
        assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
        assertThat(process.exitValue()).isZero();
        assertThat(temp.resolve("history")).content().contains("insert into zebras");
    }

    private void enter(String keys, String... expected) throws IOException {
        process.getOutputStream().write(keys.getBytes(StandardCharsets.UTF_8));
        process.getOutputStream().flush();
        for (String text : expected) await(text);
    }

    /** Reads the screen up to the end of that text. */
    private void await(String text) throws IOException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        char[] chunk = new char[8192];
        while (unread.indexOf(text) < 0) {
            if (System.nanoTime() - deadline > 0)
                throw new AssertionError("\"" + text + "\" never came after: " + unread);
            if (screen.ready()) unread.append(chunk, 0, screen.read(chunk));
            else LockSupport.parkNanos(2_000_000);
        }
        unread.delete(0, unread.indexOf(text) + text.length());
    }
}
