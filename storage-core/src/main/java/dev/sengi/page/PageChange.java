package dev.sengi.page;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import java.nio.ByteBuffer;

/**
 * One change to one page. The same object is logged and applied, in normal running and in redo, so it may depend on
 * nothing but itself and the page.
 */
public interface PageChange {
    /** Names the change in the log; below 128, and part of the file format. */
    int code();

    void writeTo(ByteWriter out);

    void applyTo(ByteBuffer page);

    /**
     * Whether every snapshot, however old, reads the same before and after it. A follower holds any other change back
     * until its older snapshots have ended: one that prunes, takes a dead version's place, or marks a page as seen by all.
     */
    default boolean keepsEveryVersion() {
        return false;
    }

    /** A few words for people reading the log. */
    String describe();

    /** Reads back what {@link #writeTo} wrote. */
    @FunctionalInterface
    interface Decoder {
        PageChange read(int code, ByteReader in);
    }
}
