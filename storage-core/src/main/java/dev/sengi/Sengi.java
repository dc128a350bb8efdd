package dev.sengi;

import dev.sengi.disk.Disk;
import dev.sengi.engine.SharedStore;
import dev.sengi.error.CorruptionException;
import dev.sengi.error.SengiException;
import dev.sengi.error.StorageException;
import dev.sengi.spi.InMemory;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Opens databases. Thread-safe. */
public final class Sengi {
    private Sengi() {}

    /** As {@link #open(Path, Options)} with the defaults, which create the directory and the database if need be. */
    public static Database open(Path directory) {
        return open(directory, Options.DEFAULTS);
    }

    /**
     * Opens the database in a directory of the default file system. After a crash this blocks while the log is
     * replayed. It never waits for the directory: one that is open for writing cannot be opened again, in this process
     * or another, so share the {@link Database} between threads. JDBC connections of this process are the exception: they
     * and this work on one open database, which closes with the last of them. Read-only openings keep out only writers.
     *
     * @throws SengiException 55006 if the directory is in use; 3D000 if it holds something else or a newer format, or
     *     holds no database and the options forbid creating one
     * @throws CorruptionException if the control file or the log is damaged
     * @throws StorageException if the files cannot be read or written
     */
    public static Database open(Path directory, Options options) {
        return new Database(SharedStore.open(directory, options.forStore()), options);
    }

    /**
     * Opens a new, empty database on the Java heap, which ends when it is closed. It is the same engine, and has no file. Its
     * tables and indexes may take a quarter of the heap's limit; past that a write fails with 53100.
     */
    public static Database inMemory() {
        return openInMemory(null, Options.DEFAULTS);
    }

    /** As {@link #inMemory()}, with options such as {@link Options#withMaxMemoryBytes}. */
    public static Database inMemory(Options options) {
        return openInMemory(null, options);
    }

    /** As {@link #inMemory(String, Options)} with the defaults, which create it if need be. */
    public static Database inMemory(String name) {
        return inMemory(name, Options.DEFAULTS);
    }

    /**
     * Opens the in-memory database that all users of that name in this JVM share, with {@code jdbc:sengi:mem:NAME} too. It
     * stays, compressed, while nobody has it open.
     */
    public static Database inMemory(String name, Options options) {
        return openInMemory(Objects.requireNonNull(name), options);
    }

    private static Database openInMemory(@Nullable String name, Options options) {
        return new Database(
                SharedStore.open(new InMemory(name, options.maxMemoryBytes, true, null), options.forStore()), options);
    }

    static Database open(Disk disk, Options options) {
        return new Database(SharedStore.open(disk, options.forStore()), options);
    }
}
