package dev.sengi.spi;

import dev.sengi.schema.RowLockMode;
import dev.sengi.schema.WaitPolicy;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One statement. It reads one snapshot, which lacks the statement's own changes. Tables must come from
 * {@link Session#table}, locked {@code ROW_EXCLUSIVE} to write and {@code ROW_SHARE} to lock rows.
 *
 * <p>Values to store must be of their column's value class. The engine applies the column's length, precision and
 * scale, and then every constraint. After a failure the caller must {@link #undo}, or roll back the transaction or a
 * savepoint.
 *
 * <p>A row that another transaction has changed is waited for. Under repeatable read its commit then means 40001;
 * under read committed the newest version is locked and put to the caller's condition again.
 */
public interface Command extends AutoCloseable {
    /** In place of a value to store: the column's default, or its next identity number. */
    Object DEFAULT = new Object();

    /** Every visible row. Columns outside {@code wanted} may be left null; null wants them all. */
    Cursor scan(TableView table, @Nullable BitSet wanted);

    /** The wanted columns of every visible row, in batches. */
    ColumnScan scanColumns(TableView table, BitSet wanted);

    /**
     * Runs work during which other threads may use this statement's {@link ColumnScan}s and streamed values, and ask the
     * session whether it is cancelled. They must have stopped when the work ends.
     */
    void share(Runnable work);

    /** How many of the database's other sessions and tasks have lately been at work. Any thread may ask. */
    int busyNeighbours();

    /** The visible rows in a range of a valid index, in its order or backwards. */
    Cursor scan(TableView table, IndexView index, KeyRange range, boolean backwards, @Nullable BitSet wanted);

    /** The row at an address, if there is a visible one. Any number may be given. */
    Cursor fetch(TableView table, long rowId);

    /** The visible rows that may pass all the tests, found through a valid GIN index. The caller must test them again. */
    Cursor search(TableView table, IndexView index, List<ElementTest> tests, @Nullable BitSet wanted);

    /**
     * Has the rows that this statement gives from here on hold a {@link dev.sengi.type.StreamedValue} for each long
     * text or bytea. Such a value can be read, or given back to be stored, until the statement closes or advances.
     */
    void streamLargeValues();

    /** Lets this statement's inserts and upserts, but not its updates, give values to always-generated columns. */
    void overrideSystemValues();

    /**
     * Says what the statement is about to do, and fires the table's {@code before} statement triggers. Left out, it is
     * implied by the first row. The columns are those that an update sets.
     */
    void startWrite(TableView table, WriteEvent event, int... columns);

    /**
     * Fills in the defaults in {@code row} itself, and stores it. 428C9 for a value in an always-generated column.
     * Returns false if a trigger has it left out.
     */
    boolean insert(TableView table, @Nullable Object[] row);

    /**
     * For inserting many rows. Nothing else may write to the table through this statement until the batch is flushed.
     *
     * @param finishesEachRow whether each row counts as a statement, whose foreign keys are checked before the next
     */
    RowBatch batch(TableView table, boolean finishesEachRow);

    /**
     * Inserts unless one of the arbiters has the key; then applies {@code onConflict}, if any, to the row in the way,
     * having locked it.
     *
     * @param arbiters unique indexes; 55000 if one is deferrable
     */
    Upserted upsert(TableView table, @Nullable Object[] row, List<IndexView> arbiters, @Nullable OnConflict onConflict);

    /**
     * Sets some columns of a row that a cursor of this statement gave.
     *
     * @return the new row, or null if the row is gone, was already changed by this statement, or the edit declined
     */
    @Nullable
    Object @Nullable [] update(TableView table, long rowId, @Nullable Object[] row, int[] columns, RowEdit edit);

    /** Returns the row deleted, or null as {@link #update} does. The condition is asked only about a newer version. */
    @Nullable
    Object @Nullable [] delete(
            TableView table, long rowId, @Nullable Object[] row, Predicate<@Nullable Object[]> stillWanted);

    /** Returns {@code row} itself, or a newer version (test it again), or null if it is gone or was skipped. */
    @Nullable
    Object @Nullable [] lock(TableView table, long rowId, @Nullable Object[] row, RowLockMode mode, WaitPolicy policy);

    /** Where the version is that this statement last stored, deleted, locked, or put to a condition again. */
    long lastRowId();

    /** Whether the last update or delete that came to nothing did so because this transaction had changed the row. */
    boolean metOwnChange();

    /** Whether the last update or delete came to nothing because a trigger said so. */
    boolean wasSkipped();

    /** The id of the transaction that inserted a version which this statement has been given. */
    long xmin(TableView table, long rowId);

    /** The id of the transaction that has deleted, replaced or locked it; 0 for none. */
    long xmax(TableView table, long rowId);

    /** Lets what follows see this statement's changes so far, under a new snapshot if read committed. Ends its cursors. */
    void advance();

    /** Runs what is due at the end of a statement: foreign keys with their actions, deferrable keys, and {@code after} triggers. */
    void finish();

    /**
     * Runs one call under a savepoint, for a table that {@linkplain TableView#runsRoutines runs routines}: what those
     * write is beyond the reach of {@link #undo}.
     */
    <T extends @Nullable Object> T underSavepoint(Supplier<T> call);

    /** From here on remembers each change, at 8 bytes a row, so that {@link #undo} can take it back. */
    void keepUndo();

    /** Takes back the changes since {@link #keepUndo}, those of {@link #finish} too, and frees their waiters. */
    void undo();

    /** Lets go of the snapshot. Its cursors then fail. */
    @Override
    void close();

    /** Computes an update. */
    @FunctionalInterface
    interface RowEdit {
        /**
         * Returns a value for each column to set, or null to leave the row alone.
         *
         * @param newer whether this is a later version than the caller saw, whose condition must be tested again
         */
        @Nullable
        Object @Nullable [] valuesFor(@Nullable Object[] row, boolean newer);
    }

    /** What an upsert does to the row in its way. */
    interface OnConflict {
        int[] columns();

        /** Returns a value for each of {@link #columns}, or null to leave the row alone or to name other columns first. */
        @Nullable
        Object @Nullable [] valuesFor(@Nullable Object[] existing, @Nullable Object[] proposed);
    }

    /** What an upsert did, and the row as stored; null if it did nothing. */
    @SuppressWarnings("ArrayRecordComponent") // Rows are arrays throughout, and results are never compared.
    record Upserted(boolean inserted, @Nullable Object @Nullable [] row) {}
}
