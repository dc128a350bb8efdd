package dev.sengi.buffer;

import dev.sengi.error.CorruptionException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/**
 * Tests the checksums of stored pages, a few at a time. A page is otherwise checked only at its first use, so this is what
 * notices damage that is done while the database is open. For one thread.
 */
public final class Scrub {
    private final PageFiles files;
    private final Deque<Integer> fileIds;
    private int number;

    /** One round over the files that there are now. */
    public Scrub(PageFiles files) {
        this.files = files;
        this.fileIds = new ArrayDeque<>(files.ids());
    }

    /** Checks up to so many pages, and returns whether any are left. The next use of a damaged page fails. */
    public boolean step(int pages, Consumer<CorruptionException> report) {
        for (int left = pages; left > 0 && !fileIds.isEmpty(); left--) {
            PageFile file = files.find(fileIds.element());
            if (file != null && number < file.pageCount()) {
                check(file, number++, report);
            } else {
                fileIds.remove();
                number = 0;
            }
        }
        return !fileIds.isEmpty();
    }

    /** A drop or a cut that has not shown by the time the page is latched must wait for the latch. */
    private void check(PageFile file, int pageNumber, Consumer<CorruptionException> report) {
        Page page = file.latchUnloaded(pageNumber);
        try {
            if (page.frame != null || files.find(file.id()) != file || pageNumber >= file.pageCount()) return;
            ByteBuffer stored = file.stored.read(pageNumber);
            if (stored == null) throw file.damaged(pageNumber, PageFile.MISSING);
            file.checkedCopy(pageNumber, stored);
        } catch (CorruptionException damage) {
            page.unload();
            report.accept(damage);
        } finally {
            page.unlatchExclusive();
        }
    }
}
