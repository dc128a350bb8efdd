package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** One case of a scenario file. The README beside those files gives the format. */
public record Scenario(String file, String title, List<Step> steps) {
    static final String REOPEN = "!reopen";

    /** A statement with the name of its connection, or {@link #REOPEN}; and the answer recorded under it. */
    public record Step(String place, String text, List<String> answer) {
        String client() {
            return text.substring(0, 1);
        }

        String sql() {
            return text.substring("a> ".length());
        }

        @Override
        public String toString() {
            return place + ": " + text;
        }
    }

    /** The cases of a directory's files; {@code -Dsengi.scenario=TEXT} picks those with that in their file or title. */
    public static List<Scenario> readAll(Path directory) throws IOException {
        String filter = System.getProperty("sengi.scenario", "");
        List<Scenario> cases = new ArrayList<>();
        try (Stream<Path> files = Files.list(directory)) {
            for (Path file : files.sorted().toList()) {
                if (file.toString().endsWith(".scenario")) cases.addAll(read(file));
            }
        }
        cases.removeIf(scenario -> !scenario.toString().contains(filter));
        assertThat(cases).as("cases that match '%s'", filter).isNotEmpty();
        return cases;
    }

    private static List<Scenario> read(Path path) throws IOException {
        String file = path.getFileName().toString();
        List<Scenario> cases = new ArrayList<>();
        List<Step> steps = null;
        int number = 0;
        for (String line : Files.readAllLines(path)) {
            String place = file + ":" + ++number;
            if (line.startsWith("== ")) {
                steps = new ArrayList<>();
                cases.add(new Scenario(file, line.substring(3), steps));
            } else if (steps != null && (line.equals(REOPEN) || line.matches("(?s)[a-z]> .+"))) {
                steps.add(new Step(place, line, new ArrayList<>()));
            } else if (steps != null && !steps.isEmpty() && line.startsWith("  ")) {
                steps.get(steps.size() - 1).answer().add(line.substring(2));
            } else if (!line.isEmpty() && !line.startsWith("#")) {
                throw new IOException(place + ": expected a title, a comment, a step or an answer");
            }
        }
        return cases;
    }

    @Override
    public String toString() {
        return file + ": " + title;
    }
}
