package dev.sengi.buffer;

import dev.sengi.disk.Disk;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import dev.sengi.page.PageHeader;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/** Bounds the pages of all of a database's files, where its disk sets a bound. Thread-safe. */
final class SizeLimit {
    private final long maxPages;
    private final String location;
    private final LongSupplier countPages;
    /** How many more may be added before the files are counted again. Pages that go are noticed only then. */
    private final AtomicLong room = new AtomicLong();

    SizeLimit(Disk disk, LongSupplier countPages) {
        this.maxPages = disk.maxPageBytes() / PageHeader.PAGE_BYTES;
        this.location = disk.location();
        this.countPages = countPages;
    }

    void requireRoomForPage() {
        if (room.decrementAndGet() >= 0) return;
        long left = maxPages - countPages.getAsLong();
        room.set(left - 1);
        if (left > 0) return;
        String message =
                "The in-memory database %s has reached its bound of %d kB. Delete rows or drop tables, or open a new one with a higher bound (max_size in a URL)."
                        .formatted(location, maxPages * PageHeader.PAGE_BYTES / 1024);
        throw new StorageException(SqlState.DISK_FULL, message, new IOException("no space left in " + location));
    }
}
