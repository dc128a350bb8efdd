package dev.sengi.tools.inspect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.inspect.Inspection;
import dev.sengi.inspect.PageReader;
import dev.sengi.inspect.PageView;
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
        try (Inspection inspection = Inspection.of(specimen.directory());
                PageReader pages =
                        new PageReader(inspection, inspection.find("numbers").orElseThrow(), false)) {
            int last = pages.pageCount() - 1;
            assertThat(pages.read(last).kind()).isEqualTo(PageView.Kind.HEAP);
            specimen.cut("numbers", PageHeader.PAGE_BYTES + 100);
            assertThat(pages.read(0).kind()).isEqualTo(PageView.Kind.HEAP);
            assertThat(pages.read(last).kind()).isEqualTo(PageView.Kind.ABSENT);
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
