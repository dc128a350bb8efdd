package dev.sengi.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.Database;
import dev.sengi.Sengi;
import dev.sengi.Table;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What databases take from their process, whose limits a shell sets. */
@EnabledOnOs(OS.LINUX)
class HostResourcesTest {
    @TempDir
    Path directory;

    private void run(String program, String limit, String... flags) throws Exception {
        List<String> command = new ArrayList<>(List.of("sh", "-c", "ulimit " + limit + " && exec \"$@\"", "sh"));
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Xmx64m"));
        command.addAll(List.of(flags));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Guest.class.getName(), program));
        command.add(directory.resolve("data").toString());
        Path output = directory.resolve("output");
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile());
        builder.environment().put("MALLOC_ARENA_MAX", "1"); // Else each thread takes address space for an arena.
        Process process = builder.start();
        try {
            assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("ended in time").isTrue();
            assertThat(process.exitValue()).as(Files.readString(output)).isZero();
        } finally {
            process.destroyForcibly();
        }
    }

    @Test
    void commitsThatDidNotWaitOutliveAnExitWithoutClosing() throws Exception {
        run("exit", "-n 256");
        try (Database db = Sengi.open(directory.resolve("data"))) {
            Table<Guest.Entry> entries = Guest.entries(db, "entries");
            long count = db.transact(tx -> tx.scan(entries).count());
            assertThat(count).isEqualTo(101);
        }
    }

    @Test
    void farMoreFilesThanDescriptorsAreWrittenAndRecovered() throws Exception {
        run("write-tables", "-n 256");
        run("read-tables", "-n 256");
    }

    @Test
    void whenTheProgramHasTakenEveryDescriptorTheDatabaseMakesDoWithItsOwn() throws Exception {
        run("no-descriptor", "-n 256");
    }

    @Test
    void idleDatabasesShareOneThreadAndClosingGivesEverythingBack() throws Exception {
        run("idle", "-n 256");
    }

    @Test
    void poolsTogetherLeaveMostDirectMemoryToTheProgram() throws Exception {
        run("pools", "-n 256", "-XX:MaxDirectMemorySize=16m");
    }

    @Test
    void anOpeningThatCannotStartAThreadLeavesNothingBehind() throws Exception {
        run("no-thread", "-v " + (3 << 20), "-Xss256m", "-XX:CompressedClassSpaceSize=64m");
    }
}
