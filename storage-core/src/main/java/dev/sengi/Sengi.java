package dev.sengi;

import dev.sengi.disk.Disk;
import dev.sengi.engine.SharedStore;
import dev.sengi.error.CorruptionException;
import dev.sengi.error.SengiException;
import dev.sengi.error.StorageException;
import java.nio.file.Path;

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

    static Database open(Disk disk, Options options) {
        return new Database(SharedStore.open(disk, options.forStore()), options);
    }
}
