package dev.sengi.bench.tpch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.bench.report.Results;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class ReportsCommandTest {
    @Test
    void sengiAnswersEveryQueryAsSqliteDoes(@TempDir Path directory) {
        StringWriter output = new StringWriter();
        int status = new CommandLine(new ReportsCommand())
                .setOut(new PrintWriter(output, true))
                .execute(
                        "--scale=0.01",
                        "--seconds=0",
                        "-c=sengi,sqlite",
                        "--data=" + directory.resolve("data"),
                        "--out=" + directory);

        assertThat(status).as(output.toString()).isZero();
        assertThat(output.toString()).contains(ReportTargets.MEAN, "SQLite / Sengi", "not-in");
        assertThat(directory.resolve("data")).isEmptyDirectory();
    }

    @Test
    void aWrongAnswerFailsTheRun() {
        Results results = new Results();
        new ReportTargets(Map.of(ReportEngine.SENGI, answer(1000.01), ReportEngine.H2, answer(1000)), results)
                .judge(List.of("q6"));

        assertThat(results.failures()).containsExactly("q6, Sengi against H2: row 1 is [1000.01] against [1000.0]");
    }

    private static Map<String, QueryOutcome> answer(double value) {
        return Map.of("q6", new QueryOutcome(List.of(List.of(value)), List.of(1.0), null));
    }
}
