package dev.sengi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.TroubledDisk.Moment;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.wal.Segments;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class SegmentsAheadTest {
    private static final int SEGMENT_BYTES = 16 << 10;

    /** Repeated, since a lock that lets its holder barge in again sometimes hands over all the same. */
    @RepeatedTest(10)
    void whoeverWaitsForASegmentGoesBeforeTheNextOneThatIsMadeAhead() throws Exception {
        TroubledDisk disk = new TroubledDisk(new SimulatedDisk(1));
        Segments segments = new Segments(disk, SEGMENT_BYTES);
        FutureTask<Boolean> commit = new FutureTask<>(() -> {
            segments.prepare(0, 0);
            return true;
        });
        Thread committer = new Thread(commit);
        List<Thread> makers = new CopyOnWriteArrayList<>();
        disk.setTrouble((moment, name) -> {
            if (moment != Moment.AFTER_RENAME) return;
            makers.add(Thread.currentThread());
            if (makers.size() > 1) return;
            committer.start();
            DatabaseCase.until(() -> committer.getState() == Thread.State.WAITING);
        });

        segments.prepare(10L * SEGMENT_BYTES, 20L * SEGMENT_BYTES);

        assertThat(commit.get()).isTrue();
        assertThat(makers.get(1)).isSameAs(committer);
    }
}
