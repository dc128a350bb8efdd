package dev.sengi.lock;

/** Names what is locked, in 60 bits. Two things whose hashes collide merely wait for each other. */
public final class LockTag {
    private static final long NAME = 1L << 58;
    private static final long ROW = 1L << 59;
    private static final long MIX = 0x9E3779B97F4A7C15L;

    private LockTag() {}

    public static long table(int id) {
        return id;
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
}
