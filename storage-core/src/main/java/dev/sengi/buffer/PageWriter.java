package dev.sengi.buffer;

import dev.sengi.codec.ByteWriter;
import dev.sengi.page.LoggedChange;
import dev.sengi.page.PageChange;
import dev.sengi.page.PageHeader;
import dev.sengi.page.RecordKind;
import dev.sengi.page.Rewrite;
import dev.sengi.trace.PausePoint;
import dev.sengi.wal.Log;
import java.nio.ByteBuffer;

/** The one way in which pages change: logged, then applied. One per thread of work; not thread-safe. */
public final class PageWriter {
    private static final int MAX_CHANGES = 3;

    private final Log log;
    private final BufferPool pool;
    private final ByteWriter record = new ByteWriter();
    private final Page[] pages = new Page[MAX_CHANGES];
    private final PageChange[] changes = new PageChange[MAX_CHANGES];

    public PageWriter(Log log, BufferPool pool) {
        this.log = log;
        this.pool = pool;
    }

    /**
     * The caller holds the exclusive latch, and knows that the change fits.
     *
     * @param xid the transaction id that the change stores, or 0
     */
    public void perform(long xid, Page page, PageChange change) {
        set(0, page, change);
        logAndApply(xid, 1);
    }

    /** Two changes in one atomic record. They may be to the same page. */
    public void perform(long xid, Page first, PageChange toFirst, Page second, PageChange toSecond) {
        set(0, first, toFirst);
        set(1, second, toSecond);
        logAndApply(xid, 2);
    }

    /** Changes to three different pages in one atomic record. */
    public void perform(
            Page first, PageChange toFirst, Page second, PageChange toSecond, Page third, PageChange toThird) {
        set(0, first, toFirst);
        set(1, second, toSecond);
        set(2, third, toThird);
        logAndApply(0, 3);
    }

    private void set(int index, Page page, PageChange change) {
        pages[index] = page;
        changes[index] = change;
    }

    private void logAndApply(long xid, int count) {
        log.requireRunning();
        for (int i = 0; i < count; i++) pool.reserveFrame(pages[i], pages[i].isLoaded());
        PausePoint.PAGE_BEFORE_LOGGING.pass();
        long lsn;
        int imageBytes;
        do {
            long redoLsn = log.redoLsn();
            imageBytes = encode(count, redoLsn);
            lsn = log.append(RecordKind.PAGES.code(), xid, record.array(), record.length(), redoLsn);
        } while (lsn == Log.STALE);
        if (imageBytes > 0) log.noteImages(imageBytes);
        try {
            PausePoint.PAGE_LOGGED.pass();
            for (int i = 0; i < count; i++) apply(pages[i], changes[i], lsn);
        } catch (RuntimeException | Error e) {
            log.halt(e); // Log and page may now disagree, and only recovery can settle that.
            throw e;
        }
    }

    /** Returns about how many of the record's bytes are images. */
    private int encode(int count, long redoLsn) {
        record.reset();
        int imageBytes = 0;
        for (int i = 0; i < count; i++) {
            Page page = pages[i];
            boolean needsImage = !(changes[i] instanceof Rewrite)
                    && PageHeader.lsn(page.bytes()) <= redoLsn
                    && (i == 0 || page != pages[i - 1]);
            int start = record.length();
            LoggedChange.write(
                    record,
                    page.file.id(),
                    page.number(),
                    needsImage ? page.bytes() : null,
                    page.file.images,
                    changes[i]);
            if (needsImage) imageBytes += record.length() - start;
        }
        return imageBytes;
    }

    /** Shared with redo. */
    static void apply(Page page, PageChange change, long lsn) {
        ByteBuffer bytes = page.bytes();
        change.applyTo(bytes);
        PageHeader.setLsn(bytes, lsn);
        page.dirty = true;
    }
}
