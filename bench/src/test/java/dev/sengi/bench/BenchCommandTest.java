package dev.sengi.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BenchCommandTest {
    @TempDir
    Path directory;

    private final StringWriter output = new StringWriter();

    @Test
    void everyPartRunsWithEveryEmbeddedContender() throws Exception {
        int status = run("--all --rows 1000 --rounds 1 --seconds 0.01 --warmup 0 --jvm-flag=-XX:TieredStopAtLevel=1");

        assertThat(status).as(output.toString()).isZero();
        assertThat(Files.readString(directory.resolve("out/figures.csv")))
                .contains("Sengi API", "SQLite", "H2", "Derby", "LMDB", "RocksDB", "JE", "bare sync")
                .contains("Large: ", "Commit latency", "After a kill", "Clean open", "Allocated by a get")
                .contains(
                        "Online index",
                        "Space, queue",
                        "Hot row",
                        "Trigger",
                        "rolled back",
                        "Transfers",
                        "Archive: a follower",
                        "In memory",
                        "Order entry, 8 threads");
        assertThat(output.toString())
                .contains("beside / alone", "Sengi API / LMDB", "Sengi / bare sync", "large / usual");
        if (Boolean.getBoolean("sengi.external")) {
            assertThat(output.toString()).contains("pgbench tpcb-like, prepared, 8 clients");
        }
        var chart = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(directory.resolve("out/chart.svg").toFile());
        assertThat(chart.getElementsByTagName("polyline").getLength()).isEqualTo(8);
        assertThat(directory.resolve("data")).isEmptyDirectory();
    }

    @ParameterizedTest
    @CsvSource({
        "--rows 1500, multiple of 1000",
        "--rounds 0, at least 1",
        "--seconds NaN, --seconds must be",
        "-w gets, get-2",
        "--no-fork, needs one contender",
        "-c postgres, needs --postgres"
    })
    void aWrongCallSaysWhatIsRight(String arguments, String advice) {
        assertThat(run(arguments)).isEqualTo(2);
        assertThat(output.toString().lines().findFirst().orElseThrow()).contains(advice);
    }

    private int run(String arguments) {
        var all = new ArrayList<>(List.of(arguments.split(" ", -1)));
        all.addAll(List.of("--out=" + directory.resolve("out"), "--data=" + directory.resolve("data")));
        var writer = new PrintWriter(output, true);
        return BenchCommand.commandLine().setOut(writer).setErr(writer).execute(all.toArray(String[]::new));
    }
}
