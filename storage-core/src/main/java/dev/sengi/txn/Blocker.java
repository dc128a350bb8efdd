package dev.sengi.txn;

/** Another transaction's unfinished work, which stands in the way until it ends or some of it is undone. */
public record Blocker(long xid, TransactionState owner, long undoingsSeen) {
    public boolean isInTheWay() {
        return owner.statusOf(xid) < 0 && owner.undoings() == undoingsSeen;
    }
}
