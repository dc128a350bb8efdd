package dev.sengi.access;

import dev.sengi.table.RowLoader;
import dev.sengi.txn.Snapshot;

/** The statement whose rows a cursor gives. */
public interface CursorOwner {
    /** Fails unless the statement still holds that snapshot. */
    void requireHolding(Snapshot used);

    RowLoader loader();
}
