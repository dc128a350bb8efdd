package dev.sengi.wal;

import dev.sengi.disk.Disk;
import dev.sengi.disk.DiskFile;
import dev.sengi.disk.WholeFile;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.NavigableSet;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.locks.ReentrantLock;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The log's files. They are filled with zeros in advance and recycled, because a sync into written space is faster. */
public final class Segments {
    /** No log gets as far as the first two digits, so a file that is named for a date is not taken for a segment. */
    private static final Pattern NAME = Pattern.compile("00[0-9a-f]{10}\\.log");

    private static final String UNFINISHED = "segment.new";
    private static final int ZERO_CHUNK_BYTES = 64 << 10;
    /** A new segment is synced as it is filled, so that a commit never queues behind much of it. */
    private static final int BYTES_PER_SYNC = 4 * ZERO_CHUNK_BYTES;

    private final Disk disk;
    private final int segmentBytes;
    private final NavigableSet<Long> present = new ConcurrentSkipListSet<>();
    /** Fair, so that a commit which needs the next segment does not wait for all that are being made ahead. */
    private final ReentrantLock changing = new ReentrantLock(true);

    private volatile SegmentHeader header;

    public Segments(Disk disk, int segmentBytes) throws IOException {
        this.header = new SegmentHeader(0, 0, 0, segmentBytes, List.of());
        this.disk = disk;
        this.segmentBytes = segmentBytes;
        for (String name : disk.list()) {
            if (NAME.matcher(name).matches()) present.add(Long.parseLong(name, 0, name.indexOf('.'), 16));
        }
    }

    public static boolean isLogFile(String name) {
        return NAME.matcher(name).matches() || name.equals(UNFINISHED);
    }

    public int segmentBytes() {
        return segmentBytes;
    }

    /** Gives what the header of each segment says that is written to from now on. */
    public void identify(long databaseId, long timelineId, List<Epoch> epochs) {
        header = new SegmentHeader(databaseId, timelineId, 0, segmentBytes, epochs);
    }

    /** The header of the segment that holds that position; null if it has none that was written for that place. */
    public @Nullable SegmentHeader headerAt(long lsn) throws IOException {
        if (!present.contains(lsn / segmentBytes)) return null;
        try (DiskFile file = open(lsn)) {
            SegmentHeader found = SegmentHeader.read(file);
            return found != null && found.startLsn() == lsn - lsn % segmentBytes ? found : null;
        }
    }

    /** The file that holds that position. */
    public String nameAt(long lsn) {
        return name(lsn / segmentBytes);
    }

    /** Where the oldest segment starts. */
    public long firstLsn() {
        return present.isEmpty() ? 0 : present.first() * segmentBytes;
    }

    /** Makes the log ready to be written from one position up to another. */
    public void prepare(long fromLsn, long toLsn) throws IOException {
        for (long index = fromLsn / segmentBytes; index <= toLsn / segmentBytes + 1; index++) {
            if (present.contains(index)) continue;
            changing.lock();
            try {
                if (!present.contains(index)) create(index);
            } finally {
                changing.unlock();
            }
        }
    }

    /** Renames the segments wholly before {@code lsn} for use up to {@code spareUpToLsn}, and deletes the rest. */
    public void recycleBefore(long lsn, long spareUpToLsn) throws IOException {
        for (long old : List.copyOf(present.headSet(lsn / segmentBytes))) {
            changing.lock();
            try {
                long next = present.last() + 1;
                boolean reused = next * segmentBytes < spareUpToLsn;
                if (reused) disk.rename(name(old), name(next));
                else disk.delete(name(old));
                present.remove(old);
                disk.syncDirectory();
                if (reused) present.add(next);
            } finally {
                changing.unlock();
            }
        }
    }

    /** Deletes the spare segments that a log ending at {@code lsn} does not need. */
    public void deleteSpares(long lsn) throws IOException {
        delete(List.copyOf(present.tailSet(lsn / segmentBytes + 1, false)));
    }

    /**
     * Leaves alone, from now on, the files of the wrong size that lie outside a stretch of the log and the segment after
     * it. They may be someone else's. One is replaced only when the log needs its very name.
     */
    public void ignoreMisshapenOutside(long fromLsn, long toLsn) throws IOException {
        for (long index : List.copyOf(present)) {
            boolean needed = fromLsn < toLsn && index >= fromLsn / segmentBytes && index <= toLsn / segmentBytes + 1;
            if (!needed && !isWhole(index * segmentBytes)) present.remove(index);
        }
    }

    /** Whether the segment that holds that position is there at its full size. */
    boolean isWhole(long lsn) throws IOException {
        if (!present.contains(lsn / segmentBytes)) return false;
        try (DiskFile file = open(lsn)) {
            long length = file.length();
            return length >= segmentBytes && length <= segmentBytes + SegmentHeader.BYTES;
        }
    }

    DiskFile open(long lsn) throws IOException {
        return disk.open(nameAt(lsn));
    }

    /** Opens a segment and writes its header, which becomes durable with the first records that follow. */
    DiskFile openToWrite(long lsn) throws IOException {
        DiskFile file = open(lsn);
        try {
            header.at(lsn - lsn % segmentBytes).writeTo(file);
            return file;
        } catch (IOException | RuntimeException | Error e) {
            file.close();
            throw e;
        }
    }

    /** Reads across segments; what is missing reads as zeros. */
    public void read(long lsn, byte[] into, int length) throws IOException {
        for (int done = 0; done < length; ) {
            long at = lsn + done;
            int piece = Math.min(length - done, bytesLeftAt(at));
            int read = 0;
            if (present.contains(at / segmentBytes)) {
                try (DiskFile file = open(at)) {
                    read = file.read(at % segmentBytes, into, done, piece);
                }
            }
            Arrays.fill(into, done + read, done + piece, (byte) 0);
            done += piece;
        }
    }

    /** Writes and syncs the same stretch of {@code source}, which may be these segments themselves. */
    public void copyFrom(Segments source, long fromLsn, long toLsn) throws IOException {
        byte[] bytes = new byte[(int) Math.min(segmentBytes, toLsn - fromLsn)];
        for (long at = fromLsn; at < toLsn; ) {
            int piece = (int) Math.min(toLsn - at, bytesLeftAt(at));
            source.read(at, bytes, piece);
            write(at, bytes, 0, piece);
            at += piece;
        }
        prepare(fromLsn, toLsn);
    }

    /** Writes and syncs records that were sealed elsewhere. */
    public void write(long lsn, byte[] bytes, int offset, int length) throws IOException {
        prepare(lsn, lsn + length);
        for (int done = 0; done < length; ) {
            long at = lsn + done;
            int piece = Math.min(length - done, bytesLeftAt(at));
            try (DiskFile file = openToWrite(at)) {
                file.write(at % segmentBytes, bytes, offset + done, piece);
                file.sync();
            }
            done += piece;
        }
    }

    int bytesLeftAt(long lsn) {
        return (int) (segmentBytes - lsn % segmentBytes);
    }

    /** Under another name first, so that a crash never leaves a short segment. */
    private void create(long index) throws IOException {
        byte[] zeros = new byte[Math.min(ZERO_CHUNK_BYTES, segmentBytes)];
        WholeFile.write(disk, name(index), UNFINISHED, file -> {
            for (int at = 0; at < segmentBytes; at += zeros.length) {
                if (at > 0 && at % BYTES_PER_SYNC == 0) file.sync();
                file.write(at, zeros, 0, Math.min(zeros.length, segmentBytes - at));
            }
            file.write(segmentBytes, zeros, 0, SegmentHeader.BYTES);
        });
        present.add(index);
    }

    private void delete(List<Long> indexes) throws IOException {
        for (long index : indexes) {
            disk.delete(name(index));
            present.remove(index);
        }
        if (!indexes.isEmpty()) disk.syncDirectory();
    }

    private static String name(long index) {
        return HexFormat.of().toHexDigits(index, 12) + ".log";
    }
}
