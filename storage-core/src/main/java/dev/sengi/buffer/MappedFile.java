package dev.sengi.buffer;

import static java.util.Objects.requireNonNull;

import dev.sengi.disk.Disk;
import dev.sengi.disk.DiskFile;
import dev.sengi.disk.Mapping;
import dev.sengi.page.PageHeader;
import dev.sengi.wal.Log;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The file under a {@link PageFile}: opened at first use, grown in steps so that it needs few mappings, and mapped
 * only where it has bytes. Thread-safe. A failure to write or sync halts the log.
 */
final class MappedFile {
    private static final long MIN_GROWTH_BYTES = 8L * PageHeader.PAGE_BYTES;
    private static final long MAX_GROWTH_BYTES = 64L << 20;
    private static final long MAX_MAPPING_BYTES = 1L << 30;

    private final Disk disk;
    private final Log log;
    private final String name;

    /** Taken before {@link #lock}. Keeps the file open during a sync, without holding up reads and writes. */
    private final ReentrantLock syncing = new ReentrantLock();

    private final AtomicInteger unsyncedWrites = new AtomicInteger();

    private final ReentrantLock lock = new ReentrantLock();
    private final NavigableMap<Long, Mapping> mappings = new ConcurrentSkipListMap<>();
    private @Nullable DiskFile file;
    private long length;
    private volatile long mappedLength;

    MappedFile(Disk disk, Log log, String name) {
        this.disk = disk;
        this.log = log;
        this.name = name;
    }

    /** Returns null if the file is missing or ends before that page. */
    @Nullable
    ByteBuffer map(int pageNumber) {
        long position = (long) pageNumber * PageHeader.PAGE_BYTES;
        // Mostly without the lock, which a write holds for long.
        if (position >= mappedLength && !mapThrough(position)) return null;
        return requireNonNull(mappings.floorEntry(position)).getValue().block(position);
    }

    private boolean mapThrough(long position) {
        lock.lock();
        try {
            DiskFile open = open(false);
            if (position >= length) return false;
            for (long from = mappedLength; from <= position; from = mappedLength) {
                int bytes = (int) Math.min(MAX_MAPPING_BYTES, length - from);
                mappings.put(from, open.map(from, bytes));
                mappedLength = from + bytes;
            }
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

    void write(int pageNumber, byte[] page) {
        long position = (long) pageNumber * PageHeader.PAGE_BYTES;
        change(() -> {
            DiskFile open = open(true);
            if (position >= length) {
                long growth = Math.min(MAX_GROWTH_BYTES, Math.max(MIN_GROWTH_BYTES, position / 8));
                length = wholePages(position + growth);
                open.setLength(length);
            }
            open.write(position, page, 0, page.length);
            unsyncedWrites.incrementAndGet();
        });
    }

    /** Syncs if at least so many pages have been written since the last time. */
    void syncIfWritten(int pages) {
        if (unsyncedWrites.get() < pages) return;
        syncing.lock();
        try {
            DiskFile open = file;
            if (unsyncedWrites.getAndSet(0) > 0 && open != null) open.sync();
        } catch (IOException e) {
            throw halt(e);
        } finally {
            syncing.unlock();
        }
    }

    /** Unmaps everything, so no reader may be inside. If a crash undoes the cut, the tail is merely unused. */
    void cut(int pageCount) {
        long wanted = (long) pageCount * PageHeader.PAGE_BYTES;
        change(() -> {
            unmap();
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
            unmap();
            DiskFile open = file;
            file = null;
            if (open != null) open.close();
        } finally {
            lock.unlock();
            syncing.unlock();
        }
    }

    private DiskFile open(boolean create) throws IOException {
        DiskFile open = file;
        if (open != null) return open;
        open = create ? disk.openOrCreate(name) : disk.open(name);
        file = open;
        length = wholePages(open.length());
        if (create) disk.syncDirectory();
        return open;
    }

    private void unmap() {
        mappings.values().forEach(Mapping::close);
        mappings.clear();
        mappedLength = 0;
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
            throw halt(e);
        } finally {
            lock.unlock();
        }
    }

    private UncheckedIOException halt(IOException e) {
        log.halt(e);
        return new UncheckedIOException(e);
    }

    private interface FileAction {
        void run() throws IOException;
    }
}
