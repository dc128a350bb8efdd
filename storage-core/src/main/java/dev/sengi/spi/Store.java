package dev.sengi.spi;

import dev.sengi.disk.Disk;
import java.util.function.Consumer;

/** An open database. Thread-safe. */
public interface Store extends AutoCloseable {
    /** Cheap enough to do once per transaction. */
    Session openSession();

    /** Writes all changed pages, so that a reopening has no log to replay. */
    void checkpoint();

    /** Copies the database into an empty directory, consistently, while writers go on. */
    void backup(Disk target);

    /** Checks every page, index and constraint, holding off each table's writers in turn. Returns how many findings. */
    long verify(Consumer<Finding> findings);

    StoreStatistics statistics();

    /** Makes a follower a database of its own, and fences the writer that it followed. */
    void promote();

    /** Cancels waits, lets running calls end, abandons open transactions, and checkpoints. Later calls fail. */
    @Override
    void close();
}
