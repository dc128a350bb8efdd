package dev.sengi.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ScarceMemoryTest {
    @TempDir
    Path directory;

    @Test
    void readsGoOnWhenTheKeyCacheCannotGrow() throws Exception {
        assertThat(Child.outcome(Child.start("heap", directory))).isEqualTo(MemoryHog.ROWS + " found");
    }

    @Test
    void aWriteThatFindsNoMemoryForThePoolCanBeTriedAgain() throws Exception {
        assertThat(Child.outcome(Child.start("off-heap", directory))).isEqualTo("refused, then written");
    }
}
