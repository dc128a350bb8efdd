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

    public boolean sees(long xid, int byCommand) {
        long status = owner.statusOf(xid);
        return status > 0 ? status <= csn : status == owner.runningMark && byCommand < command;
    }

    public TransactionState owner() {
        return owner;
    }

    public long csn() {
        return csn;
    }
}
