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
import dev.sengi.table.CallGuard;
import dev.sengi.table.Storage;
import dev.sengi.table.Workspace;
import dev.sengi.trace.Activity;
import dev.sengi.verify.Verifier;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Deque;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One opening of a database. Once halted it stays so; a {@link SharedStore} replaces it then. Thread-safe. */
public final class Engine implements Store {
    /** How long closing spends on vacuum that is due, so that programs which run briefly get it done too. */
    private static final Duration CLOSING_VACUUM = Duration.ofSeconds(2);

    private final Disk disk;
    private final StoreOptions options;
    private final Deque<Closeable> resources;
    private final Storage storage;
    private final Checkpointer checkpointer;
    private final BackendPool seats;

    private final ReentrantLock closing = new ReentrantLock();
    private @Nullable BackgroundWork background;

    /** Takes a recovered database, and what to close after it, last first. */
    Engine(Disk disk, StoreOptions options, Storage storage, Checkpointer checkpointer, Deque<Closeable> resources) {
        this.disk = disk;
        this.options = options;
        this.storage = storage;
        this.checkpointer = checkpointer;
        this.resources = resources;
        this.seats = new BackendPool(storage);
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

    void startBackgroundWork() {
        ExitHook.add(storage);
        try {
            background = new BackgroundWork(storage, checkpointer, options.checkpointBytes(), disk.location());
        } finally {
            if (background == null) ExitHook.remove(storage);
        }
    }

    @Override
    public Session openSession() {
        return newSession();
    }

    private EngineSession newSession() {
        return new EngineSession(() -> this, this, options);
    }

    BackendPool.Seat takeSeat(Object owner) {
        if (storage.isClosed()) throw storage.refusal();
        return seats.take(owner);
    }

    /** Ends the sessions that were opened for that owner, and makes their commits durable. */
    void endSessionsOf(Object owner) {
        seats.revoke(owner);
        try {
            if (!storage.isClosed()) storage.syncCommits();
        } catch (UncheckedIOException e) {
            throw CallGuard.translate(e);
        }
    }

    boolean isHalted() {
        return storage.log().isHalted();
    }

    boolean isClosed() {
        return storage.isClosed();
    }

    boolean isCalledFromInside() {
        return seats.isCalledFromInside();
    }

    /** Closes a halted engine so that it can be recovered, unless the disk still fails. Until then it goes on serving reads. */
    boolean tryCloseForRecovery() {
        if (storage.isClosed()) return true;
        if (!checkpointer.isDiskWritable()) return false;
        try {
            close(true);
        } catch (StorageException e) {
            Activity.warn("Commits that did not wait for the disk may have been lost in " + disk.location(), e);
        }
        return true;
    }

    /** Runs work in a session of its own, so that closing waits for it. Tools use it to reach the pages. */
    public <T> T withWorkspace(Function<Workspace, T> work) {
        try (EngineSession session = newSession()) {
            return session.work().guard().call(() -> work.apply(session.work()));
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
            throw new StorageException(CallGuard.sqlStateOf(e), advice.formatted(target.location(), e.getMessage()), e);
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
        close(false);
    }

    private void close(boolean forRecovery) {
        closing.lock();
        try {
            if (storage.isClosed()) return;
            try {
                if (background != null) background.finishVacuum(CLOSING_VACUUM);
            } finally {
                storage.markClosed(forRecovery);
                seats.drain();
                if (background != null) background.stop();
                writeOutAndRelease();
            }
        } finally {
            closing.unlock();
        }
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
            throw CallGuard.translate(e);
        } finally {
            ExitHook.remove(storage);
            Opening.release(resources);
        }
    }
}
