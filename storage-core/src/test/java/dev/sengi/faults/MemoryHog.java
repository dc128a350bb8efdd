package dev.sengi.faults;

import dev.sengi.Database;
import dev.sengi.Options;
import dev.sengi.Sengi;
import dev.sengi.Table;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** An application that leaves its database little memory. It runs in a {@link Child}. */
final class MemoryHog {
    static final int ROWS = 20_000;

    private static final int CHUNK_BYTES = 1 << 16;
    /** Room to work, but half of what the key cache would grow to. */
    private static final int SPARE_CHUNKS = 8;

    record Entry(int id) {}

    private MemoryHog() {}

    static String readWithLittleHeap(Path directory) {
        fill(directory, ROWS);
        try (Database db = Sengi.open(directory, Options.DEFAULTS.withPoolBytes(32 << 20))) {
            Table<Entry> entries = db.table("entries", Entry.class);
            List<Object> hoard = hoard(() -> new byte[CHUNK_BYTES], SPARE_CHUNKS);
            try {
                return IntStream.range(0, ROWS)
                                .filter(id ->
                                        db.transact(tx -> tx.get(entries, id)).isPresent())
                                .count() + " found";
            } finally {
                Reference.reachabilityFence(hoard);
            }
        }
    }

    static String writeWithNoOffHeapMemory(Path directory) {
        fill(directory, 0);
        // The first opening's pool must not come free later, in time for the write.
        System.gc();
        try (Database db = Sengi.open(directory)) {
            Table<Entry> entries = db.table("entries", Entry.class);
            List<Object> hoard = hoard(() -> ByteBuffer.allocateDirect(CHUNK_BYTES), 0);
            try {
                db.run(tx -> tx.insert(entries, new Entry(1)));
                return "written at once";
            } catch (OutOfMemoryError e) {
                // Long enough for the engine's own threads to meet the shortage, if they are going to.
                LockSupport.parkNanos(Duration.ofMillis(1500).toNanos());
            }
            hoard.clear();
            db.run(tx -> tx.insert(entries, new Entry(1)));
            return "refused, then written";
        }
    }

    private static void fill(Path directory, int rows) {
        try (Database db = Sengi.open(directory)) {
            Table<Entry> entries = db.createTableIfAbsent("entries", Entry.class, table -> table.primaryKey("id"));
            db.run(tx -> IntStream.range(0, rows).forEach(id -> tx.insert(entries, new Entry(id))));
        }
    }

    /** Takes chunks until there is no room, and gives some back. */
    private static List<Object> hoard(Supplier<Object> chunk, int spare) {
        List<Object> hoard = new ArrayList<>(2000);
        try {
            while (true) hoard.add(chunk.get());
        } catch (OutOfMemoryError e) {
            for (int i = 0; i < spare; i++) hoard.remove(hoard.size() - 1);
            return hoard;
        }
    }
}
