package dev.sengi.tools.torture;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.tools.cli.Cli;
import dev.sengi.tools.cli.ExitStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.LongFunction;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TortureTest {
    @TempDir
    Path directory;

    private final Logger engineLog = Logger.getLogger("dev.sengi");
    private final Level usualLevel = engineLog.getLevel();

    @BeforeEach
    void silenceWarningsOfIntendedFaults() {
        engineLog.setLevel(Level.SEVERE);
    }

    @AfterEach
    void restoreWarnings() {
        engineLog.setLevel(usualLevel);
    }

    @Test
    void aShortSimulatedRunLosesNothing() {
        assertThat(Cli.run("torture", "--seed", 1, "--crashes", 300, "--jobs", 2)
                        .succeeded())
                .contains("seed 1,", "Passed:")
                .containsPattern("[1-9][0-9]*  crashes during recovery")
                .containsPattern("[1-9][0-9]*  shortages that passed")
                .containsPattern("[1-9][0-9]*  tries to reopen")
                .containsPattern("[1-9][0-9]*  pauses")
                .containsPattern("[1-9][0-9]*  reads checked");
    }

    @Test
    void aFewKillsLoseNothingAndLeaveNothing() {
        assertThat(Cli.run("torture", "--mode", "kill", "--seed", 1, "--crashes", 3, "--jobs", 1, directory)
                        .succeeded())
                .containsPattern("[3-9]  kills");
        assertThat(directory).isEmptyDirectory();
    }

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2, 3})
    void aDiskThatIgnoresSyncsFailsTheRunTheSameWayEachTime(long seed) throws InterruptedException {
        Rig.Failure failure = runIgnoringSyncs(seed, directory);
        Rig.Failure replay = runIgnoringSyncs(seed, null);
        assertThat(failure.seed()).isEqualTo(seed);
        assertThat(replay.round()).isEqualTo(failure.round());
        assertThat(replay.cause()).hasSameClassAs(failure.cause());
        assertThat(failure.evidence()).contains(directory);
    }

    private static Rig.Failure runIgnoringSyncs(long firstSeed, Path evidence) throws InterruptedException {
        Tally tally = new Tally();
        LongFunction<Life> lives = seed -> {
            SimulatedDisk disk = new SimulatedDisk(seed);
            disk.ignoreSyncs(true);
            return new SimulatedLife(seed, disk, tally, evidence);
        };
        return new Rig(firstSeed, lives, tally, () -> tally.crashes() >= 100)
                .run(1, () -> {})
                .orElseThrow();
    }

    @Test
    void aSeedOnOneThreadReplaysExactly() {
        assertThat(tallyOf(5)).isEqualTo(tallyOf(5)).isNotEqualTo(tallyOf(6));
    }

    private static List<String> tallyOf(long seed) {
        Tally tally = new Tally();
        SimulatedLife life = new SimulatedLife(seed, new SimulatedDisk(seed), tally, null);
        for (int round = 0; round < 20; round++) {
            life.round(round);
        }
        life.end();
        return tally.lines(false);
    }

    @Test
    void wrongCallsAreRefusedBeforeAnythingIsTouched() throws IOException {
        Path file = Files.writeString(directory.resolve("precious"), "data");
        assertThat(Cli.run("torture", directory).failed(ExitStatus.WRONG_CALL)).contains("not an empty directory");
        assertThat(Cli.run("torture", file).failed(ExitStatus.WRONG_CALL)).contains("not an empty directory");
        assertThat(Cli.run("torture", "--duration", "soon").failed(ExitStatus.WRONG_CALL))
                .contains("30s");
        assertThat(Cli.run("torture", "--jobs", 0).failed(ExitStatus.WRONG_CALL))
                .contains("--jobs");
        assertThat(Cli.run("torture", "--crashes", 0).failed(ExitStatus.WRONG_CALL))
                .contains("--crashes");
        assertThat(directory.toFile().list()).containsExactly("precious");
    }
}
