package dev.sengi.disk;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * This process's hold on a directory.
 *
 * <p>Other processes are kept out by the operating system's lock on a file, which dies with the process. But closing
 * any descriptor of that file drops the lock, so a rival in this JVM must be turned away before it opens one. That is
 * done by a claim in the system properties, the one map that all class loaders share, under the directory's identity
 * rather than its path. Readers of one class loader share one descriptor.
 */
final class DirectoryLock {
    private static final ReentrantLock TABLE_LOCK = new ReentrantLock();
    private static final Map<String, DirectoryLock> HELD = new HashMap<>();

    private final String claim;
    private final boolean shared;
    private @Nullable AsynchronousFileChannel channel;
    private int holders;

    private DirectoryLock(String claim, boolean shared) {
        this.claim = claim;
        this.shared = shared;
    }

    static Closeable take(Path directory, boolean shared) throws IOException {
        Object identity =
                Files.readAttributes(directory, BasicFileAttributes.class).fileKey();
        String claim = "dev.sengi.locked." + (identity != null ? identity : directory.toRealPath());
        TABLE_LOCK.lock();
        try {
            DirectoryLock lock = HELD.get(claim);
            if (lock == null) {
                lock = new DirectoryLock(claim, shared);
                lock.acquire(directory);
            } else if (!(shared && lock.shared)) {
                throw inUseHere(directory);
            }
            return lock.newHolder();
        } finally {
            TABLE_LOCK.unlock();
        }
    }

    private void acquire(Path directory) throws IOException {
        if (System.getProperties().putIfAbsent(claim, directory.toString()) != null) {
            throw inUseHere(directory);
        }
        HELD.put(claim, this);
        try {
            lockFile(directory);
        } catch (IOException | RuntimeException | Error e) {
            release();
            throw e;
        }
    }

    private void lockFile(Path directory) throws IOException {
        Path file = directory.resolve(Disk.LOCK_FILE);
        if (shared && Files.notExists(file)) {
            return;
        }
        // Unlike a FileChannel, this kind is not closed by an interrupt.
        channel = Descriptors.open(() -> shared
                ? AsynchronousFileChannel.open(file, StandardOpenOption.READ)
                : AsynchronousFileChannel.open(file, StandardOpenOption.WRITE, StandardOpenOption.CREATE));
        try {
            if (channel.tryLock(0, Long.MAX_VALUE, shared) == null) {
                throw new DirectoryInUseException(directory
                        + " is in use by another process. To get in while that runs, have it start Sengi's server"
                        + " (SengiServer.start, or the URL option serve=PORT), and connect with psql");
            }
        } catch (OverlappingFileLockException e) {
            throw inUseHere(directory);
        }
    }

    private Closeable newHolder() {
        holders++;
        AtomicBoolean closed = new AtomicBoolean();
        return () -> {
            TABLE_LOCK.lock();
            try {
                if (closed.compareAndSet(false, true) && --holders == 0) {
                    release();
                }
            } finally {
                TABLE_LOCK.unlock();
            }
        };
    }

    private void release() throws IOException {
        try {
            if (channel != null) {
                channel.close();
            }
        } finally {
            HELD.remove(claim);
            System.getProperties().remove(claim);
        }
    }

    private static DirectoryInUseException inUseHere(Path directory) {
        return new DirectoryInUseException(directory + " is already open in this process");
    }
}
