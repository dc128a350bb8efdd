package dev.sengi.spi;

import dev.sengi.type.ColumnVector;

/** The visible rows of a table, as batches of columns. Several readers may divide its pages among them. */
public interface ColumnScan {
    /** Later pages hold nothing that the statement sees. */
    int pageCount();

    /** A reader, which is for one thread at a time. Other threads than the session's need {@link Command#share}. */
    Reader newReader();

    /** Reads a range of pages. */
    interface Reader {
        /** Turns to the pages from the first to just before the end. */
        void seek(int firstPage, int endPage);

        /** Passes over the range's rows up to and including the one at that address. */
        void skipThrough(long rowId);

        /** Moves to the next batch, and returns how many rows it has; 0 at the end of the range. */
        int next();

        /**
         * Decodes one column for some rows of the batch, which must be among those of each earlier call. The vector is
         * good until the next batch.
         *
         * @param column its rank among the wanted ones
         */
        void read(int column, int[] rows, int count, ColumnVector into);

        long rowId(int row);
    }
}
