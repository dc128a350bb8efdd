package dev.sengi.tools.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.cli.Cli;
import dev.sengi.tools.inspect.Specimen;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    @TempDir
    Path directory;

    private Path report(Specimen database, int status, Object... options) {
        Path html = directory.resolve("report.html");
        Cli.Result result =
                Cli.run(Stream.concat(Stream.of("report", database.directory(), "-o", html), Stream.of(options))
                        .toArray());
        assertThat(result.status()).as("%s", result).isEqualTo(status);
        return html;
    }

    @Test
    void needsNothingFromElsewhereAndKeepsNamesAsText() throws IOException {
        Specimen database = Specimen.of(directory.resolve("db"), "create table \"</script><b>\" (\"<i>\" text);");
        assertThat(Files.readString(report(database, 0)))
                .contains("default-src 'none'")
                .doesNotContain("<b>", "<i>", "://", " src=");
    }

    @Test
    @EnabledIfSystemProperty(named = "sengi.external", matches = "true")
    void aBrowserOpensPagesIntoSlotsAndChains() throws Exception {
        Specimen database = Specimen.of(directory.resolve("db"), Specimen.PETS + Specimen.NUMBERS)
                .flip("numbers", 8192 + 500);
        assertThat(Browser.run(report(database, 1), """
                say(document.body.innerText);
                await clickFirstPage('pets');
                await clickFirstPage('numbers_pkey');
                await after(() => [...panel.querySelectorAll('td a')][0].click());
                await after(() => [...panel.querySelectorAll('td a')][2].click());
                say('chosen: ' + panel.querySelector('.chosen').innerText);
                await after(() => mapOf('numbers').dispatchEvent(new KeyboardEvent('keydown', {key: 'ArrowRight'})));
                const pixel = (x, y) => mapOf('numbers').getContext('2d').getImageData(x, y, 1, 1).data.join();
                say('whole ' + pixel(10, 15) + ' damaged ' + pixel(34, 15));
                """))
                .containsSubsequence(
                        "3 tables · 4 indexes",
                        "Damage: 1 page",
                        "3 live rows · 3 dead",
                        "1,500 entries · 2 levels",
                        "pets, page 0",
                        "slot 0 dead → slot 3 live",
                        "'Esc\\x1b</script>'",
                        "numbers_pkey, page 0",
                        "the lowest",
                        "numbers_pkey, page 1",
                        "numbers, page 0",
                        "chosen: 2\tlive",
                        "numbers, page 1",
                        "Damaged: it stores checksum",
                        "whole 42,147,129,255 damaged 201,38,75,255");
    }

    @Test
    @EnabledIfSystemProperty(named = "sengi.external", matches = "true")
    void aMillionRowsMakeASmallFileAndFewElements() throws Exception {
        Specimen database = Specimen.of(directory.resolve("db"), """
                create table many (n integer primary key, label text);
                insert into many select g, 'n' || g from generate_series(1, 1000000) g;
                """);
        Path html = report(database, 0);
        assertThat(Files.size(html)).isLessThan(4 << 20);
        assertThat(Browser.run(html, """
                say(document.body.innerText);
                say('few elements: ' + (document.querySelectorAll('*').length < 1000));
                await after(() => location.hash = database.files[0].id + '/4000');
                """))
                .containsSubsequence(
                        "1,000,000 live rows",
                        "1,000,000 entries",
                        "few elements: true",
                        "many, page 4000",
                        "Values are left out",
                        "0\tlive");
    }
}
