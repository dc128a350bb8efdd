package dev.sengi.tools.torture;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.cli.Cli;
import dev.sengi.tools.cli.ExitStatus;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SerialTortureTest {
    /** Seed 4 runs on several threads. In 18 a key is taken whose last holder, still running, has deleted its own row. */
    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {3, 4, 18})
    void aShortRunShowsNoCycle(long seed) {
        assertThat(Cli.run("torture", "--mode", "serializable", "--seed", seed, "--transactions", 2500, "--jobs", 1)
                        .succeeded())
                .contains("Passed:", "no cycle")
                .containsPattern("[1-9][0-9,]*  of them deferrable")
                .containsPattern("[1-9][0-9,]*  serialization failures")
                .containsPattern("[1-9][0-9,]*  rollbacks to a savepoint")
                .containsPattern("[1-9][0-9,]*  pauses")
                .containsPattern("[1-9][0-9,]*  dependencies checked");
    }

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2, 4})
    void repeatableReadFailsWithACycle(long seed) throws InterruptedException {
        SerialTally tally = new SerialTally();
        Rig rig = new Rig(
                seed,
                each -> new SerialLife(each, "repeatable read", tally),
                new Tally(),
                () -> tally.get(SerialTally.Figure.COMMITTED) > 20_000);
        assertThat(rig.run(1, () -> {}).orElseThrow().cause()).hasMessageContainingAll("form a cycle", "rw of row");
    }

    @Test
    void aSeedOnOneThreadReplaysExactly() throws InterruptedException {
        assertThat(tallyOf(5)).isEqualTo(tallyOf(5)).isNotEqualTo(tallyOf(6));
    }

    private static List<String> tallyOf(long seed) throws InterruptedException {
        SerialTally tally = new SerialTally();
        SerialLife life = new SerialLife(seed, "serializable", tally);
        for (int round = 0; round < 4; round++) life.round(round);
        life.end();
        return tally.lines();
    }

    @Test
    void optionsOfAnotherModeAreRefused() {
        assertThat(Cli.run("torture", "--transactions", 5).failed(ExitStatus.WRONG_CALL))
                .contains("--mode serializable");
        assertThat(Cli.run("torture", "--mode", "serializable", "--crashes", 5).failed(ExitStatus.WRONG_CALL))
                .contains("Leave out --crashes");
        assertThat(Cli.run("torture", "--mode", "serializable", "--transactions", 0)
                        .failed(ExitStatus.WRONG_CALL))
                .contains("at least 1");
    }
}
