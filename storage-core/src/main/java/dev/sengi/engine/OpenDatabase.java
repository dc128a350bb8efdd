package dev.sengi.engine;

import dev.sengi.disk.Disk;
import dev.sengi.guard.StorageErrors;
import dev.sengi.recovery.ControlFile;
import dev.sengi.spi.StoreOptions;
import dev.sengi.trace.Activity;
import dev.sengi.trace.PausePoint;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/** A directory that this process holds, and its engine, which is replaced through recovery after a halt. Thread-safe. */
final class OpenDatabase {
    /** A failing disk may be slow to say so. A try that took a second is followed by so many without one. */
    private static final int PAUSE_PER_TRY = 4;

    private static final long QUICK_TRY_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    final StoreOptions options;
    final Dependents dependents = new Dependents();
    private final Disk disk;
    private final Closeable directoryLock;
    private final ReentrantLock replacing = new ReentrantLock();
    private volatile Engine engine;
    private final AtomicBoolean recoveringUnasked = new AtomicBoolean();
    private volatile boolean closed;
    private boolean promoted;
    private long nextTryNanos = System.nanoTime();

    OpenDatabase(Disk disk, StoreOptions options) {
        this.disk = disk;
        this.options = options;
        this.directoryLock = Opening.lock(disk, options);
        try {
            this.engine = Opening.openLocked(disk, options, false, this::recoverUnasked);
        } catch (RuntimeException | Error e) {
            closed = true;
            unlock();
            throw e;
        }
    }

    /** The engine that runs, if one can be had; else the halted one, which may still serve reads. */
    Engine engine() {
        Engine present = engine;
        return present.isHalted() ? recover() : present;
    }

    /** Without trying to recover. */
    Engine presentEngine() {
        return engine;
    }

    private Engine recover() {
        // Whoever holds the lock is waiting for this thread's call to end.
        if (engine.isCalledFromInside()) return engine;
        replacing.lock();
        try {
            if (closed || !engine.isHalted()) return engine;
            // Readers of a database whose disk stays broken should not each pay for a try.
            long start = System.nanoTime();
            if (!engine.isClosed() && start - nextTryNanos < 0) return engine;
            if (engine.tryCloseForRecovery()) {
                PausePoint.REOPENING.pass();
                engine = Opening.openLocked(disk, optionsToReopen(), true, this::recoverUnasked);
            } else
                nextTryNanos =
                        System.nanoTime() + PAUSE_PER_TRY * Math.max(0, System.nanoTime() - start - QUICK_TRY_NANOS);
            return engine;
        } finally {
            replacing.unlock();
        }
    }

    private StoreOptions optionsToReopen() {
        try {
            promoted |=
                    engine.mayBePromoted() && !ControlFile.read(disk).lineage().following();
        } catch (IOException e) {
            throw StorageErrors.translate(new UncheckedIOException(e));
        }
        return options.mustExist().withArchive(promoted ? options.archive().promoted() : options.archive());
    }

    /** A follower must go on following while nobody reads it. */
    private void recoverUnasked() {
        if (!options.background() || !recoveringUnasked.compareAndSet(false, true)) return;
        Thread thread = new Thread(null, this::recoverUntilRunning, "sengi-reopen", 0, false);
        thread.setDaemon(true);
        thread.start();
    }

    private void recoverUntilRunning() {
        boolean warned = false;
        while (true) {
            try {
                if (closed || (engine != null && !engine().isHalted())) break;
            } catch (RuntimeException | OutOfMemoryError e) {
                if (!warned)
                    Activity.warn(disk.location() + " cannot be opened again, and will be tried each second", e);
                warned = true;
            }
            LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
        }
        recoveringUnasked.set(false);
    }

    void close() {
        dependents.close();
        replacing.lock();
        try {
            closed = true;
            engine.close();
        } finally {
            unlock();
            replacing.unlock();
        }
    }

    private void unlock() {
        Opening.release(new ArrayDeque<>(List.of(directoryLock)));
    }
}
