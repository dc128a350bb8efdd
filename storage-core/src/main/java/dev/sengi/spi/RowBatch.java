package dev.sengi.spi;

import org.jspecify.annotations.Nullable;

/**
 * Rows that one statement inserts into one table, stored many at a time. Errors and waits are those that storing them one
 * by one would meet, but may come at a later call. So before it reports any failure, the caller calls {@link #flush}: an
 * earlier row may fail first. Defaults are filled in at once, so a sequence may pass numbers for rows after the one that fails.
 */
public interface RowBatch {
    long NO_FAILURE = -1;

    /**
     * As {@link Command#insert}. The row must not be changed afterwards.
     *
     * @param label what the caller knows the row by, such as its line
     */
    boolean add(@Nullable Object[] row, long label);

    /** Stores the rows that are held back. It must come before {@link Command#finish}. */
    void flush();

    /** The label of the row at which a call has failed, or {@link #NO_FAILURE}. */
    long failedLabel();
}
