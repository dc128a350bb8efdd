package dev.sengi.tools.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class ArgumentsTest {
    @TempDir
    Path directory;

    /** The last argument goes through printf, so that it may hold any bytes. */
    private String run(String locale, String last, Object... arguments) throws IOException {
        ProcessBuilder builder =
                Cli.process(List.of(), arguments).directory(directory.toFile()).redirectErrorStream(true);
        builder.command().addAll(0, List.of("sh", "-c", "exec \"$@\" \"$(printf \"$0\")\"", last));
        builder.environment().put("LC_ALL", locale);
        return new String(builder.start().getInputStream().readAllBytes(), UTF_8);
    }

    @Test
    void utf8IsReadUnderALocaleThatLacksIt() throws IOException {
        assertThat(run("C", "select 'Malm\\303\\266' as town", "sql", "db", "--format", "csv", "-c"))
                .isEqualTo("town\nMalmö\n");
    }

    @Test
    void otherBytesAreRefusedWithTheirPlace() throws IOException {
        assertThat(run("C.UTF-8", "select 'Malm\\366'", "sql", "db", "-c")).startsWith("sengi: Argument 4 ");
        assertThat(run("C", "Malm\\303\\266", "sql")).contains("Malmö", "LC_ALL=C.UTF-8");
        assertThat(directory).isEmptyDirectory();
    }
}
