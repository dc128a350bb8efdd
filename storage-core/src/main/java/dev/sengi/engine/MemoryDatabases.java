package dev.sengi.engine;

import dev.sengi.disk.Disk;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.guard.StorageErrors;
import dev.sengi.memory.MemoryDisk;
import dev.sengi.recovery.ControlFile;
import dev.sengi.spi.InMemory;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import dev.sengi.wal.Segments;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The named in-memory databases of this JVM, open or not. Thread-safe; the caller serializes the calls for one name. */
final class MemoryDatabases {
    private static final int SEGMENT_BYTES = 128 << 10;
    private static final long MAX_DEFAULT_BYTES = 16 << 20;

    private static final Map<String, MemoryDisk> BY_NAME = new ConcurrentHashMap<>();

    private MemoryDatabases() {}

    /** The log and the pool only hold second copies here, so unless they were chosen they are kept small. */
    static StoreOptions forEngine(StoreOptions given, Disk disk) {
        StoreOptions defaults = StoreOptions.DEFAULTS;
        long small = Math.max(SEGMENT_BYTES, Math.min(MAX_DEFAULT_BYTES, disk.maxPageBytes() / 8));
        return new StoreOptions(
                true,
                false,
                given.poolBytes() == defaults.poolBytes() ? small : given.poolBytes(),
                SEGMENT_BYTES,
                given.checkpointBytes() == defaults.checkpointBytes() ? small : given.checkpointBytes(),
                given.synchronousCommit(),
                given.background());
    }

    static MemoryDisk diskOf(InMemory wanted, StoreOptions options) {
        String name = wanted.name();
        MemoryDisk present = name == null ? null : BY_NAME.get(name);
        if (present != null) return present;
        String source = wanted.copyOf();
        if (source == null ? !options.create() : !BY_NAME.containsKey(source)) {
            throw new SengiException(
                    SqlState.INVALID_CATALOG_NAME,
                    "There is no in-memory database named \"" + (source == null ? name : source)
                            + "\" in this JVM. Check the name.");
        }
        MemoryDisk disk = new MemoryDisk(wanted.location(), wanted.maxBytes());
        if (source != null) {
            try (Store original = SharedStore.holdToCopy(source, wanted.maxBytes())) {
                original.backup(disk);
            }
        }
        if (name != null) BY_NAME.put(name, disk);
        return disk;
    }

    /** For when the last user has closed it. */
    static void putAway(String name, boolean keep) {
        MemoryDisk disk = keep ? BY_NAME.get(name) : BY_NAME.remove(name);
        if (!keep || disk == null) return;
        try {
            boolean needsLog = !ControlFile.read(disk).clean();
            disk.pack(file -> needsLog || !Segments.isLogFile(file));
        } catch (IOException e) {
            throw StorageErrors.translate(new UncheckedIOException(e));
        }
    }
}
