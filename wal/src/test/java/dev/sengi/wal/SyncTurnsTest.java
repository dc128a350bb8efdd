package dev.sengi.wal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SyncTurnsTest {
    private SyncTurns turns = new SyncTurns(Duration.ofDays(1));

    /** Returns once the follower sleeps. Its result is whether it must lead. */
    private FutureTask<Boolean> follow(long lsn) {
        return follow(lsn, Thread::new);
    }

    private FutureTask<Boolean> follow(long lsn, ThreadFactory threads) {
        FutureTask<Boolean> leads = new FutureTask<>(() -> turns.awaitTurn(lsn));
        Thread thread = threads.newThread(leads);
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
    @Tag("virtual-threads")
    void aVirtualThreadWithNoCarrierHoldsUpNobody() throws Exception {
        assumeTrue(Runtime.version().feature() >= 21, "virtual threads need Java 21");
        Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
        ThreadFactory virtual = (ThreadFactory)
                Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
        turns = new SyncTurns(Duration.ofMillis(1));
        assertThat(turns.awaitTurn(10)).isTrue();
        FutureTask<Boolean> starved = follow(20, virtual);
        FutureTask<Boolean> behind = follow(20);
        int carriers = Runtime.getRuntime().availableProcessors();
        CountDownLatch spinning = new CountDownLatch(carriers);
        for (int i = 0; i < carriers; i++) {
            virtual.newThread(() -> {
                        spinning.countDown();
                        while (!behind.isDone()) Thread.onSpinWait();
                    })
                    .start();
        }
        spinning.await();
        turns.endTurn(10);
        assertThat(behind.get()).isTrue();
        turns.endTurn(20);
        assertThat(starved.get()).isFalse();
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

    @Test
    void endingATurnAllocatesNothingAndSoCannotFailWhenTheHeapIsFull() throws Exception {
        ThreadMXBean counter = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        // The first rounds also link the code.
        for (long lsn = 10; lsn < 100; lsn += 10) {
            assertThat(turns.awaitTurn(lsn)).isTrue();
            List<FutureTask<Boolean>> covered = List.of(follow(lsn), follow(lsn), follow(lsn));
            long before = counter.getCurrentThreadAllocatedBytes();
            turns.endTurn(lsn);
            least = Math.min(least, counter.getCurrentThreadAllocatedBytes() - before);
            for (FutureTask<Boolean> follower : covered)
                assertThat(follower.get()).isFalse();
        }
        assertThat(least).isZero();
    }

    @Test
    void aTurnThatHasToWaitForItsLockAllocatesNothingEither() throws Exception {
        ThreadMXBean counter = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Field field = SyncTurns.class.getDeclaredField("lock");
        field.setAccessible(true);
        long least = Long.MAX_VALUE;
        for (int round = 0; round < 5; round++) {
            assertThat(turns.awaitTurn(1)).isTrue();
            FutureTask<Long> allocated = new FutureTask<>(() -> {
                long before = counter.getCurrentThreadAllocatedBytes();
                turns.endTurn(0);
                return counter.getCurrentThreadAllocatedBytes() - before;
            });
            Thread leader = new Thread(allocated);
            synchronized (field.get(turns)) {
                leader.start();
                while (leader.getState() != Thread.State.BLOCKED && leader.isAlive()) Thread.onSpinWait();
                assertThat(allocated).as("waiting for a monitor").isNotDone();
            }
            least = Math.min(least, allocated.get());
        }
        assertThat(least).isZero();
    }
}
