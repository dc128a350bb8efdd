package dev.sengi.recovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.disk.DiskFile;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.wal.Epoch;
import dev.sengi.wal.Log;
import dev.sengi.wal.LogReader;
import dev.sengi.wal.SegmentHeader;
import dev.sengi.wal.Segments;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class LineageTest {
    private static final int SEGMENT_BYTES = 16 << 10;
    private static final String FIRST_SEGMENT = "000000000000.log";

    /** Logs one record for each of so many openings, and leaves the last unclosed. */
    private static SimulatedDisk openedTimes(int openings) throws IOException {
        SimulatedDisk disk = new SimulatedDisk(1);
        ControlFile control = Recovery.create(disk, SEGMENT_BYTES);
        for (int xid = 1; xid <= openings; xid++) {
            Recovery recovery = Recovery.begin(disk, control, false);
            try (Log log = recovery.log()) {
                long lsn = log.endLsn();
                log.flush(log.append(1, xid, new byte[10], 10, Log.ANY_REDO_POINT));
                new ControlFile(SEGMENT_BYTES, log.salt(), lsn, log.endLsn(), false, recovery.lineage(), new byte[0])
                        .write(disk);
            }
            control = ControlFile.read(disk);
        }
        return disk;
    }

    @Test
    void aSegmentCanBeReadByItsHeaderAlone() throws IOException {
        SimulatedDisk disk = openedTimes(3);
        long databaseId = ControlFile.read(disk).lineage().databaseId();
        disk.remove(ControlFile.NAME);
        SegmentHeader header;
        try (DiskFile file = disk.open(FIRST_SEGMENT)) {
            header = SegmentHeader.read(file);
        }
        assertThat(header.databaseId()).isEqualTo(databaseId);
        assertThat(header.epochs()).hasSize(3);
        long xid = 0;
        for (Epoch epoch : header.epochs()) {
            LogReader reader = new LogReader(new Segments(disk, header.segmentBytes()), epoch.salt(), epoch.fromLsn());
            assertThat(reader.next().xid()).isEqualTo(++xid);
        }
    }

    @Test
    void anotherDatabasesSegmentIsCalledThat() throws IOException {
        SimulatedDisk disk = openedTimes(1);
        byte[] bytes = new byte[SEGMENT_BYTES + SegmentHeader.BYTES];
        try (DiskFile foreign = openedTimes(1).open(FIRST_SEGMENT);
                DiskFile own = disk.open(FIRST_SEGMENT)) {
            own.write(0, bytes, 0, foreign.read(0, bytes, 0, bytes.length));
        }
        assertThatThrownBy(() -> Recovery.begin(disk, ControlFile.read(disk), false))
                .hasMessageContaining("belongs to another database");
    }

    @Test
    void theEpochInWhichAnArchiveEndsIsRememberedHoweverManyFollow() {
        Lineage lineage = Lineage.NONE.opened(1, 0).archivedTo(100, 5);
        for (int salt = 2; salt < 3000; salt++) lineage = lineage.opened(salt, 100L * (salt / 2));
        assertThat(lineage.epochAt(99).salt()).isEqualTo(1);
        assertThat(lineage.epochs()).hasSizeLessThan(600);
    }
}
