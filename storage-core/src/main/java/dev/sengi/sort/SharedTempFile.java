package dev.sengi.sort;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.ReentrantLock;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A file in the temporary directory, whose blocks are lent to {@link TempSpace}s. The process has at most
 * {@link #MOST_OPEN} of them open; beyond that, spaces share a file. A file is closed when its last space is.
 *
 * <p>The file loses its name as soon as it is open, so not even a killed process leaves it behind. It is a
 * {@code RandomAccessFile} because an interrupt would close a channel. Thread-safe; the lock of the list of open files
 * comes before a file's own.
 */
final class SharedTempFile {
    static final int MOST_OPEN = 8;
    static final int BLOCK_BYTES = 64 * 1024;

    private static final ReentrantLock OPEN_LOCK = new ReentrantLock();

    /** Weak, so that the collector closes a file whose spaces were dropped without being closed. */
    private static final List<WeakReference<SharedTempFile>> OPEN = new ArrayList<>(MOST_OPEN);

    private final ReentrantLock lock = new ReentrantLock();
    private final WeakReference<SharedTempFile> listing = new WeakReference<>(this);
    private final BitSet lent = new BitSet();
    private final Path directory;
    private final RandomAccessFile file;
    private final @Nullable File stillNamed;
    private int firstFree;

    /** Guarded by {@link #OPEN_LOCK}. */
    private int users;

    private SharedTempFile(Path directory) throws IOException {
        this.directory = directory;
        // Files.createTempFile is avoided: its first use opens other files, and stays broken if descriptors were short.
        File name = directory
                .resolve("sengi-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp")
                .toFile();
        if (directory.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.createFile(
                    name.toPath(), PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        } else {
            Files.createFile(name.toPath());
        }
        try {
            file = new RandomAccessFile(name, "rw");
        } finally {
            stillNamed = name.delete() ? null : name; // Windows keeps the name of an open file.
        }
    }

    /** A new file, or if there are enough the one with the fewest users. The caller must {@link #leave} it. */
    static SharedTempFile join(Path directory) throws IOException {
        OPEN_LOCK.lock();
        try {
            OPEN.removeIf(listed -> listed.get() == null);
            SharedTempFile chosen = OPEN.size() < MOST_OPEN ? null : leastUsed(directory);
            if (chosen == null) {
                chosen = new SharedTempFile(directory);
                OPEN.add(chosen.listing);
            }
            chosen.users++;
            return chosen;
        } finally {
            OPEN_LOCK.unlock();
        }
    }

    private static @Nullable SharedTempFile leastUsed(Path directory) {
        SharedTempFile best = null;
        for (WeakReference<SharedTempFile> listed : OPEN) {
            SharedTempFile open = listed.get();
            if (open != null && open.directory.equals(directory) && (best == null || open.users < best.users))
                best = open;
        }
        return best;
    }

    int borrowBlock() {
        lock.lock();
        try {
            int block = lent.nextClearBit(firstFree);
            lent.set(block);
            firstFree = block + 1;
            return block;
        } finally {
            lock.unlock();
        }
    }

    void write(long position, byte[] bytes, int offset, int length) throws IOException {
        lock.lock();
        try {
            file.seek(position);
            file.write(bytes, offset, length);
        } finally {
            lock.unlock();
        }
    }

    void read(long position, byte[] into, int offset, int length) throws IOException {
        lock.lock();
        try {
            file.seek(position);
            file.readFully(into, offset, length);
        } finally {
            lock.unlock();
        }
    }

    /** Takes back a user's blocks, and cuts off the free ones at the end of the file. */
    void leave(IntArrayList blocks) {
        boolean last = removeUser();
        lock.lock();
        try {
            if (last) {
                file.close();
                if (stillNamed != null) Files.deleteIfExists(stillNamed.toPath());
                return;
            }
            for (int i = 0; i < blocks.size(); i++) lent.clear(blocks.getInt(i));
            firstFree = 0;
            long needed = (long) lent.length() * BLOCK_BYTES;
            if (needed < file.length()) file.setLength(needed);
        } catch (IOException ignored) {
            // Nobody needs these bytes, and a failure here would hide the outcome of the work that used them.
        } finally {
            lock.unlock();
        }
    }

    private boolean removeUser() {
        OPEN_LOCK.lock();
        try {
            if (--users == 0) OPEN.remove(listing);
            return users == 0;
        } finally {
            OPEN_LOCK.unlock();
        }
    }
}
