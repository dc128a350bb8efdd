package dev.sengi.guard;

import dev.sengi.buffer.Reclaimer;
import dev.sengi.codec.Malformed;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.txn.TransactionState;
import dev.sengi.wal.DamageException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Every call into the engine passes through its session's guard. Closing waits until no call is inside one, because
 * touching an unmapped page would kill the JVM. On the way out, failures become Sengi's own exceptions.
 */
public final class CallGuard {
    private static final String OWN_PACKAGES = "dev.sengi.";
    private static final String STORAGE_CLASS =
            "dev\\.sengi\\.(access|constraint|session|write|btree|buffer|catalog|codec|heap|page|table|txn|vacuum|verify)\\..*";

    private final Lifecycle lifecycle;
    private final Reclaimer reclaimer;
    private final TransactionState transaction;
    private final Runnable abandon;
    private int depth;
    private final Reclaimer.Reader reader;
    private @Nullable Thread occupant;
    private volatile boolean shut;

    /** Set before other threads are let in, and cleared once they have left. */
    private boolean shared;

    private volatile boolean abandonDue;

    /** Takes what to do after an {@link Error}, which may have struck between any two steps. */
    public CallGuard(Lifecycle lifecycle, Reclaimer reclaimer, TransactionState transaction, Runnable abandon) {
        this.transaction = transaction;
        this.lifecycle = lifecycle;
        this.reclaimer = reclaimer;
        this.abandon = abandon;
        this.reader = reclaimer.addReader();
    }

    public <T extends @Nullable Object> T call(Supplier<T> work) {
        if (!tryEnter()) throw lifecycle.refusal();
        try {
            transaction.requireNotOvertaken();
            return work.get();
        } catch (UncheckedIOException | DamageException e) {
            throw originOf(e).startsWith(OWN_PACKAGES) ? StorageErrors.translate(e) : e;
        } catch (SengiException e) {
            // Recovery cancels the calls that it finds, and their callers should know that trying again will do.
            throw lifecycle.isClosedForRecovery() && e.sqlState().equals(SqlState.QUERY_CANCELED)
                    ? lifecycle.refusal()
                    : e;
        } catch (RuntimeException e) {
            boolean senseless = Malformed.explains(e) || e instanceof IllegalStateException;
            if (!senseless || !originOf(e).matches(STORAGE_CLASS)) throw e;
            throw new SengiException(
                    SqlState.INTERNAL_ERROR,
                    "Stored data does not make sense although its checksum is right (" + e
                            + "). Run `sengi verify`; if that finds nothing, this is a bug in Sengi.",
                    e);
        } catch (InternalError e) {
            // How an I/O error under a mapping arrives: late, and perhaps after garbage was read.
            lifecycle.halt(e);
            abandon();
            throw StorageErrors.translate(
                    new UncheckedIOException(new IOException("a mapped file could not be read", e)));
        } catch (Error e) {
            abandon();
            throw e;
        } finally {
            leave();
        }
    }

    /** The class that failed. The caller's own code also runs inside the guard, and what that throws must pass unchanged. */
    private static String originOf(RuntimeException failure) {
        for (StackTraceElement frame : failure.getStackTrace()) {
            String type = frame.getClassName();
            if (!type.startsWith("java.") && !type.startsWith("jdk.")) return type;
        }
        return OWN_PACKAGES;
    }

    public void run(Runnable work) {
        call(() -> {
            work.run();
            return true;
        });
    }

    /**
     * Runs work during which other threads may make calls that only read. The guard is occupied throughout, so those
     * are as safe from closing as the session's own. They must have ended when the work does.
     */
    public void share(Runnable work) {
        if (shared) {
            work.run();
            return;
        }
        if (!tryEnter()) throw lifecycle.refusal();
        shared = true;
        try {
            work.run();
        } finally {
            shared = false;
            try {
                if (abandonDue) abandon();
            } finally {
                leave();
            }
        }
    }

    /** Rolling back gives up the locks that keep a table's file mapped, so it waits until no other thread reads. */
    private void abandon() {
        abandonDue = shared;
        if (!shared) abandon.run();
    }

    /** How many other guards of the database have lately been passed. */
    public int busyNeighbours() {
        return reclaimer.busyReaders(reader);
    }

    /** Marks the guard before it looks, as closing marks the database before it looks at the guards. */
    public boolean tryEnter() {
        if (shared) return !isShut();
        if (depth++ > 0) return true;
        occupant = Thread.currentThread();
        reader.enter();
        if (!isShut()) return true;
        leave();
        return false;
    }

    public void leave() {
        if (!shared && --depth == 0) reader.leave();
    }

    /** Turns away this session's later calls, as closing the database does everyone's. */
    public void shut() {
        shut = true;
    }

    private boolean isShut() {
        return shut || lifecycle.refusesCalls();
    }

    public void requireOpen() {
        if (isShut()) throw lifecycle.refusal();
    }

    public void retire() {
        reclaimer.remove(reader);
    }

    public boolean isOccupiedBy(Thread thread) {
        return isOccupied() && occupant == thread;
    }

    public boolean isOccupied() {
        return reader.isInside();
    }
}
