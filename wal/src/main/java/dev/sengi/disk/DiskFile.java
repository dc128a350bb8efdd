package dev.sengi.disk;

import java.io.Closeable;
import java.io.IOException;

/** An open file. Thread-safe. Its bytes and its length are durable only after {@link #sync}. */
public interface DiskFile extends Closeable {
    long length() throws IOException;

    /** Cuts the file, or grows it with zeros. Before a cut unmap all of it, or Windows refuses. */
    void setLength(long length) throws IOException;

    /** Returns how many bytes were read, which is fewer than asked only where the file ends. */
    int read(long position, byte[] into, int offset, int length) throws IOException;

    /** Writes every byte, growing the file if needed. After a failure any part of them may have been written. */
    void write(long position, byte[] from, int offset, int length) throws IOException;

    /**
     * Covers what was written through this object. After a {@link java.io.SyncFailedException} the unsynced bytes may be
     * lost for good, even though reads still return them.
     */
    void sync() throws IOException;

    /** Maps bytes that exist, for reading. Later writes to them show through. */
    Mapping map(long position, int length) throws IOException;
}
