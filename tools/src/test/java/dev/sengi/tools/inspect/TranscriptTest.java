package dev.sengi.tools.inspect;

import static dev.sengi.tools.inspect.Specimen.offsetOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Pins the commands' output: runs each {@code $ sengi} line of a file's console blocks, and compares what it prints
 * with the lines that follow. With {@code -Dsengi.record=true} it rewrites those lines instead, for review in a diff.
 */
class TranscriptTest {
    private static final Path TRANSCRIPTS = Path.of("src/test/resources/dev/sengi/tools/inspect");
    private static final Pattern COMMAND = Pattern.compile("(?m)^\\$ sengi (.*)\n(?:(?!\\$ |```).*\n)*");
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|\\S+");
    private static final String LATER = """
            begin; savepoint s; update pets set weight = 32 where name = 'Rex'; commit;
            create table toys (name text);
            insert into toys values ('ball');
            begin; delete from pets where name = 'Rex';
            """;

    @TempDir
    Path directory;

    @Test
    void wholeDatabase() throws IOException {
        Specimen.of(directory.resolve("pets.db"), Specimen.PETS);
        Specimen.of(directory.resolve("numbers.db"), Specimen.NUMBERS);
        replay(TRANSCRIPTS.resolve("whole.txt"));
    }

    @Test
    void crashedDatabase() throws IOException {
        Specimen crashed = Specimen.crashed(directory.resolve("crashed.db"), Specimen.PETS, LATER);
        crashed.copyTo(directory.resolve("torn.db")).flip("pets", 8000);
        crashed.copyTo(directory.resolve("badlog.db")).damageLog();
        replay(TRANSCRIPTS.resolve("crashed.txt"));
    }

    @Test
    void damagedDatabase() throws IOException {
        Specimen pets = Specimen.of(directory.resolve("pets.db"), Specimen.PETS);
        pets.copyTo(directory.resolve("flipped.db")).flip("owners", 8191);
        pets.copyTo(directory.resolve("wild.db"))
                .forge("pets", 0, page -> page.putChar(offsetOf(page, "slot 2"), (char) 60_000))
                .forge("owners_pkey", 0, page -> page.putChar(offsetOf(page, "entry 1 body"), (char) 60_000));
        pets.copyTo(directory.resolve("nocatalog.db")).flip("1.pages", 8000);
        Files.delete(pets.copyTo(directory.resolve("nocontrol.db")).file("control"));
        pets.copyTo(directory.resolve("newer.db")).flip("control", 10);
        Specimen.of(directory.resolve("short.db"), Specimen.NUMBERS).cut("numbers", 7 * 8192 + 100);
        replay(TRANSCRIPTS.resolve("damaged.txt"));
    }

    @Test
    void theManual() throws IOException {
        replay(Path.of("../docs/inspecting.md"));
    }

    private void replay(Path transcript) throws IOException {
        String expected = Files.readString(transcript);
        assertThat(expected).containsPattern(COMMAND);
        String actual =
                COMMAND.matcher(expected).replaceAll(command -> Matcher.quoteReplacement(run(command.group(1))));
        if (Boolean.getBoolean("sengi.record")) Files.writeString(transcript, actual);
        else assertThat(actual).isEqualTo(expected);
    }

    private String run(String line) {
        Cli.Result result = Cli.run(WORD.matcher(line)
                .results()
                .map(word -> word.group(1) != null ? word.group(1) : word.group())
                .map(word -> word.matches("[\\w./]+\\.(db|pages|html)") ? directory.resolve(word) : word)
                .toArray());
        return "$ sengi " + line + "\n"
                + (result.out() + result.err()).replace(directory + "/", "")
                + (result.status() == 0 ? "" : "[exit " + result.status() + "]\n");
    }
}
