package dev.sengi.archive.ship;

import dev.sengi.spi.LogSource;
import java.io.IOException;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.jspecify.annotations.Nullable;

/** The way to the database's files, which a thread that a closing has stopped waiting for finds shut. Thread-safe. */
final class LocalFiles {
    private final LogSource source;
    private final ReentrantReadWriteLock inUse = new ReentrantReadWriteLock();
    private volatile boolean shut;

    interface Work<T extends @Nullable Object> {
        T run(LogSource source) throws IOException;
    }

    LocalFiles(LogSource source) {
        this.source = source;
    }

    /** The work must not wait for the archive. */
    <T extends @Nullable Object> T use(Work<T> work) throws IOException {
        inUse.readLock().lock();
        try {
            if (shut) throw new IOException("the database is closed");
            return work.run(source);
        } finally {
            inUse.readLock().unlock();
        }
    }

    void shut() {
        inUse.writeLock().lock();
        try {
            shut = true;
        } finally {
            inUse.writeLock().unlock();
        }
    }

    boolean isShut() {
        return shut;
    }
}
