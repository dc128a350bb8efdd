package dev.sengi.engine;

import dev.sengi.disk.Disk;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import dev.sengi.recovery.Checkpointer;
import dev.sengi.spi.Finding;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import dev.sengi.spi.StoreStatistics;
import dev.sengi.table.Gate;
import dev.sengi.table.Storage;
import dev.sengi.table.Workspace;
import dev.sengi.trace.Activity;
import dev.sengi.vacuum.AutoVacuum;
import dev.sengi.verify.Verifier;
import dev.sengi.wal.Log;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An open database. Thread-safe. */
public final class Engine implements Store {
    /** How long closing spends on vacuum that is due, so that programs which run briefly get it done too. */
    private static final Duration CLOSING_VACUUM = Duration.ofSeconds(2);

    private static final int MAX_SEGMENTS_AHEAD = 4;

    private final Disk disk;
    private final StoreOptions options;
    private final Deque<Closeable> resources;
    private final Storage storage;
    private final Checkpointer checkpointer;
    private final Seats seats;
    private final AutoVacuum autoVacuum;
    private final List<Chore> chores = new ArrayList<>();
    private final ReentrantLock closing = new ReentrantLock();
    private @Nullable Chore vacuuming;

    /** Takes a recovered database, and what to close after it, last first. */
    Engine(Disk disk, StoreOptions options, Storage storage, Checkpointer checkpointer, Deque<Closeable> resources) {
        this.disk = disk;
        this.options = options;
        this.storage = storage;
        this.checkpointer = checkpointer;
        this.resources = resources;
        this.seats = new Seats(storage);
        this.autoVacuum = new AutoVacuum(storage);
    }

    /** Opens a directory, making it if the options allow. */
    public static Store open(Path directory, StoreOptions options) {
        return Opening.open(directory, options);
    }

    /** Locks the disk, and recovers or creates the database on it. */
    public static Store open(Disk disk, StoreOptions options) {
        return Opening.open(disk, options, false);
    }

    /** Opens read-only, ending the log where it is damaged and leaving out unreadable catalog entries. For tools. */
    public static Store openDamaged(Disk disk, StoreOptions options) {
        return Opening.open(disk, options, true);
    }

    /** If a thread cannot be started, the others are stopped, since the files are about to be closed under them. */
    void startChores() {
        try {
            startEachChore();
        } catch (RuntimeException | Error e) {
            chores.forEach(chore -> chore.stop(() -> {}));
            throw e;
        }
    }

    private void startEachChore() {
        Log log = storage.log();
        Chore syncing = new Chore("sengi-sync", log, mayGoOn -> {
            storage.syncCommits();
            log.flushBacklog();
        });
        log.onBacklog(syncing::wake);
        chores.add(syncing.start());
        chores.add(new Chore("sengi-segments", log, mayGoOn -> prepareSegments()).start());
        chores.add(new Chore("sengi-frames", log, mayGoOn -> storage.pool().restock()).start());
        chores.add(new Chore("sengi-checkpoint", log, mayGoOn -> {
                    if (checkpointer.isBehind(1))
                        Activity.run("checkpoint", disk.location(), () -> checkpointer.catchUp(1));
                })
                .start());
        vacuuming = new Chore("sengi-vacuum", log, mayGoOn -> autoVacuum.runDue(Duration.ZERO, mayGoOn)).start();
    }

    /** Makes segments ahead of a busy log, so that no commit has to. */
    private void prepareSegments() {
        Log log = storage.log();
        long segmentBytes = log.segments().segmentBytes();
        // Any further, and a checkpoint would find no place for the segments that it recycles.
        long roomBytes = Math.max(segmentBytes, options.checkpointBytes() / 2);
        long aheadBytes = Math.min(log.bytesAppended(), Math.min(roomBytes, MAX_SEGMENTS_AHEAD * segmentBytes));
        try {
            if (aheadBytes > segmentBytes / 2) log.segments().prepare(log.endLsn(), log.endLsn() + aheadBytes);
        } catch (IOException e) {
            log.halt(e);
        }
    }

    @Override
    public Session openSession() {
        return newSession();
    }

    private EngineSession newSession() {
        if (storage.isClosed()) throw Gate.closed();
        return new EngineSession(seats.take(), options.synchronousCommit());
    }

    /** Runs work in a session of its own, so that closing waits for it. Tools use it to reach the pages. */
    public <T> T withWorkspace(Function<Workspace, T> work) {
        try (EngineSession session = newSession()) {
            return session.work().gate().call(() -> work.apply(session.work()));
        }
    }

    @Override
    public void checkpoint() {
        withWorkspace(work -> {
            Activity.run("checkpoint", disk.location(), () -> checkpointer.checkpoint(false));
            return true;
        });
    }

    @Override
    public void backup(Disk target) {
        withWorkspace(work -> {
            Activity.run("backup", disk.location(), () -> copyTo(target, work));
            return true;
        });
    }

    /** The lock keeps out a second backup, and leaves the file through which readers of the copy keep out writers. */
    private void copyTo(Disk target, Workspace work) {
        try {
            requireEmpty(target);
            Closeable lock = target.lock();
            try (lock) {
                requireEmpty(target);
                checkpointer.backUp(target, work.locker()::checkCancelled);
            }
        } catch (IOException e) {
            String advice = "The backup into %s failed (%s). Empty that directory, check its disk, and try again.";
            throw new StorageException(Gate.sqlStateOf(e), advice.formatted(target.location(), e.getMessage()), e);
        }
    }

    private static void requireEmpty(Disk target) throws IOException {
        if (!target.list().stream().allMatch(Disk.LOCK_FILE::equals)) {
            throw new SengiException(
                    SqlState.INVALID_PARAMETER_VALUE,
                    target.location() + " is not empty. Give a new or empty directory for the backup.");
        }
    }

    @Override
    public long verify(Consumer<Finding> findings) {
        return withWorkspace(work -> Verifier.run(work, findings));
    }

    @Override
    public StoreStatistics statistics() {
        return storage.statistics(checkpointer.completed());
    }

    /** After a halt it writes nothing, and leaves the rest to recovery. */
    @Override
    public void close() {
        closing.lock();
        try {
            if (storage.isClosed()) return;
            try {
                stopVacuum();
            } finally {
                storage.markClosed();
                seats.drain();
                chores.forEach(chore -> chore.stop(() -> {}));
                writeOutAndRelease();
            }
        } finally {
            closing.unlock();
        }
    }

    private void stopVacuum() {
        if (vacuuming == null) return;
        vacuuming.stop(() -> autoVacuum.workspace().locker().cancel("the database being closed"));
        long deadline = System.nanoTime() + CLOSING_VACUUM.toNanos();
        autoVacuum.runDue(CLOSING_VACUUM, () -> !storage.log().isHalted() && System.nanoTime() - deadline < 0);
    }

    private void writeOutAndRelease() {
        try {
            // Throws if a halt has lost commits that did not wait: nobody else would tell their callers.
            storage.syncCommits();
            if (options.readOnly() || storage.log().isHalted()) return;
            if (storage.transactions().oldestRunningXid()
                    < storage.transactions().statuses().nextXid()) storage.suspectGarbage();
            checkpointer.checkpoint(true);
            storage.files().trim();
        } catch (RuntimeException e) {
            throw Gate.translate(e);
        } finally {
            Opening.release(resources);
        }
    }
}
