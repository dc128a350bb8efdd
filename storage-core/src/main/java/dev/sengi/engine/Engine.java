package dev.sengi.engine;

import dev.sengi.disk.Disk;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import dev.sengi.guard.StorageErrors;
import dev.sengi.recovery.Checkpointer;
import dev.sengi.session.SessionIdentity;
import dev.sengi.spi.Finding;
import dev.sengi.spi.Session;
import dev.sengi.spi.SessionMonitor;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import dev.sengi.spi.StoreStatistics;
import dev.sengi.trace.Activity;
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
    private final SharedState shared;
    private final Checkpointer checkpointer;
    private final ArchiveLink link;
    private final BackendPool backends;

    private final ReentrantLock closing = new ReentrantLock();
    private @Nullable BackgroundWork background;

    /** Takes a recovered database, and what to close after it, last first. */
    Engine(Disk disk, StoreOptions options, SharedState shared, Checkpointer checkpointer, Deque<Closeable> resources) {
        this.link = shared.archive;
        this.disk = disk;
        this.options = options;
        this.shared = shared;
        this.checkpointer = checkpointer;
        this.resources = resources;
        this.backends = new BackendPool(shared);
    }

    /** Opens a directory, making it if the options allow. */
    public static Store open(Path directory, StoreOptions options) {
        return Opening.open(directory, options);
    }

    /** Locks the disk, and recovers or creates the database on it. */
    public static Store open(Disk disk, StoreOptions options) {
        return Opening.open(disk, options, false);
    }

    /** The same, for a caller who holds the disk's lock. */
    public static Store openLocked(Disk disk, StoreOptions options) {
        return Opening.openLocked(disk, options, false, () -> {});
    }

    /** Opens read-only, ending the log where it is damaged and leaving out unreadable catalog entries. For tools. */
    public static Store openDamaged(Disk disk, StoreOptions options) {
        return Opening.open(disk, options, true);
    }

    void startBackgroundWork() {
        ExitHook.add(shared.commits);
        try {
            background = new BackgroundWork(shared, checkpointer, options.checkpointBytes(), disk.location());
        } finally {
            if (background == null) ExitHook.remove(shared.commits);
        }
    }

    @Override
    public Session openSession() {
        return newSession();
    }

    private EngineSession newSession() {
        return new EngineSession(() -> this, this, options);
    }

    SessionMonitor monitorFor(SessionIdentity asking) {
        return new BackendMonitor(backends, shared.locks, asking);
    }

    BackendPool.Lease lease(SessionIdentity owner) {
        if (shared.lifecycle.isClosed()) throw shared.lifecycle.refusal();
        return backends.take(owner);
    }

    /** Ends the sessions that were opened for that owner, and makes their commits durable. */
    void endSessionsOf(Object owner) {
        backends.revoke(owner);
        try {
            if (!shared.lifecycle.isClosed()) shared.commits.syncCommits();
        } catch (UncheckedIOException e) {
            throw StorageErrors.translate(e);
        }
    }

    Iterable<Backend> backends() {
        return backends::all;
    }

    boolean mayBePromoted() {
        return link.mayBePromoted();
    }

    /** Leaves the engine halted, to be opened again as a database of its own. */
    @Override
    public void promote() {
        link.promote();
    }

    boolean isHalted() {
        return shared.log.isHalted();
    }

    boolean isClosed() {
        return shared.lifecycle.isClosed();
    }

    boolean isCalledFromInside() {
        return backends.isCalledFromInside();
    }

    /** Closes a halted engine so that it can be recovered, unless the disk still fails. Until then it goes on serving reads. */
    boolean tryCloseForRecovery() {
        if (shared.lifecycle.isClosed()) return true;
        if (!checkpointer.isDiskWritable()) return false;
        try {
            close(true);
        } catch (StorageException e) {
            Activity.warn("Commits that did not wait for the disk may have been lost in " + disk.location(), e);
        }
        return true;
    }

    /** Runs work in a session of its own, so that closing waits for it. Tools use it to reach the pages. */
    public <T> T withBackend(Function<Backend, T> work) {
        try (EngineSession session = newSession()) {
            return session.backend().guard.call(() -> work.apply(session.backend()));
        }
    }

    @Override
    public void checkpoint() {
        withBackend(backend -> {
            Activity.run("checkpoint", disk.location(), () -> checkpointer.checkpoint(false));
            return true;
        });
    }

    @Override
    public void backup(Disk target) {
        withBackend(backend -> {
            Activity.run("backup", disk.location(), () -> copyTo(target, backend));
            return true;
        });
    }

    /** The lock keeps out a second backup, and leaves the file through which readers of the copy keep out writers. */
    private void copyTo(Disk target, Backend backend) {
        try {
            requireEmpty(target);
            Closeable lock = target.lock();
            try (lock) {
                requireEmpty(target);
                checkpointer.backUp(target, backend.locker::checkCancelled);
            }
        } catch (IOException e) {
            String advice = "The backup into %s failed (%s). Empty that directory, check its disk, and try again.";
            throw new StorageException(
                    StorageErrors.sqlStateOf(e), advice.formatted(target.location(), e.getMessage()), e);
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
        return link.withReplayPaused(() -> withBackend(backend -> backend.verify(findings)));
    }

    @Override
    public StoreStatistics statistics() {
        return shared.statistics(checkpointer.completed());
    }

    /** After a halt it writes nothing, and leaves the rest to recovery. */
    @Override
    public void close() {
        close(false);
    }

    private void close(boolean forRecovery) {
        closing.lock();
        try {
            if (shared.lifecycle.isClosed()) return;
            try {
                if (background != null) background.finishVacuum(CLOSING_VACUUM);
            } finally {
                shared.lifecycle.markClosed(forRecovery);
                backends.drain();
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
            shared.commits.syncCommits();
            link.close();
            if (shared.lifecycle.isReadOnly() || shared.log.isHalted()) return;
            if (shared.transactions.oldestRunningXid()
                    < shared.transactions.statuses().nextXid()) shared.relations.suspectGarbage();
            checkpointer.checkpoint(true);
            shared.files.trim();
            shared.samples.saveAtClose();
        } catch (RuntimeException e) {
            throw StorageErrors.translate(e);
        } finally {
            link.close();
            ExitHook.remove(shared.commits);
            Opening.release(resources);
        }
    }
}
