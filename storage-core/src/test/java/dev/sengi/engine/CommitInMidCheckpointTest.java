package dev.sengi.engine;

import static dev.sengi.engine.Steps.column;
import static dev.sengi.engine.Steps.insert;
import static dev.sengi.schema.Isolation.READ_COMMITTED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.disk.Disk;
import dev.sengi.disk.DiskFile;
import dev.sengi.schema.DataType;
import dev.sengi.schema.TableDefinition;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A commit that is durable but not yet visible, for the whole of a checkpoint: too short a moment for the rig to hit. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CommitInMidCheckpointTest {
    private static final StoreOptions STEADY = new StoreOptions(true, false, 1 << 20, 1 << 20, 1L << 30, true, false);

    private volatile CompletableFuture<Boolean> syncsMayEnd = CompletableFuture.completedFuture(true);
    private final CompletableFuture<Boolean> durable = new CompletableFuture<>();
    private final CompletableFuture<Boolean> mayBecomeVisible = new CompletableFuture<>();

    @Test
    void itSurvivesACrashAfterThatCheckpoint() throws InterruptedException {
        SimulatedDisk disk = new SimulatedDisk(1);
        Store store = Engine.open(withHeldSyncs(Disk.class, disk), STEADY);
        Session leader = store.openSession();
        leader.begin(READ_COMMITTED, false);
        leader.schema().createTable(TableDefinition.named("t").column("id", DataType.INTEGER), false);
        leader.commit();
        leader.begin(READ_COMMITTED, false);
        insert(leader, "t", 1);
        Session follower = store.openSession();
        follower.begin(READ_COMMITTED, false);
        insert(follower, "t", 2);
        Session nextLeader = store.openSession();
        nextLeader.begin(READ_COMMITTED, false);
        insert(nextLeader, "t", 3);

        syncsMayEnd = new CompletableFuture<>();
        Thread leading = runUntil(new Thread(leader::commit), Set.of(Thread.State.WAITING));
        // First in line, so that its sync is the one that makes the follower's commit durable.
        Thread leadingNext = runUntil(new Thread(nextLeader::commit), Set.of(Thread.State.TIMED_WAITING));
        Thread following = runUntil(new StallingCommitter(follower), Set.of(Thread.State.TIMED_WAITING));
        syncsMayEnd.complete(true);
        leading.join();
        durable.join();
        Thread checkpoint =
                runUntil(new Thread(store::checkpoint), Set.of(Thread.State.TIMED_WAITING, Thread.State.TERMINATED));
        mayBecomeVisible.complete(true);
        following.join();
        leadingNext.join();
        checkpoint.join();

        try (Store recovered = Engine.open(disk.crash(), STEADY);
                Session reader = recovered.openSession()) {
            reader.begin(READ_COMMITTED, false);
            assertThat(column(reader, "t", -1, 0)).containsExactly(1, 2, 3);
        }
    }

    /** The log gives an interrupt back just as its wait for the sync ends, which is where this thread stalls. */
    private final class StallingCommitter extends Thread {
        private final Session session;

        StallingCommitter(Session session) {
            this.session = session;
        }

        @Override
        public void run() {
            super.interrupt();
            session.commit();
        }

        @Override
        public void interrupt() {
            durable.complete(true);
            mayBecomeVisible.join();
        }
    }

    private static Thread runUntil(Thread thread, Set<Thread.State> states) {
        thread.start();
        while (!states.contains(thread.getState())) LockSupport.parkNanos(1_000_000);
        return thread;
    }

    private <T> T withHeldSyncs(Class<T> type, T real) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    if (method.getName().equals("sync")) syncsMayEnd.join();
                    try {
                        Object result = method.invoke(real, arguments);
                        return result instanceof DiskFile file ? withHeldSyncs(DiskFile.class, file) : result;
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                }));
    }
}
