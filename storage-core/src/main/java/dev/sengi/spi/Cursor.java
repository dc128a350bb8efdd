package dev.sengi.spi;

import org.jspecify.annotations.Nullable;

/** Rows, one at a time. It holds no latch between calls and needs no closing: it ends with its statement. */
public interface Cursor {
    /** The next row, in an array that is the caller's to keep, or null at the end. */
    @Nullable
    Object @Nullable [] next();

    /** Where the last row given is stored. Good until the statement closes. */
    long rowId();
}
