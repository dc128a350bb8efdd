package dev.sengi.table;

import dev.sengi.btree.BTree;
import dev.sengi.txn.Snapshot;

/** An index's tree, and for which snapshots it is complete and unique. After a reopening that is all of them. */
public final class IndexFile {
    private final BTree tree;
    private volatile long usableFromCsn;
    private volatile long uniqueFromCsn;

    IndexFile(BTree tree) {
        this.tree = tree;
    }

    public BTree tree() {
        return tree;
    }

    /** Says that a build from a snapshot at that CSN left out versions which an older one may need. */
    public void noteLacksVersionsBefore(long csn) {
        usableFromCsn = csn;
    }

    /** Says that a build let duplicates pass because they had been deleted by that CSN. */
    public void noteMayHoldDuplicatesBefore(long csn) {
        uniqueFromCsn = csn;
    }

    /** The builder's own deletes were left out too, and others see those rows until it has committed. */
    void noteCommitted(long csn) {
        if (usableFromCsn != 0) usableFromCsn = csn;
    }

    public boolean isCompleteFor(Snapshot snapshot) {
        return snapshot.csn() >= usableFromCsn;
    }

    public boolean isUniqueFor(Snapshot snapshot) {
        return snapshot.csn() >= uniqueFromCsn;
    }
}
