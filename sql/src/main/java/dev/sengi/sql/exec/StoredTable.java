package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

import dev.sengi.spi.Cursor;
import dev.sengi.spi.TableView;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A table as one statement reads it.
 *
 * @param slot where its row goes
 * @param idSlot where that row's address goes, or {@link #NO_SLOT} if nothing needs it
 * @param wanted the columns to read; null for all
 * @param showsVersions whether the statement reads its system columns
 */
public record StoredTable(
        TableView view, int slot, int idSlot, @Nullable BitSet wanted, boolean showsVersions) {
    public static final int NO_SLOT = -1;

    boolean advance(Execution run, Cursor cursor) {
        @Nullable Object[] row = cursor.next();
        if (row == null) return false;
        run.frame[slot] = row;
        if (idSlot != NO_SLOT) run.frame[idSlot] = cursor.rowId();
        return true;
    }

    /** Puts in the frame the version that the statement has just written or locked. */
    void moveTo(Execution run, @Nullable Object[] row) {
        run.frame[slot] = row;
        if (showsVersions) run.frame[idSlot] = run.command().lastRowId();
    }

    long rowId(Execution run) {
        return (Long) requireNonNull(run.frame[idSlot]);
    }
}
