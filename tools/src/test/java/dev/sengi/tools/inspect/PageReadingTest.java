package dev.sengi.tools.inspect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.page.PageHeader;
import dev.sengi.tools.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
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

    @Test
    void showingAPageInHexWritesNoFileAndWarnsOfNothing() throws IOException {
        Specimen specimen = Specimen.of(directory.resolve("db"), Specimen.PETS);
        Path temporary = Files.createDirectory(directory.resolve("tmp"));
        Process process = Cli.process(
                        List.of("-Djava.io.tmpdir=" + temporary), "page", specimen.directory(), "owners", 0, "--hex")
                .start();
        assertThat(new String(process.getInputStream().readAllBytes(), UTF_8)).contains("5a 6f c3 ab", "'Zoë'");
        assertThat(process.getErrorStream()).isEmpty();
        assertThat(process.onExit().join().exitValue()).isZero();
        assertThat(temporary).isEmptyDirectory();
    }
}
