package dev.sengi.buffer;

import dev.sengi.disk.Disk;
import dev.sengi.error.CorruptionException;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.page.PageHeader;
import dev.sengi.page.PageImage;
import dev.sengi.page.Rewrite;
import dev.sengi.wal.Log;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The pages of one table or index. Thread-safe.
 *
 * <p>The page count is kept by checkpoints and the log, not by the file's length, so a lost tail is noticed. So are the
 * hints, a byte per page whose meaning is the owner's; redo sets all bits of each page that it touches.
 */
public final class PageFile {
    public static final int ALL_HINTS = 0xFF;

    /** What is wrong with a page that was never found. */
    public static final String MISSING = "the file is missing, or ends before it";

    private static final String SUFFIX = ".pages";

    /** Where a page is checked or sealed. A new array each time would cost more than the checksum. */
    private static final ThreadLocal<byte[]> COPY = ThreadLocal.withInitial(() -> new byte[PageHeader.PAGE_BYTES]);

    private final int id;
    private final String location;
    private final BufferPool pool;
    private final Runnable beforeGrowing;
    private final PageDirectory directory = new PageDirectory();
    private final ReentrantLock extending = new ReentrantLock();
    private final Garbage garbage = new Garbage();
    final MappedFile stored;
    final PageImage.Writer images = new PageImage.Writer();
    private volatile int pageCount;

    PageFile(int id, Disk disk, Log log, BufferPool pool, Runnable beforeGrowing) {
        this.beforeGrowing = beforeGrowing;
        this.id = id;
        this.location = disk.location();
        this.pool = pool;
        this.stored = new MappedFile(disk, log, pool.reclaimer(), nameOf(id));
    }

    public static String nameOf(int id) {
        return id + SUFFIX;
    }

    /** The id in a file's name, or -1 if it is not a page file. */
    public static int idOf(String name) {
        return name.matches("[1-9][0-9]{0,8}\\.pages") ? Integer.parseInt(name, 0, name.indexOf('.'), 10) : -1;
    }

    public int id() {
        return id;
    }

    public int pageCount() {
        return pageCount;
    }

    public Garbage garbage() {
        return garbage;
    }

    public int hints(int number) {
        return directory.hints(number);
    }

    /** The caller holds the page's exclusive latch. */
    public void setHints(int number, int hints) {
        directory.setHints(number, hints);
    }

    /** The page, for a read through {@link Page#version}. */
    public Page unlatched(int number) {
        Page page = existing(number);
        if (page.isCheckedSince(epoch())) return page;
        page = latchExclusive(number);
        page.unlatchExclusive();
        return page;
    }

    public Page latchShared(int number) {
        while (true) {
            Page page = unlatched(number);
            page.latch.readLock();
            if (page.isLoaded()) return page;
            page.unlatchShared();
        }
    }

    public Page latchExclusive(int number) {
        Page page = latchUnloaded(requireExists(number));
        load(page);
        return page;
    }

    /** Returns null rather than wait, so it may be called in any order. */
    public @Nullable Page tryLatchExclusive(int number) {
        Page page = existing(number);
        if (page.latch.tryWriteLock() == 0) return null;
        if (page.retired) {
            page.unlatchExclusive();
            return null;
        }
        load(page);
        return page;
    }

    /** Adds a page, logged before the next is added so that a crash leaves no hole, and returns it latched. */
    public Page extend(PageWriter writer, Rewrite content) {
        extending.lock();
        try {
            if (pageCount == Integer.MAX_VALUE) {
                throw new SengiException(
                        SqlState.PROGRAM_LIMIT_EXCEEDED,
                        nameOf(id) + " has reached the limit of 16 TB for one table or index.");
            }
            beforeGrowing.run();
            Page page = latchUnloaded(pageCount);
            try {
                writer.perform(0, page, content);
            } catch (RuntimeException | Error e) {
                pool.discard(page);
                page.unlatchExclusive();
                throw e;
            }
            setHints(page.number(), 0);
            pageCount = page.number() + 1;
            return page;
        } finally {
            extending.unlock();
        }
    }

    public CorruptionException damaged(int number, String finding) {
        return new CorruptionException(
                "Page %d of %s in %s is damaged: %s. Copy the database aside and run `sengi verify` on the copy; `reindex` mends an index, and a backup or `sengi salvage` a table."
                        .formatted(number, nameOf(id), location, finding),
                null);
    }

    /** Latches exclusively without reading the page, which need not exist yet. */
    Page latchUnloaded(int number) {
        while (true) {
            Page page = pageObject(number);
            page.latch.writeLock();
            if (!page.retired) return page;
            page.unlatchExclusive();
        }
    }

    /** Rises whenever mapped pages must be looked up and checked again. */
    private int epoch() {
        return pool.epoch() + stored.mappings.merges();
    }

    /** Unlatches the page if it fails. */
    private void load(Page page) {
        int epoch = epoch();
        if (page.isCheckedSince(epoch)) return;
        try {
            page.unload();
            boolean mapped = stored.mayMap(page.number());
            ByteBuffer bytes = mapped ? stored.map(page.number()) : stored.read(page.number());
            if (bytes == null) throw damaged(page.number(), MISSING);
            if (mapped) page.readFrom(bytes, PageHeader.storedChecksum(checkedCopy(page.number(), bytes)), epoch);
            else pool.readIntoFrame(page, bytes);
        } catch (RuntimeException | Error e) {
            page.unlatchExclusive();
            throw e;
        }
    }

    /** The copy is good until this thread next checks or writes a page. */
    byte[] checkedCopy(int number, ByteBuffer mapped) {
        byte[] copy = COPY.get();
        // A mapping that cannot be read copies nothing, and the JVM says so late. An earlier copy must not pass for it.
        Arrays.fill(copy, 0, PageHeader.BYTES, (byte) 0);
        mapped.get(0, copy);
        int expected = PageHeader.storedChecksum(copy);
        int computed = PageHeader.checksum(copy, id, number);
        if (expected != computed)
            throw damaged(number, "it stores checksum %08x but its bytes give %08x".formatted(expected, computed));
        long lsn = PageHeader.lsn(ByteBuffer.wrap(copy));
        if (pool.isAheadOfLog(lsn))
            throw damaged(
                    number,
                    "it was changed at LSN " + lsn
                            + ", after the log's end, so the log or the control file is older than it");
        return copy;
    }

    void write(int number, ByteBuffer frame) {
        byte[] copy = COPY.get();
        frame.get(0, copy);
        PageHeader.seal(copy, id, number);
        stored.write(number, copy, pageCount);
    }

    void setPageCount(int count) {
        pageCount = count;
    }

    /** Drops the pages from {@code first} on, changes and all, and every reference into the mappings. */
    void forgetFrom(int first) {
        directory.forEach(page -> {
            page.latch.writeLock();
            if (page.number() >= first || page.frame == null) retire(page);
            page.unlatchExclusive();
        });
    }

    /** The caller holds the page's exclusive latch. */
    void retire(Page page) {
        pool.discard(page);
        page.retired = true;
        directory.replace(page.number(), page, null);
    }

    private Page existing(int number) {
        return pageObject(requireExists(number));
    }

    private int requireExists(int number) {
        if (number < 0 || number >= pageCount)
            throw damaged(number, "something points to it, but the file has " + pageCount + " pages");
        return number;
    }

    private Page pageObject(int number) {
        while (true) {
            Page page = directory.get(number);
            if (page != null) return page;
            page = new Page(this, number);
            if (directory.replace(number, null, page)) {
                pool.remember(page);
                return page;
            }
        }
    }
}
