package dev.sengi.tools.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sengi.buffer.PageFile;
import dev.sengi.disk.Disk;
import dev.sengi.disk.DiskFile;
import dev.sengi.error.SengiException;
import dev.sengi.page.PageHeader;
import dev.sengi.recovery.ControlFile;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.Store;
import dev.sengi.sql.Script;
import dev.sengi.sql.SqlSession;
import dev.sengi.wal.Log;
import dev.sengi.wal.LogReader;
import dev.sengi.wal.LogRecord;
import dev.sengi.wal.Segments;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.CRC32C;

/**
 * What Sengi parses itself. A checksum would turn away almost every input, so the binary targets put it right after
 * their changes, and so reach the code behind it.
 */
public enum Target {
    SQL {
        @Override
        void take(ByteBuffer input) {
            String text = UTF_8.decode(input).toString();
            Script.split(text);
            try (Store store = FuzzSample.open(FuzzSample.closed());
                    SqlSession session = new SqlSession(store)) {
                session.configure("statement_timeout", "1s");
                FuzzSample.drain(session.execute(text));
            } catch (SengiException e) {
                if (e.sqlState().startsWith("XX")) {
                    throw e;
                }
            }
        }
    },

    LOG {
        @Override
        void take(ByteBuffer input) throws IOException {
            SimulatedDisk disk = FuzzSample.crashed();
            ControlFile control = ControlFile.read(disk);
            Segments segments = new Segments(disk, control.segmentBytes());
            LogReader reader = new LogReader(
                    new Segments(FuzzSample.crashed(), control.segmentBytes()), control.salt(), control.redoLsn());
            Edits edits = new Edits(input);
            try (Log log = new Log(segments, control.salt(), control.redoLsn())) {
                int untouched = edits.choose(256);
                for (LogRecord record = reader.next(); record != null; record = reader.next()) {
                    byte[] payload = new byte[record.payload().remaining()];
                    record.payload().get(payload);
                    int kind = record.kind();
                    if (untouched-- == 0 && edits.remain()) {
                        edits.applyOne(payload);
                        kind = edits.choose(16) == 1 ? edits.choose(8) : kind;
                        untouched = edits.choose(256);
                    }
                    log.append(kind, record.xid(), payload, payload.length, Log.ANY_REDO_POINT);
                }
                log.flush(log.endLsn());
            }
            if (edits.choose(8) == 1) {
                long lsn = control.redoLsn() + edits.choose(256) * 256L;
                change(
                        disk,
                        segments.nameAt(control.redoLsn()),
                        lsn % (control.segmentBytes() - 256),
                        256,
                        edits::applyOne);
            }
            FuzzSample.exercise(disk);
        }
    },

    PAGE {
        @Override
        void take(ByteBuffer input) throws IOException {
            SimulatedDisk disk = FuzzSample.closed();
            List<String> files =
                    disk.list().stream().filter(name -> PageFile.idOf(name) > 0).toList();
            for (Edits edits = new Edits(input); edits.remain(); ) {
                String name = edits.choose(files);
                int number = edits.choose(Math.max(1, lengthOf(disk, name) / PageHeader.PAGE_BYTES));
                change(disk, name, (long) number * PageHeader.PAGE_BYTES, PageHeader.PAGE_BYTES, page -> {
                    edits.applyOne(page);
                    PageHeader.seal(page, PageFile.idOf(name), number);
                });
            }
            FuzzSample.exercise(disk);
        }
    },

    CONTROL {
        @Override
        void take(ByteBuffer input) throws IOException {
            Edits edits = new Edits(input);
            SimulatedDisk disk = edits.choose(2) == 0 ? FuzzSample.closed() : FuzzSample.crashed();
            ControlFile control = ControlFile.read(disk);
            while (edits.choose(2) == 1) {
                edits.applyOne(control.state());
            }
            control.write(disk);
            change(disk, ControlFile.NAME, 0, lengthOf(disk, ControlFile.NAME), bytes -> {
                while (edits.remain()) {
                    edits.applyOne(bytes);
                }
                CRC32C crc = new CRC32C();
                crc.update(bytes, 0, bytes.length - Integer.BYTES);
                ByteBuffer.wrap(bytes).putInt(bytes.length - Integer.BYTES, (int) crc.getValue());
            });
            disk.setCapacity(MAX_DISK_BYTES); // A segment may claim to be a gigabyte long.
            FuzzSample.exercise(disk);
        }
    };

    private static final long MAX_DISK_BYTES = 4 << 20;

    abstract void take(ByteBuffer input) throws IOException;

    /** Jazzer's entry point. The first byte picks the target, so that one instrumented JVM serves them all. */
    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(input);
        new Edits(bytes).choose(List.of(values())).take(bytes);
    }

    private static int lengthOf(Disk disk, String name) throws IOException {
        try (DiskFile file = disk.open(name)) {
            return (int) file.length();
        }
    }

    private static void change(Disk disk, String name, long position, int length, Consumer<byte[]> change)
            throws IOException {
        try (DiskFile file = disk.open(name)) {
            byte[] bytes = new byte[length];
            file.read(position, bytes, 0, length);
            change.accept(bytes);
            file.write(position, bytes, 0, length);
        }
    }
}
