package dev.sengi.tools.inspect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.page.PageHeader;
import dev.sengi.tools.cli.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PageReadingTest {
    @TempDir
    Path directory;

    @Test
    void aFileThatIsCutWhileItIsReadEndsThere() throws IOException {
        Specimen specimen = Specimen.of(directory.resolve("db"), Specimen.NUMBERS);
        String name = specimen.file("numbers").getFileName().toString();
        try (StoredPages pages = new StoredPages(specimen.directory(), name)) {
            int last = pages.count() - 1;
            assertThat(pages.read(last)).hasSize(PageHeader.PAGE_BYTES);
            specimen.cut("numbers", PageHeader.PAGE_BYTES + 100);
            assertThat(pages.read(0)).hasSize(PageHeader.PAGE_BYTES);
            assertThat(pages.read(last)).isNull();
        }
    }

    /** From JDK 24 on, loading it makes the JVM warn of its use of {@code Unsafe}. */
    @Test
    void showingAPageLoadsNoChronicleAndWarnsOfNothing() throws IOException {
        Specimen specimen = Specimen.of(directory.resolve("db"), Specimen.PETS);
        Process process = Cli.process(List.of("-verbose:class"), "page", specimen.directory(), "pets", 0)
                .redirectErrorStream(true)
                .start();
        List<String> output = new String(process.getInputStream().readAllBytes(), UTF_8)
                .lines()
                .toList();
        assertThat(process.onExit().join().exitValue()).isZero();
        assertThat(output).anyMatch(line -> line.contains(PageReader.class.getName()));
        assertThat(output.stream().filter(line -> line.contains("net.openhft") || line.startsWith("WARNING")))
                .isEmpty();
    }
}
