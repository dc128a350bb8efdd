package dev.sengi.inspect;

import dev.sengi.page.RowId;

/** Where a tuple lies in its table's file. */
public record RowAddress(int page, int slot) {
    /** Takes apart what a cursor gives as a row's id. */
    public static RowAddress of(long rowId) {
        return new RowAddress(RowId.page(rowId), RowId.slot(rowId));
    }

    @Override
    public String toString() {
        return RowId.toString(RowId.of(page, slot));
    }
}
