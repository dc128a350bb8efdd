package dev.sengi.tools.torture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.engine.Engine;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import dev.sengi.sql.SqlSession;
import dev.sengi.tools.cli.Cli;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ArchiveTortureTest {
    @Test
    @Timeout(300)
    void aShortRunPassesAndMeetsEveryKindOfTrouble() {
        assertThat(Cli.run("torture", "--mode", "archive", "--seed", 1, "--jobs", 1, "--crashes", 60)
                        .succeeded())
                .contains(
                        "restores checked",
                        "failed requests",
                        "damaged objects",
                        "writers fenced",
                        "followers promoted",
                        "nothing was lost");
    }

    @Test
    void theModelNoticesAWrongRowAndALostCommit() {
        CommitTree commits = new CommitTree(new SplittableRandom(1));
        StoreOptions options = new StoreOptions(true, false, 1 << 20, 16 << 10, 1 << 20, true, false);
        try (Store store = Engine.open(new SimulatedDisk(1), options);
                SqlSession session = new SqlSession(store)) {
            CommitTree.Commit first = commits.createTables(session);
            CommitTree.Commit second = commits.commitDurably(session, first);
            assertThat(commits.identify(session)).isSameAs(second);
            session.execute("insert into items values (1, 1, 'stray')");
            assertThatThrownBy(() -> commits.identify(session)).hasMessageContaining("items differs");

            RestoreChecker restores = new RestoreChecker(commits, options, new SplittableRandom(1), new Tally());
            restores.noteIncluded(second);
            assertThatThrownBy(() -> restores.requireNoEarlier(first, "a restore"))
                    .hasMessageContaining("had confirmed");
        }
    }
}
