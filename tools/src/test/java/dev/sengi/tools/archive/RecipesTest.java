package dev.sengi.tools.archive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs each command of the manual's recipes, and compares what it prints, apart from the times. */
class RecipesTest {
    private static final Pattern COMMAND = Pattern.compile("(?m)^\\$ (.*)\n((?:(?!\\$ |```).*\n)*)");
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|\\S+");

    @TempDir
    Path directory;

    private String timeInManual = "";
    private Instant timeInRun = Instant.EPOCH;

    @Test
    void theDiskDiedAndUndoThatDelete() throws IOException {
        List<MatchResult> commands = COMMAND.matcher(Files.readString(Path.of("../docs/archive.md")))
                .results()
                .toList();
        assertThat(commands).hasSizeGreaterThan(10);
        for (MatchResult command : commands) {
            List<String> words = WORD.matcher(command.group(1))
                    .results()
                    .map(word -> word.group(1) != null ? word.group(1) : word.group())
                    .toList();
            switch (words.get(0)) {
                case "rm" -> delete(directory.resolve(words.get(2)));
                case "date" -> {
                    timeInManual = command.group(2).strip();
                    timeInRun = Instant.now().truncatedTo(ChronoUnit.MICROS);
                }
                default ->
                    assertThat(withoutTimes(sengi(words)))
                            .as(command.group(1))
                            .isEqualTo(withoutTimes(command.group(2)));
            }
        }
    }

    private String sengi(List<String> words) throws IOException {
        assertThat(words.get(0)).isEqualTo("./sengi");
        String redirection = words.get(words.size() - 2);
        boolean redirected = redirection.matches("[<>]");
        List<Object> arguments = new ArrayList<>(List.of(words.get(1)));
        for (String word : words.subList(2, words.size() - (redirected ? 2 : 0)))
            arguments.add(
                    word.matches("archive|\\w+\\.db")
                            ? directory.resolve(word)
                            : word.equals(timeInManual) ? timeInRun : word);
        Path file = directory.resolve(redirected ? words.get(words.size() - 1) : "none");
        byte[] input = redirection.equals("<") ? Files.readAllBytes(file) : new byte[0];
        String printed = Cli.runWithInput(input, arguments.toArray()).succeeded();
        if (!redirection.equals(">")) return printed.replace(directory + "/", "");
        Files.writeString(file, printed);
        return "";
    }

    private static String withoutTimes(String text) {
        return text.replaceAll("[0-9-]{10}T[0-9:.]+Z", "TIME").replaceAll(" +", " ");
    }

    private static void delete(Path database) throws IOException {
        try (Stream<Path> files = Files.list(database)) {
            for (Path file : files.toList()) Files.delete(file);
        }
        Files.delete(database);
    }
}
