package dev.sengi.lock;

import dev.sengi.schema.TableLockMode;

/** Which two modes different transactions cannot hold on one table. */
final class TableLockConflicts {
    /** A mask for each mode, with a bit for each mode, both in the order of declaration. */
    private static final int[] MASKS = {
        0b1000_0000, // ACCESS_SHARE
        0b1100_0000, // ROW_SHARE
        0b1111_0000, // ROW_EXCLUSIVE
        0b1111_1000, // SHARE_UPDATE_EXCLUSIVE
        0b1110_1100, // SHARE
        0b1111_1100, // SHARE_ROW_EXCLUSIVE
        0b1111_1110, // EXCLUSIVE
        0b1111_1111, // ACCESS_EXCLUSIVE
    };

    private TableLockConflicts() {}

    @SuppressWarnings("EnumOrdinal") // The order is part of the API: weakest first.
    static boolean between(TableLockMode one, TableLockMode other) {
        return (MASKS[one.ordinal()] >> other.ordinal() & 1) != 0;
    }
}
