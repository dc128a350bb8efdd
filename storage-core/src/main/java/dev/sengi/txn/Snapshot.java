package dev.sengi.txn;

/** What had committed at one moment, and what the transaction itself had done before one of its statements. */
public final class Snapshot {
    private final TransactionState owner;
    private final long csn;
    private final int command;

    Snapshot(TransactionState owner, long csn, int command) {
        this.owner = owner;
        this.csn = csn;
        this.command = command;
    }

    /** The same commits as seen by another statement. Good only while this snapshot is held. */
    public Snapshot atCommand(int other) {
        return new Snapshot(owner, csn, other);
    }

    /** Whether it sees what that id did, taking all the transaction's own statements as seen. */
    public boolean sees(long xid) {
        long status = owner.statusOf(xid);
        return status > 0 ? status <= csn : status == owner.runningMark;
    }

    /** Takes a tuple's xmin and its command. */
    public boolean seesInsert(long xmin, int stored) {
        long status = owner.statusOf(xmin);
        return status > 0 ? status <= csn : status == owner.runningMark && owner.commands.inserting(stored) < command;
    }

    /** Takes a tuple's xmax and its command. */
    public boolean seesDelete(long xmax, int stored) {
        long status = owner.statusOf(xmax);
        return status > 0 ? status <= csn : status == owner.runningMark && owner.commands.deleting(stored) < command;
    }

    public TransactionState owner() {
        return owner;
    }

    public long csn() {
        return csn;
    }
}
