package dev.sengi.tools.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.cli.Cli;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What only a process of its own can show. */
@Timeout(120)
class ImportProcessTest extends TransferTest {
    private static final int RECORDS = 10_000;
    private static final String CSV = IntStream.range(0, RECORDS)
            .mapToObj(n -> "%06d,\"Zoë\n%s\"\n".formatted(n * 7919 % RECORDS, "x".repeat(800)))
            .collect(Collectors.joining("", "code,name\n", ""));

    /** With so small a heap the pool overflows, and uncommitted pages reach the table's file. */
    private Process startImport() throws IOException {
        return Cli.process(
                        List.of("-Xmx24m", "-XX:MaxDirectMemorySize=24m"), "import", db, "t", "-", "--unique", "code")
                .redirectError(Redirect.INHERIT)
                .start();
    }

    private static void kill(Process process) {
        process.destroyForcibly().onExit().join();
    }

    @Test
    void killedHalfwayItLeavesNothingAndCanBeRunAgain() throws IOException {
        Process process = startImport();
        try {
            // The pipe holds far less than this, so once it is written most of it has been stored.
            process.getOutputStream().write(CSV.getBytes(UTF_8));
            process.getOutputStream().flush();
        } finally {
            process.toHandle().destroyForcibly(); // Unlike Process's own, this does not close the input first.
            kill(process);
        }
        assertThat(Cli.run("export", db, "t").failed(2)).startsWith("There is no table");
        importText("t", CSV, "--unique", "code").succeeded();
        assertThat(export("t")).isEqualTo(CSV);
    }

    @ParameterizedTest(name = "{0} ms after the input ends")
    @ValueSource(ints = {0, 25, 80})
    void killedAroundItsCommitItLeavesAllOrNothing(int millis) throws Exception {
        Process process = startImport();
        try {
            try (OutputStream in = process.getOutputStream()) {
                in.write(CSV.getBytes(UTF_8));
            }
            process.waitFor(millis, TimeUnit.MILLISECONDS);
        } finally {
            kill(process);
        }
        Cli.Result export = Cli.run("export", db, "t");
        if (export.status() == 0 || process.exitValue() == 0)
            assertThat(export.out()).isEqualTo(CSV);
        else assertThat(export.failed(2)).startsWith("There is no table");
    }

    @Test
    void outputIsUtf8UnderAnyLocaleAndAClosedPipeEndsItQuietly() throws IOException {
        importText("t", CSV).succeeded();
        ProcessBuilder builder = Cli.process(List.of(), "export", db, "t");
        builder.environment().put("LC_ALL", "C");
        Process process = builder.start();
        try {
            assertThat(new String(process.getInputStream().readNBytes(22), UTF_8))
                    .isEqualTo("code,name\n000000,\"Zoë");
            process.getInputStream().close();
            assertThat(process.getErrorStream().readAllBytes()).asString(UTF_8).isEmpty();
            assertThat(process.onExit().join().exitValue()).isZero();
        } finally {
            kill(process);
        }
    }
}
