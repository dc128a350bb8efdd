package dev.sengi.txn;

import dev.sengi.util.LongQueue;

/**
 * Lets a tuple's header do with one number for a statement. A transaction that deletes a tuple of its own needs two,
 * so it stores the negative index of a pair that is kept here. No other transaction reads that number.
 */
public final class ComboCommands {
    private LongQueue pairs = new LongQueue();

    ComboCommands() {}

    /** What to store on deleting, in that statement, an own tuple that has {@code stored}. */
    public int combine(int stored, int deleting) {
        int inserting = inserting(stored);
        if (inserting == deleting) return deleting;
        long pair = (long) inserting << Integer.SIZE | deleting;
        if (pairs.size() == 0 || pairs.get(pairs.size() - 1) != pair) pairs.add(pair);
        return -pairs.size();
    }

    /** For a tuple whose xmin is this transaction's. */
    public int inserting(int stored) {
        return stored >= 0 ? stored : (int) (pairs.get(~stored) >>> Integer.SIZE);
    }

    /** For a tuple whose xmax is this transaction's. */
    public int deleting(int stored) {
        return stored >= 0 ? stored : (int) pairs.get(~stored);
    }

    void clear() {
        if (pairs.size() > 0) pairs = new LongQueue();
    }
}
