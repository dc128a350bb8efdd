package dev.sengi.sql;

import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Ends a session that pauses too long within a transaction. All sessions share one thread, which lives only while needed. */
final class IdleTimer {
    private final Runnable terminate;
    private final ReentrantLock lock = new ReentrantLock();

    /** Only the session's own thread touches it. */
    private @Nullable Future<?> alarm;

    private long generation;
    private boolean expired;

    private static final class Clock {
        static final ScheduledThreadPoolExecutor SHARED = new ScheduledThreadPoolExecutor(1, work -> {
            Thread thread = new Thread(null, work, "sengi-idle-timer", 0, false);
            thread.setDaemon(true);
            thread.setContextClassLoader(IdleTimer.class.getClassLoader());
            return thread;
        });

        static {
            SHARED.setRemoveOnCancelPolicy(true);
            SHARED.setKeepAliveTime(1, TimeUnit.SECONDS);
            SHARED.allowCoreThreadTimeOut(true);
        }
    }

    IdleTimer(Runnable terminate) {
        this.terminate = terminate;
    }

    /** Does nothing if it is running. */
    void start(long millis) {
        if (alarm != null) return;
        long started = generation;
        alarm = Clock.SHARED.schedule(() -> expire(started), millis, TimeUnit.MILLISECONDS);
    }

    /** Returns false if it is too late, and the session has been terminated. */
    boolean stop() {
        if (alarm == null) return true;
        alarm.cancel(false);
        alarm = null;
        lock.lock();
        try {
            generation++;
            return !expired;
        } finally {
            lock.unlock();
        }
    }

    private void expire(long started) {
        lock.lock();
        try {
            if (started != generation) return;
            expired = true;
            terminate.run();
        } finally {
            lock.unlock();
        }
    }
}
