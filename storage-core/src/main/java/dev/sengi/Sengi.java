package dev.sengi;

import dev.sengi.disk.Disk;
import dev.sengi.engine.Engine;
import dev.sengi.error.SengiException;
import java.nio.file.Path;

/** Opens databases. */
public final class Sengi {
    private Sengi() {}

    /** Opens the database in a directory with the default options, creating both if need be. */
    public static Database open(Path directory) {
        return open(directory, Options.DEFAULTS);
    }

    /**
     * Opens the database in a directory. After a crash this blocks while the log is replayed. A directory can be open
     * only once at a time, so share the {@link Database} between threads.
     *
     * @throws SengiException 55006 if the directory is in use, 3D000 if it holds something else or a newer format
     */
    public static Database open(Path directory, Options options) {
        return new Database(Engine.open(directory, options.forStore()), options);
    }

    static Database open(Disk disk, Options options) {
        return new Database(Engine.open(disk, options.forStore()), options);
    }
}
