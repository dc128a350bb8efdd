package dev.sengi.buffer;

import dev.sengi.page.PageHeader;
import dev.sengi.wal.Log;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A bounded set of frames for changed pages, and a bound on how many {@link Page} objects are kept. Thread-safe. */
public final class BufferPool {
    public static final int MIN_FRAMES = 16;

    private static final int FRAMES_PER_SLAB = 128;
    private static final int MAX_FREE_SHARE = 8;
    private static final int KNOWN_PAGES_PER_FRAME = 16;
    private static final int MAX_KNOWN_PAGES = 1 << 22;

    private final Log log;
    private volatile int capacity;
    private volatile boolean acceptsPagesAhead;

    private final ReentrantLock growing = new ReentrantLock();
    private volatile Frame[] frames = new Frame[0];
    private final ConcurrentLinkedQueue<Frame> free = new ConcurrentLinkedQueue<>();
    private final AtomicInteger clockHand = new AtomicInteger();

    private final AtomicReferenceArray<@Nullable Page> knownPages;
    private final AtomicInteger knownHand = new AtomicInteger();

    private final AtomicInteger epoch = new AtomicInteger();
    private final LongAdder hits = new LongAdder();
    private final LongAdder misses = new LongAdder();
    private long missesAtRestock;

    public BufferPool(Log log, long bytes) {
        this.log = log;
        this.capacity = (int) Math.min(
                Integer.MAX_VALUE / KNOWN_PAGES_PER_FRAME, Math.max(MIN_FRAMES, bytes / PageHeader.PAGE_BYTES));
        this.knownPages = new AtomicReferenceArray<>(
                Math.min(capacity * KNOWN_PAGES_PER_FRAME, Math.max(2 * capacity, MAX_KNOWN_PAGES)));
    }

    /** Lets pages be read although the log has lost their last changes. For salvage. */
    public void acceptPagesAheadOfLog() {
        acceptsPagesAhead = true;
    }

    boolean acceptsPagesAheadOfLog() {
        return acceptsPagesAhead;
    }

    boolean isAheadOfLog(long pageLsn) {
        return pageLsn > log.endLsn() && !acceptsPagesAhead;
    }

    /** Mapped pages are checked once in each epoch. */
    int epoch() {
        return epoch.get();
    }

    /** Makes every mapped page have its checksum checked again at its next use. */
    public void recheckPages() {
        epoch.incrementAndGet();
    }

    /** Gives an exclusively latched page a frame, holding its present bytes unless they are about to be replaced. */
    void reserveFrame(Page page, boolean keepBytes) {
        Frame present = page.frame;
        if (present != null) {
            present.recentlyUsed = true;
            hits.increment();
            return;
        }
        misses.increment();
        Frame frame = takeFrame();
        try {
            if (keepBytes) frame.bytes.put(0, page.file.checkedCopy(page.number(), page.bytes()));
        } catch (RuntimeException | Error e) {
            free.add(frame);
            throw e;
        }
        page.moveInto(frame);
    }

    /** Frees the frame of an exclusively latched page, and drops its changes. */
    void discard(Page page) {
        Frame frame = page.frame;
        page.unload();
        if (frame != null) free.add(frame);
    }

    private Frame takeFrame() {
        while (true) {
            Frame frame = free.poll();
            if (frame != null) return frame;
            if (growWithinCapacity()) continue;
            frame = evict();
            if (frame != null) return frame;
            // Every frame is latched. Waiting could deadlock, so the pool overflows, by a few frames per writer.
            grow(frames.length + 1);
        }
    }

    /** Frees twice as many frames as were taken since the last call, so that writers rarely have to. For one thread. */
    public void restock() {
        long taken = misses.sum() - missesAtRestock;
        // If the first frames cannot be had, only the writer that asked for them is to fail.
        if (taken == 0 || frames.length == 0) return;
        missesAtRestock += taken;
        long lacking = Math.min(2 * taken, capacity / MAX_FREE_SHARE) - free.size();
        while (lacking > 0 && growWithinCapacity()) lacking -= FRAMES_PER_SLAB;
        for (; lacking > 0; lacking--) {
            Frame frame = evict();
            if (frame == null) return;
            free.add(frame);
        }
    }

    /** The JVM's limit on off-heap memory is shared with other databases; a smaller pool is only slower. */
    private boolean growWithinCapacity() {
        if (frames.length >= capacity) return false;
        try {
            grow(capacity);
        } catch (OutOfMemoryError e) {
            if (frames.length < MIN_FRAMES) throw e;
            capacity = frames.length;
        }
        return true;
    }

    private void grow(int limit) {
        int known = frames.length;
        growing.lock();
        try {
            int count = Math.min(FRAMES_PER_SLAB, limit - known);
            if (count <= 0 || frames.length > known) return;
            ByteBuffer slab = ByteBuffer.allocateDirect(count * PageHeader.PAGE_BYTES);
            Frame[] grown = Arrays.copyOf(frames, known + count);
            for (int i = 0; i < count; i++)
                grown[known + i] = new Frame(slab.slice(i * PageHeader.PAGE_BYTES, PageHeader.PAGE_BYTES));
            frames = grown;
            free.addAll(Arrays.asList(grown).subList(known, grown.length));
        } finally {
            growing.unlock();
        }
    }

    private @Nullable Frame evict() {
        Frame[] all = frames;
        for (int tries = 3 * all.length; tries > 0; tries--) {
            Frame frame = all[Math.floorMod(clockHand.getAndIncrement(), all.length)];
            Page page = frame.page;
            if (frame.recentlyUsed) {
                frame.recentlyUsed = false;
            } else if (page != null && page.latch.tryWriteLock() != 0) {
                try {
                    if (page.frame != frame) continue;
                    writeIfDirty(page);
                    page.unload();
                    return frame;
                } finally {
                    page.unlatchExclusive();
                }
            }
        }
        return null;
    }

    /**
     * Writes every page whose change was logged before the call. A writer has its frame before it logs, and its latch
     * until it has applied the change, so none is missed.
     *
     * @param afterEach runs with no latch held
     */
    void writeDirtyPages(Consumer<PageFile> afterEach) {
        List<Page> pages = new ArrayList<>();
        for (Frame frame : frames) {
            Page page = frame.page;
            if (page != null) pages.add(page);
        }
        pages.sort(Comparator.comparingLong(page -> (long) page.file.id() << 32 | page.number()));
        // Ahead of the latches, so that few pages keep a writer waiting for a sync.
        log.flush(log.endLsn());
        for (Page page : pages) {
            page.latch.readLock();
            try {
                writeIfDirty(page);
            } finally {
                page.unlatchShared();
            }
            afterEach.accept(page.file);
        }
    }

    private void writeIfDirty(Page page) {
        if (!page.dirty) return;
        log.requireRunning();
        log.flushVouched(PageHeader.lsn(page.bytes()));
        page.file.write(page.number(), page.bytes());
        page.dirty = false;
    }

    /** Notes a new page object in a ring, retiring the oldest that is neither latched nor in a frame. */
    void remember(Page page) {
        for (int tries = knownPages.length(); tries > 0; tries--) {
            int place = Math.floorMod(knownHand.getAndIncrement(), knownPages.length());
            Page old = knownPages.get(place);
            if ((old == null || tryRetire(old)) && knownPages.compareAndSet(place, old, page)) return;
        }
    }

    private static boolean tryRetire(Page page) {
        if (page.frame != null || page.latch.tryWriteLock() == 0) return false;
        try {
            if (page.frame != null) return false;
            page.file.retire(page);
            return true;
        } finally {
            page.unlatchExclusive();
        }
    }

    public long bytes() {
        return (long) capacity * PageHeader.PAGE_BYTES;
    }

    public long hits() {
        return hits.sum();
    }

    public long misses() {
        return misses.sum();
    }
}
