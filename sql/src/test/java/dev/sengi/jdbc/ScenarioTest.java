package dev.sengi.jdbc;

import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Plays each case of the scenario files; {@code -Dsengi.scenario=TEXT} picks those with that in their file or title. */
class ScenarioTest {
    @TestFactory
    Stream<DynamicTest> eachStepGivesPostgresAnswer() throws Exception {
        List<Scenario> cases =
                Scenario.readAll(Path.of(getClass().getResource("/scenarios").toURI()));
        return cases.stream()
                .map(scenario -> dynamicTest(
                        scenario.toString(), () -> ScenarioPlayer.play(scenario, ScenarioPlayer::embedded)));
    }
}
