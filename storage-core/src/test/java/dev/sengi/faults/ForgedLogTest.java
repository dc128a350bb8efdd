package dev.sengi.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sengi.buffer.PageFile;
import dev.sengi.codec.ByteWriter;
import dev.sengi.disk.DiskFile;
import dev.sengi.error.CorruptionException;
import dev.sengi.page.LoggedChange;
import dev.sengi.page.PageImage;
import dev.sengi.page.RecordKind;
import dev.sengi.page.Rewrite;
import dev.sengi.recovery.ControlFile;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.wal.Log;
import dev.sengi.wal.Segments;
import java.io.IOException;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class ForgedLogTest {
    @ParameterizedTest(name = "{0} at page {1}")
    @CsvSource({"PAGES, 1000", "PAGES, 2147483646", "CUT, 2147483647"})
    void aPageNumberBeyondItsFileIsRefusedAndCostsNoSpace(RecordKind kind, int pageNumber) throws IOException {
        SimulatedDisk disk = new SimulatedDisk(1);
        Bank.create(disk, 100);
        String name = Bank.fileOf(disk, Bank.TABLE);
        long length = lengthOf(disk, name);
        ByteWriter record = new ByteWriter();
        if (kind == RecordKind.CUT) {
            record.varint(PageFile.idOf(name));
            record.varint(pageNumber);
        } else {
            LoggedChange.write(
                    record, PageFile.idOf(name), pageNumber, null, new PageImage.Writer(), Rewrite.TO_FREE_PAGE);
        }
        ControlFile control = ControlFile.read(disk);
        long lsn = control.redoLsn();
        try (Log log = new Log(new Segments(disk, control.segmentBytes()), control.salt(), lsn)) {
            log.flush(kind.append(log, 0, record));
        }
        new ControlFile(control.segmentBytes(), control.salt(), lsn, lsn, false, control.state()).write(disk);

        assertThat(assertThrows(CorruptionException.class, () -> Bank.open(disk)))
                .hasMessageContainingAll("beyond the end", name);
        assertThat(lengthOf(disk, name)).isEqualTo(length);
    }

    private static long lengthOf(SimulatedDisk disk, String name) throws IOException {
        try (DiskFile file = disk.open(name)) {
            return file.length();
        }
    }
}
