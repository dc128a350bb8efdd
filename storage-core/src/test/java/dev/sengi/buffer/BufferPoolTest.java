package dev.sengi.buffer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.page.PageHeader;
import dev.sengi.page.Rewrite;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.wal.Log;
import dev.sengi.wal.Segments;
import java.io.IOException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BufferPoolTest {
    private static final int FRAMES = 64;

    private final SimulatedDisk disk = new SimulatedDisk(1);
    private final Log log;
    private final BufferPool pool;
    private final PageFile file;

    BufferPoolTest() throws IOException {
        log = new Log(new Segments(disk, 1 << 16), 1, 0);
        pool = new BufferPool(log, (long) FRAMES * PageHeader.PAGE_BYTES);
        file = new PageFile(1, disk, log, pool, () -> {});
    }

    private void addPages(int count) {
        for (int i = 0; i < count; i++)
            file.extend(new PageWriter(log, pool), Rewrite.TO_FREE_PAGE).unlatchExclusive();
    }

    /** Reading a page that has no frame also checks that it was written. */
    private long pagesInFrames() {
        return IntStream.range(0, file.pageCount())
                .filter(number -> file.unlatched(number).frame != null)
                .count();
    }

    @Test
    void restockingFollowsDemandUpToAnEighthOfThePool() {
        addPages(FRAMES / 2);
        pool.restock();
        assertThat(pagesInFrames()).isEqualTo(FRAMES / 2);
        addPages(FRAMES / 2);
        pool.restock();
        assertThat(pagesInFrames()).isEqualTo(FRAMES - FRAMES / 8);
        addPages(FRAMES / 8);
        assertThat(pagesInFrames()).isEqualTo(FRAMES);
        pool.restock();
        addPages(1);
        pool.restock();
        assertThat(pagesInFrames()).isEqualTo(FRAMES - FRAMES / 8 + 1);
    }
}
