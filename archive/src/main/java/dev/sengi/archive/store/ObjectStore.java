package dev.sengi.archive.store;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Objects that appear whole or not at all, and never change. A name is parts joined by slashes. Reads and listings show
 * every write that has returned. After a call that throws, what it asked for may have happened, or may happen yet.
 * Thread-safe.
 */
public interface ObjectStore extends AutoCloseable {
    /** No object is larger, and a larger one is not read. One request to S3 takes up to 5 GB. */
    int MAX_OBJECT_BYTES = 1 << 30;

    /** For messages. It holds no secret. */
    String location();

    /** Stores the object durably if its name is free, and returns whether it was. */
    boolean create(String name, byte[] bytes) throws IOException;

    /** Null if there is no such object. */
    byte @Nullable [] read(String name) throws IOException;

    /**
     * The names in a folder, at any depth and in order.
     *
     * @param folder ends with a slash
     * @param after only names above this one are wanted; empty for all
     */
    List<String> list(String folder, String after) throws IOException;

    /** Passes over those that are missing. */
    void delete(List<String> names) throws IOException;

    @Override
    void close();

    /**
     * Returns whether the name now holds these very bytes. It may be taken by an earlier try whose answer was lost, so it
     * is read back.
     */
    default boolean claim(String name, byte[] bytes) throws IOException {
        if (create(name, bytes)) return true;
        byte[] present = read(name);
        if (present == null) throw new IOException(name + " can be neither created nor read");
        return Arrays.equals(present, bytes);
    }
}
