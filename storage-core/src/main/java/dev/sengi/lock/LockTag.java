package dev.sengi.lock;

import dev.sengi.schema.TableLockMode;
import dev.sengi.spi.LockStatus;

/** Names what is locked, in 60 bits. Two things whose hashes collide merely wait for each other. */
public final class LockTag {
    private static final long INDEXES = 1L << 57;
    private static final long NAME = 1L << 58;
    private static final long ROW = 1L << 59;
    private static final long MIX = 0x9E3779B97F4A7C15L;

    private LockTag() {}

    public static long table(int id) {
        return id;
    }

    /**
     * The files of a table's indexes. Statements take no lock on them: their weak lock on the table stands for one, so
     * a lock here keeps statements out and lets in those who only ask for a stronger mode.
     */
    public static long indexesOf(int tableId) {
        return INDEXES | tableId;
    }

    static boolean conflict(long tag, TableLockMode mode, long otherTag, TableLockMode otherMode) {
        if (tag == otherTag) return TableLockConflicts.between(mode, otherMode);
        return (tag ^ otherTag) == INDEXES && LockManager.isWeak(tag < otherTag ? mode : otherMode);
    }

    /** Held by whoever is giving a table or an index this name. */
    public static long name(String name) {
        long hash = 0;
        for (int i = 0; i < name.length(); i++) hash = (hash + name.charAt(i)) * MIX;
        return NAME | hash >>> 6;
    }

    /** A place in the queue for a row. The row's lock itself is kept by the heap. */
    public static long rowQueue(int fileId, long rowId) {
        return ROW | (((fileId * MIX + rowId) * MIX) >>> 6);
    }

    static LockStatus status(long tag, TableLockMode mode, boolean granted) {
        if ((tag & ROW) != 0) return new LockStatus(LockStatus.Target.ROW, tag, mode, granted);
        if ((tag & NAME) != 0) return new LockStatus(LockStatus.Target.NAME, tag, mode, granted);
        return new LockStatus(LockStatus.Target.TABLE, (int) tag, mode, granted);
    }
}
