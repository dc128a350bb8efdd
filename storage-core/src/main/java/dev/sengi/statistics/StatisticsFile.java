package dev.sengi.statistics;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.disk.Disk;
import dev.sengi.disk.DiskFile;
import dev.sengi.trace.Activity;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;

/**
 * The file that keeps the statistics from one opening to the next. It is replaced whole, and never synced.
 *
 * <pre>
 * 4 bytes  "STA1"
 * each table, as varints: its id, its file's id, rows changed since the sample, length; then see StatisticsCodec
 * 4 bytes  CRC32C of all before it
 * </pre>
 */
final class StatisticsFile {
    static final String NAME = "statistics";
    private static final String UNFINISHED = "statistics.new";
    private static final int MAGIC = 0x53544131;
    private static final long MOST_BYTES = 256 << 20;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Item(int tableId, int fileId, long changes, byte[] bytes) {}

    private StatisticsFile() {}

    /** Nothing if the file is missing, unreadable or damaged. */
    static List<Item> read(Disk disk) {
        try (DiskFile file = disk.open(NAME)) {
            byte[] bytes = new byte[(int) Math.min(file.length(), MOST_BYTES)];
            return parse(bytes, file.read(0, bytes, 0, bytes.length) - Integer.BYTES);
        } catch (NoSuchFileException none) {
            return List.of();
        } catch (IOException | RuntimeException e) {
            Activity.note("The statistics could not be read, so tables will be sampled again", e);
            return List.of();
        }
    }

    private static List<Item> parse(byte[] bytes, int end) throws IOException {
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        if (end < Integer.BYTES || buffer.getInt(0) != MAGIC || buffer.getInt(end) != checksum(bytes, end))
            throw new IOException("the file `" + NAME + "` is damaged");
        ByteReader in = new ByteReader(buffer, Integer.BYTES, end - Integer.BYTES);
        List<Item> items = new ArrayList<>();
        while (in.hasRemaining())
            items.add(new Item(
                    Math.toIntExact(in.varint()), Math.toIntExact(in.varint()), in.varint(), in.bytes(in.count())));
        return items;
    }

    static void write(Disk disk, List<Item> items) throws IOException {
        if (items.isEmpty()) {
            disk.delete(NAME);
            return;
        }
        ByteWriter out = new ByteWriter();
        out.i32(MAGIC);
        for (Item item : items) {
            out.varint(item.tableId);
            out.varint(item.fileId);
            out.varint(item.changes);
            out.varint(item.bytes.length);
            out.bytes(item.bytes);
        }
        out.i32(checksum(out.array(), out.length()));
        try {
            try (DiskFile file = disk.openOrCreate(UNFINISHED)) {
                file.setLength(0);
                file.write(0, out.array(), 0, out.length());
            }
            disk.rename(UNFINISHED, NAME);
        } finally {
            disk.delete(UNFINISHED);
        }
    }

    private static int checksum(byte[] bytes, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }
}
