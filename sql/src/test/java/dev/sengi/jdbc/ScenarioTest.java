package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Plays each case of the scenario files; {@code -Dsengi.scenario=TEXT} picks those with that in their file or title. */
class ScenarioTest {
    @TestFactory
    Stream<DynamicTest> eachStepGivesPostgresAnswer() throws Exception {
        String filter = System.getProperty("sengi.scenario", "");
        List<Scenario> cases = new ArrayList<>();
        try (Stream<Path> files =
                Files.list(Path.of(getClass().getResource("/scenarios").toURI()))) {
            for (Path file : files.sorted().toList()) {
                if (file.toString().endsWith(".scenario")) cases.addAll(Scenario.read(file));
            }
        }
        cases.removeIf(scenario -> !scenario.toString().contains(filter));
        assertThat(cases).as("cases that match '%s'", filter).isNotEmpty();
        return cases.stream().map(scenario -> dynamicTest(scenario.toString(), () -> play(scenario)));
    }

    private static void play(Scenario scenario) throws Exception {
        try (ScenarioPlayer player = new ScenarioPlayer()) {
            for (Scenario.Step step : scenario.steps()) player.play(step);
            player.finish(scenario.toString());
        }
    }
}
