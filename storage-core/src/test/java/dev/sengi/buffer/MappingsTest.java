package dev.sengi.buffer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.page.PageHeader;
import dev.sengi.page.Rewrite;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.wal.Log;
import dev.sengi.wal.Segments;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class MappingsTest {
    private final int usualLimit = Mappings.processLimit;
    private final SimulatedDisk disk = new SimulatedDisk(1);
    private final Log log = new Log(new Segments(disk, 1 << 16), 1, 0);
    private final BufferPool pool = new BufferPool(log, (long) BufferPool.MIN_FRAMES * PageHeader.PAGE_BYTES);
    private final PageFiles files = new PageFiles(disk, log, pool);
    private final PageFile file = files.create(1);

    MappingsTest() throws IOException {}

    @AfterEach
    void close() throws IOException {
        Mappings.processLimit = usualLimit;
        files.close();
        pool.close();
        assertThat(disk.openMappingCount()).isZero();
    }

    private void growAndReadAll() {
        for (int round = 0; round < 40; round++) {
            for (int i = 0; i < 20; i++)
                file.extend(new PageWriter(log, pool), Rewrite.TO_FREE_PAGE).unlatchExclusive();
            for (int number = 0; number < file.pageCount(); number++) {
                Page page = file.latchShared(number);
                assertThat(PageHeader.kind(page.bytes())).isEqualTo(PageHeader.FREE);
                page.unlatchShared();
            }
        }
    }

    @Test
    void neighboursAreMergedAndUnmappedOnceTheCallsThatMayBeInThemHaveEnded() {
        Reclaimer.Reader reader = pool.reclaimer().addReader();
        reader.enter();
        growAndReadAll();
        pool.reclaimer().freeUnreachable();
        assertThat(disk.openMappingCount()).isGreaterThan(15);

        reader.leave();
        reader.enter();
        pool.reclaimer().freeUnreachable();
        assertThat(disk.openMappingCount()).isBetween(1, 4);
    }

    @Test
    void withNoMappingLeftPagesAreReadIntoFrames() {
        Mappings.processLimit = 0;
        growAndReadAll();
        assertThat(disk.openMappingCount()).isZero();
    }
}
