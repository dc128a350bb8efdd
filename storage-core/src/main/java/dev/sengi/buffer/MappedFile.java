package dev.sengi.buffer;

import dev.sengi.disk.Disk;
import dev.sengi.disk.DiskFile;
import dev.sengi.page.PageHeader;
import dev.sengi.wal.Log;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The file under a {@link PageFile}: opened at first use, grown in steps so that it needs few mappings, and mapped
 * only where it has bytes. Thread-safe. A failed sync halts the log; a failed write fails only its caller.
 */
final class MappedFile {
    private static final long MIN_GROWTH_BYTES = 7L * PageHeader.PAGE_BYTES;
    private static final long MAX_GROWTH_BYTES = 64L << 20;

    private static final int GROWTH_SHARE = 64;

    private final Disk disk;
    private final Log log;
    private final String name;

    /** Taken before {@link #lock}. Keeps the file open during a sync, without holding up reads and writes. */
    private final ReentrantLock syncing = new ReentrantLock();

    private final AtomicInteger unsyncedWrites = new AtomicInteger();

    private final ReentrantLock lock = new ReentrantLock();
    final Mappings mappings;
    private volatile @Nullable DiskFile file;
    private long length;
    private boolean nameUnsynced;

    MappedFile(Disk disk, Log log, Reclaimer reclaimer, String name) {
        this.mappings = new Mappings(reclaimer);
        this.disk = disk;
        this.log = log;
        this.name = name;
    }

    /** Returns null if the file is missing or ends before that page. */
    @Nullable
    ByteBuffer map(int pageNumber) {
        long position = (long) pageNumber * PageHeader.PAGE_BYTES;
        // Mostly without the lock, which a write holds for long.
        if (position >= mappings.length() && !mapThrough(position)) return null;
        return mappings.block(position);
    }

    boolean mayMap(int pageNumber) {
        return (long) pageNumber * PageHeader.PAGE_BYTES < mappings.length() || !Mappings.areExhausted();
    }

    /** A copy of the page, or null as for {@link #map}. */
    @Nullable
    ByteBuffer read(int pageNumber) {
        byte[] page = new byte[PageHeader.PAGE_BYTES];
        lock.lock();
        try {
            int count = open(false).read((long) pageNumber * PageHeader.PAGE_BYTES, page, 0, page.length);
            return count == page.length ? ByteBuffer.wrap(page) : null;
        } catch (NoSuchFileException e) {
            return null;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            lock.unlock();
        }
    }

    /** How many pages the file has room for. */
    long lengthInPages() {
        lock.lock();
        try {
            return open(false).length() / PageHeader.PAGE_BYTES;
        } catch (NoSuchFileException e) {
            return 0;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            lock.unlock();
        }
    }

    private boolean mapThrough(long position) {
        lock.lock();
        try {
            DiskFile open = open(false);
            if (position >= length) return false;
            while (mappings.length() <= position) mappings.extend(open, length);
            return true;
        } catch (NoSuchFileException e) {
            return false;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            lock.unlock();
        }
    }

    void create() {
        change(() -> open(true));
    }

    /** Takes how many pages the file has, written or not, so that it grows once for them all. */
    void write(int pageNumber, byte[] page, int pageCount) {
        long position = (long) pageNumber * PageHeader.PAGE_BYTES;
        change(() -> {
            DiskFile open = open(true);
            if (position >= length) {
                long needed = Math.max(pageNumber + 1L, pageCount) * PageHeader.PAGE_BYTES;
                long grown = wholePages(
                        needed + Math.min(MAX_GROWTH_BYTES, Math.max(MIN_GROWTH_BYTES, needed / GROWTH_SHARE)));
                open.setLength(grown);
                length = grown;
            }
            open.write(position, page, 0, page.length);
            unsyncedWrites.incrementAndGet();
        });
    }

    /** Syncs if at least so many pages have been written since the last time, and returns whether they were. */
    boolean syncIfWritten(int pages) {
        if (unsyncedWrites.get() < pages) return false;
        syncing.lock();
        try {
            DiskFile open = file;
            if (unsyncedWrites.getAndSet(0) > 0 && open != null) log.sync(open);
            return true;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            syncing.unlock();
        }
    }

    /** Unmaps everything, so no reader may be inside. If a crash undoes the cut, the tail is merely unused. */
    void cut(int pageCount) {
        long wanted = (long) pageCount * PageHeader.PAGE_BYTES;
        change(() -> {
            mappings.closeAll();
            DiskFile open = open(true);
            if (length <= wanted) return;
            length = wanted;
            open.setLength(wanted);
        });
    }

    boolean isOpen() {
        return file != null;
    }

    void close() throws IOException {
        syncing.lock();
        lock.lock();
        try {
            mappings.closeAll();
            DiskFile open = file;
            file = null;
            if (open != null) open.close();
        } finally {
            lock.unlock();
            syncing.unlock();
        }
    }

    private DiskFile open(boolean toWrite) throws IOException {
        DiskFile open = file;
        if (open == null) {
            open = toWrite ? disk.openOrCreate(name) : disk.open(name);
            try {
                length = wholePages(open.length());
            } catch (IOException | RuntimeException | Error e) {
                open.close();
                throw e;
            }
            nameUnsynced = toWrite;
            file = open;
        }
        if (toWrite && nameUnsynced) {
            disk.syncDirectory();
            nameUnsynced = false;
        }
        return open;
    }

    private static long wholePages(long bytes) {
        return bytes - bytes % PageHeader.PAGE_BYTES;
    }

    private void change(FileAction action) {
        lock.lock();
        try {
            log.requireRunning();
            action.run();
        } catch (IOException e) {
            throw log.failed(e);
        } finally {
            lock.unlock();
        }
    }

    private interface FileAction {
        void run() throws IOException;
    }
}
