package dev.sengi.buffer;

import dev.sengi.page.PageHeader;
import dev.sengi.wal.Log;
import java.io.Closeable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A bounded set of frames for changed pages, and a bound on how many {@link Page} objects are kept. Thread-safe. */
public final class BufferPool implements Closeable {
    public static final int MIN_FRAMES = 16;

    private static final int MAX_FREE_SHARE = 8;
    private static final long RETRY_NANOS = TimeUnit.MINUTES.toNanos(1);
    private static final int KNOWN_PAGES_PER_FRAME = 16;
    private static final int MAX_KNOWN_PAGES = 1 << 22;

    private final Log log;
    private final int capacity;
    private final FrameBudget budget;
    private final Reclaimer reclaimer = new Reclaimer();
    private final Frames frames;
    /** When the JVM last refused memory. Asking it again at once would run the collector each time. */
    private volatile long refusedAtNanos = System.nanoTime() - RETRY_NANOS;

    private volatile boolean acceptsPagesAhead;

    private final AtomicInteger clockHand = new AtomicInteger();

    private final KnownPages knownPages;

    private final AtomicInteger epoch = new AtomicInteger();
    private final LongAdder hits = new LongAdder();
    private final LongAdder misses = new LongAdder();
    private volatile long missesAtRestock;

    public BufferPool(Log log, long bytes) {
        this.log = log;
        this.capacity = (int) Math.min(
                Integer.MAX_VALUE / KNOWN_PAGES_PER_FRAME, Math.max(MIN_FRAMES, bytes / PageHeader.PAGE_BYTES));
        this.budget = new FrameBudget(bytes);
        this.frames = new Frames(budget, reclaimer);
        this.knownPages =
                new KnownPages(Math.min(capacity * KNOWN_PAGES_PER_FRAME, Math.max(2 * capacity, MAX_KNOWN_PAGES)));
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
            page.moveInto(frame);
        } catch (RuntimeException | Error e) {
            frames.giveBack(frame);
            throw e;
        }
    }

    /** Gives an exclusively latched page a frame with these bytes, for where its file cannot be mapped. */
    void readIntoFrame(Page page, ByteBuffer stored) {
        Frame frame = takeFrame();
        try {
            frame.bytes.put(0, page.file.checkedCopy(page.number(), stored));
            page.moveInto(frame);
        } catch (RuntimeException | Error e) {
            frames.giveBack(frame);
            throw e;
        }
    }

    /** Frees the frame of an exclusively latched page, and drops its changes. */
    void discard(Page page) {
        Frame frame = page.frame;
        page.unload();
        if (frame != null) frames.giveBack(frame);
    }

    private Frame takeFrame() {
        while (true) {
            Frame frame = frames.takeFree();
            if (frame != null) return frame;
            if (growWithinCapacity()) continue;
            frame = evict();
            if (frame != null) return frame;
            // Every frame is latched. Waiting could deadlock, so the pool overflows, by a few frames per writer.
            frames.grow(frames.all().length, 1);
        }
    }

    public boolean needsRestocking() {
        return misses.sum() != missesAtRestock;
    }

    /** Frees twice as many frames as were taken since the last call, so that writers rarely have to. For one thread. */
    public void restock() {
        long missesNow = misses.sum();
        long taken = missesNow - missesAtRestock;
        missesAtRestock = missesNow;
        // If the first frames cannot be had, only the writer that asked for them is to fail.
        if (taken == 0 || frames.all().length == 0) return;
        long wanted = Math.min(2 * taken, capacity / MAX_FREE_SHARE);
        boolean grown = true;
        while (grown && frames.countFree() < wanted) grown = growWithinCapacity();
        for (long lacking = Math.min(wanted, frames.all().length / MAX_FREE_SHARE) - frames.countFree();
                lacking > 0;
                lacking--) {
            Frame frame = evict();
            if (frame == null) return;
            frames.giveBack(frame);
        }
    }

    /** Doubles a small pool, so that a small database stays small. A pool that may not grow is only slower. */
    private boolean growWithinCapacity() {
        int known = frames.all().length;
        int count = Math.min(Math.min(Frames.MAX_PER_SLAB, Math.max(MIN_FRAMES, known)), capacity - known);
        boolean needed = known < MIN_FRAMES;
        if (count <= 0) return false;
        if (!needed
                && (System.nanoTime() - refusedAtNanos < RETRY_NANOS
                        || !budget.allows((long) count * PageHeader.PAGE_BYTES))) return false;
        try {
            frames.grow(known, count);
            return true;
        } catch (OutOfMemoryError e) {
            if (needed) throw e;
            refusedAtNanos = System.nanoTime();
            return false;
        }
    }

    /** Whether other databases lack memory that this one holds beyond its share. */
    public boolean isOverItsShare() {
        return budget.isOwedToOthers() && frames.all().length > MIN_FRAMES;
    }

    /** Gives back one slab of frames, writing their pages. For the thread that restocks. */
    public boolean shrink() {
        return frames.tryShrink(this::tryEvict);
    }

    /** Gives back the frames and the page objects that are not in use just now. For the thread that restocks. */
    public void shrinkToNothing() {
        writeDirtyPages(file -> {});
        boolean shrunk = true;
        while (shrunk) shrunk = shrink();
        knownPages.retireAll();
    }

    private @Nullable Frame evict() {
        Frame[] all = frames.all();
        for (int tries = 3 * all.length; tries > 0; tries--) {
            Frame frame = all[Math.floorMod(clockHand.getAndIncrement(), all.length)];
            if (frame.recentlyUsed) frame.recentlyUsed = false;
            else if (tryEvict(frame)) return frame;
        }
        return null;
    }

    /** If the page cannot be written it keeps its frame, and its image in the log mends what the try has torn. */
    private boolean tryEvict(Frame frame) {
        Page page = frame.page;
        if (page == null || page.latch.tryWriteLock() == 0) return false;
        try {
            if (page.frame != frame) return false;
            writeIfDirty(page);
            page.unload();
            return true;
        } finally {
            page.unlatchExclusive();
        }
    }

    /**
     * Writes every page whose change was logged before the call. A writer has its frame before it logs, and its latch
     * until it has applied the change, so none is missed.
     *
     * @param afterEach runs with no latch held
     */
    void writeDirtyPages(Consumer<PageFile> afterEach) {
        List<Page> pages = new ArrayList<>();
        for (Frame frame : frames.all()) {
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
        log.flushConfirmed(PageHeader.lsn(page.bytes()));
        page.file.write(page.number(), page.bytes());
        page.dirty = false;
    }

    void remember(Page page) {
        knownPages.add(page);
    }

    public Reclaimer reclaimer() {
        return reclaimer;
    }

    /** Frees all memory. No reader may be inside, and no background work running. */
    @Override
    public void close() {
        frames.freeAll();
        reclaimer.freeAll();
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
