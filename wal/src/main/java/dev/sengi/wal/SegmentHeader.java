package dev.sengi.wal;

import dev.sengi.disk.DiskFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * What a segment says of itself, so that it can be read without the control file. It is the file's last sector: a
 * record then lies where it does in a segment of format 1, which has none, and writing one never tears the other.
 *
 * <pre>
 * offset  bytes  field (big-endian)
 *      0      8  "SENGILOG"
 *      8      8  the database's id
 *     16      8  the timeline's id
 *     24      8  where the segment starts in the log
 *     32      4  bytes of log in a segment
 *     36      4  count of epochs, n
 *     40    24n  the latest epochs that reach into it: salt, first position, end
 *    508      4  CRC32C of all before it
 * </pre>
 */
@SuppressWarnings("ByteBufferBackingArray") // Its buffers are whole arrays.
public record SegmentHeader(long databaseId, long timelineId, long startLsn, int segmentBytes, List<Epoch> epochs) {
    public static final int BYTES = 512;

    private static final long MAGIC = 0x53454E47494C4F47L;
    private static final int EPOCHS_OFFSET = 40;
    private static final int CHECKSUM_OFFSET = BYTES - Integer.BYTES;
    private static final int MAX_EPOCHS = (CHECKSUM_OFFSET - EPOCHS_OFFSET) / Epoch.BYTES;

    /** Null if the file has none. A recycled segment keeps its old one until it is next written to. */
    public static @Nullable SegmentHeader read(DiskFile file) throws IOException {
        ByteBuffer in = ByteBuffer.allocate(BYTES);
        long at = file.length() - BYTES;
        if (at <= 0 || file.read(at, in.array(), 0, BYTES) < BYTES) return null;
        if (in.getLong() != MAGIC || in.getInt(CHECKSUM_OFFSET) != checksum(in)) return null;
        long databaseId = in.getLong();
        long timelineId = in.getLong();
        long startLsn = in.getLong();
        int segmentBytes = in.getInt();
        int count = in.getInt();
        if (segmentBytes != at || count > MAX_EPOCHS) return null;
        List<Epoch> epochs = new ArrayList<>();
        while (epochs.size() < count) epochs.add(Epoch.read(in));
        return new SegmentHeader(databaseId, timelineId, startLsn, segmentBytes, epochs);
    }

    /** The header of the segment that starts there, in the same log. */
    SegmentHeader at(long lsn) {
        List<Epoch> inside = epochs.stream()
                .filter(epoch -> epoch.toLsn() > lsn && epoch.fromLsn() < lsn + segmentBytes)
                .toList();
        List<Epoch> latest = inside.subList(Math.max(0, inside.size() - MAX_EPOCHS), inside.size());
        return new SegmentHeader(databaseId, timelineId, lsn, segmentBytes, latest);
    }

    void writeTo(DiskFile file) throws IOException {
        ByteBuffer out = ByteBuffer.allocate(BYTES);
        out.putLong(MAGIC).putLong(databaseId).putLong(timelineId).putLong(startLsn);
        out.putInt(segmentBytes).putInt(epochs.size());
        for (Epoch epoch : epochs) epoch.writeTo(out);
        out.putInt(CHECKSUM_OFFSET, checksum(out));
        file.write(segmentBytes, out.array(), 0, BYTES);
    }

    private static int checksum(ByteBuffer header) {
        CRC32C crc = new CRC32C();
        crc.update(header.array(), 0, CHECKSUM_OFFSET);
        return (int) crc.getValue();
    }
}
