package dev.sengi.jdbc.support;

import dev.sengi.error.SqlState;
import dev.sengi.sql.SqlSession;
import dev.sengi.sql.spill.ValueSpool;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Lets one thread at a time into a connection's session, and lets the others cancel it or close it safely. */
public final class SessionLock {
    private static final long PAUSE_NANOS = 1_000_000;
    private static final int CANCEL_TRIES = 100;
    private static final Call CANCELLING = new Call(SessionLock.class);

    private final SqlSession session;
    private final WarningSource connection;
    private final ReentrantLock lock = new ReentrantLock();
    private final AtomicReference<@Nullable Call> running = new AtomicReference<>();
    private final AtomicBoolean closed = new AtomicBoolean();

    /** Something done with the session. It must not take the lock again. */
    @FunctionalInterface
    public interface Work<T extends @Nullable Object> {
        T on(SqlSession session) throws SQLException;
    }

    /** One holding of the lock, told from the owner's next by its identity. */
    private static final class Call {
        final Object owner;

        Call(Object owner) {
            this.owner = owner;
        }
    }

    /** The connection takes the notices that no statement has. */
    public SessionLock(SqlSession session, WarningSource connection) {
        this.connection = connection;
        this.session = session;
    }

    /** Does work that {@link #cancel} with the same owner can stop. */
    public <T extends @Nullable Object> T call(Object owner, Work<T> work) throws SQLException {
        Call call = new Call(owner);
        lock.lock();
        running.set(call);
        try {
            checkOpen();
            T result = work.on(session);
            connection.warn(session.takeNotices());
            return result;
        } catch (RuntimeException e) {
            throw SqlExceptions.translate(e);
        } finally {
            // Waits for a cancel that is being delivered, which could otherwise hit the next call.
            while (!running.compareAndSet(call, null)) LockSupport.parkNanos(PAUSE_NANOS);
            lock.unlock();
        }
    }

    public <T extends @Nullable Object> T call(Work<T> work) throws SQLException {
        return call(this, work);
    }

    public void run(Consumer<SqlSession> work) throws SQLException {
        call(open -> {
            work.accept(open);
            return true;
        });
    }

    /** Stops the owner's running call, if it has one. */
    public void cancel(Object owner) {
        Call call = running.get();
        if (call == null || call.owner != owner) return;
        // A statement forgets earlier cancels as it starts, and a call may be about to start one; so insist.
        for (int tries = 0; tries < CANCEL_TRIES && deliverCancel(call); tries++) LockSupport.parkNanos(PAUSE_NANOS);
    }

    /** Takes no lock, so that a slow stream keeps nobody out. */
    public ValueSpool spool() {
        return session.spool();
    }

    /** Stops the owner's running call, if another thread has one, and waits until that has left. */
    public void stop(Object owner) {
        if (lock.isHeldByCurrentThread()) return;
        for (Call call = running.get();
                call != null && (call == CANCELLING || call.owner == owner);
                call = running.get()) {
            if (call != CANCELLING) deliverCancel(call);
            LockSupport.parkNanos(PAUSE_NANOS);
        }
    }

    public boolean isClosed() {
        return closed.get();
    }

    public void checkOpen() throws SQLException {
        if (closed.get()) throw SqlExceptions.of(SqlState.CONNECTION_DOES_NOT_EXIST, "The connection is closed.");
    }

    /** Turns away later calls. Only the first caller gets true, and must then {@link #closeSession}. */
    public boolean shut() {
        return closed.compareAndSet(false, true);
    }

    /** Cancels what another thread is running, waits for it to leave, and rolls back. */
    public void closeSession() {
        while (!lock.tryLock()) {
            Call call = running.get();
            if (call != null && call != CANCELLING) deliverCancel(call);
            LockSupport.parkNanos(PAUSE_NANOS);
        }
        try {
            session.close();
        } finally {
            lock.unlock();
        }
    }

    private boolean deliverCancel(Call call) {
        if (!running.compareAndSet(call, CANCELLING)) return false;
        try {
            session.cancel();
            return true;
        } finally {
            running.set(call);
        }
    }
}
