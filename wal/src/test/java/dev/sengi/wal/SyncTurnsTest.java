package dev.sengi.wal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SyncTurnsTest {
    private final SyncTurns turns = new SyncTurns();

    /** Returns once the follower sleeps. Its result is whether it must lead. */
    private FutureTask<Boolean> follow(long lsn) {
        FutureTask<Boolean> leads = new FutureTask<>(() -> turns.awaitTurn(lsn));
        Thread thread = new Thread(leads);
        thread.setDaemon(true);
        thread.start();
        while (LockSupport.getBlocker(thread) != turns && !leads.isDone()) Thread.onSpinWait();
        assertThat(leads).isNotDone();
        return leads;
    }

    @Test
    void aSyncReleasesThoseItCoveredAndTheFirstOfTheOthersLeads() throws Exception {
        assertThat(turns.awaitTurn(10)).isTrue();
        FutureTask<Boolean> first = follow(30);
        FutureTask<Boolean> covered = follow(20);
        FutureTask<Boolean> second = follow(21);
        turns.endTurn(20);
        assertThat(covered.get()).isFalse();
        assertThat(first.get()).isTrue();
        assertThat(second).isNotDone();
        turns.endTurn(30);
        assertThat(second.get()).isFalse();
        assertThat(turns.awaitTurn(30)).isFalse();
        assertThat(turns.awaitTurn(31)).isTrue();
    }

    @Test
    void afterAFailedSyncEachFollowerGetsATurnToFindThatOut() throws Exception {
        assertThat(turns.awaitTurn(10)).isTrue();
        FutureTask<Boolean> first = follow(10);
        FutureTask<Boolean> second = follow(10);
        turns.endTurn(0);
        assertThat(first.get()).isTrue();
        turns.endTurn(0);
        assertThat(second.get()).isTrue();
    }
}
