package dev.sengi.txn;

import static java.util.Objects.requireNonNull;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.error.CorruptionException;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * The status of every transaction id: a CSN, {@link #ABORTED}, or a negative mark that says who is running it.
 *
 * <p>Recent ids take a {@code long} each. Once every snapshot agrees about a chunk of them it shrinks to a bit each,
 * and once no page holds an aborted one it goes. Reads take no lock; the caller serializes changes.
 */
public final class StatusTable {
    public static final long ABORTED = 0;
    /** The CSN of what committed before every open snapshot. */
    static final long LONG_AGO = 1;

    private static final int CHUNK_BITS = 10;
    private static final int CHUNK_IDS = 1 << CHUNK_BITS;
    private static final int CHUNK_WORDS = CHUNK_IDS / Long.SIZE;
    private static final long MAX_XID = (1L << 48) - 1;
    /** Far more than a log can span, so that a damaged id cannot make the table huge. */
    private static final long MAX_UNLOGGED_IDS = 1L << 32;

    private volatile Directory directory = new Directory(0, new Chunk[4]);
    private volatile long nextXid = 1;
    private long firstUnshrunk;

    private static final class Chunk {
        final long[] committedBits = new long[CHUNK_WORDS];
        volatile @Nullable AtomicLongArray statuses;

        long status(int index) {
            AtomicLongArray all = statuses;
            return all != null ? all.get(index) : committedBits[index / Long.SIZE] >>> index & 1;
        }

        long committedWord(int word) {
            if (statuses == null) return committedBits[word];
            long bits = 0;
            for (int bit = 0; bit < Long.SIZE; bit++) {
                if (status(word * Long.SIZE + bit) > 0) bits |= 1L << bit;
            }
            return bits;
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Directory(long first, @Nullable Chunk[] chunks) {}

    public long status(long xid) {
        if (xid == 0) return ABORTED;
        Directory now = directory;
        long index = (xid >>> CHUNK_BITS) - now.first;
        if (index < 0) return LONG_AGO;
        Chunk chunk = index < now.chunks.length ? now.chunks[(int) index] : null;
        return chunk == null ? ABORTED : chunk.status((int) xid & (CHUNK_IDS - 1));
    }

    public long nextXid() {
        return nextXid;
    }

    /** Every id below this counts as committed. */
    public long firstKeptXid() {
        return directory.first << CHUNK_BITS;
    }

    /** How many ids have their status kept. */
    public long size() {
        return nextXid - (directory.first << CHUNK_BITS);
    }

    long assign(long runningMark) {
        long xid = nextXid;
        if (xid > MAX_XID)
            throw new SengiException(
                    SqlState.PROGRAM_LIMIT_EXCEEDED,
                    "All 2^48 transaction ids are used. Dump the database and load it into a new one.");
        unshrink(xid >>> CHUNK_BITS);
        set(xid, runningMark);
        nextXid = xid + 1;
        return xid;
    }

    private void unshrink(long number) {
        Chunk chunk = chunk(number);
        if (chunk.statuses != null) return;
        AtomicLongArray statuses = new AtomicLongArray(CHUNK_IDS);
        for (int i = 0; i < CHUNK_IDS; i++) statuses.setPlain(i, chunk.status(i));
        chunk.statuses = statuses;
        firstUnshrunk = Math.min(firstUnshrunk, number);
    }

    /** For a follower, to which a running id looks aborted, so that its chunk may have been shrunk. */
    void setReplayed(long xid, long csn) {
        noteUsed(xid);
        if (xid >>> CHUNK_BITS < directory.first) return;
        unshrink(xid >>> CHUNK_BITS);
        set(xid, csn);
    }

    void set(long xid, long status) {
        requireNonNull(chunk(xid >>> CHUNK_BITS).statuses).set((int) xid & (CHUNK_IDS - 1), status);
    }

    /** For redo: the id was used, so it must never be handed out again. It has aborted unless a commit follows. */
    void noteUsed(long xid) {
        if (xid - nextXid > MAX_UNLOGGED_IDS)
            throw new CorruptionException(
                    "The log names transaction " + xid + ", which cannot have run. Restore the database from a backup.",
                    null);
        if (xid >= nextXid) nextXid = xid + 1;
    }

    /** For redo. */
    void noteCommitted(long xid) {
        noteUsed(xid);
        if (xid >>> CHUNK_BITS >= directory.first)
            chunk(xid >>> CHUNK_BITS).committedBits[((int) xid & (CHUNK_IDS - 1)) / Long.SIZE] |= 1L << xid;
    }

    /**
     * @param horizon the oldest CSN that an open snapshot has
     * @param cleanBelow no page holds an aborted id below this
     */
    void shrink(long horizon, long cleanBelow) {
        long unfilled = nextXid >>> CHUNK_BITS;
        firstUnshrunk = Math.max(firstUnshrunk, directory.first);
        while (firstUnshrunk < unfilled && tryShrink(chunk(firstUnshrunk), horizon)) firstUnshrunk++;
        long first = directory.first;
        while (first < firstUnshrunk && ((first + 1) << CHUNK_BITS <= cleanBelow || allCommitted(chunk(first))))
            first++;
        if (first == directory.first) return;
        int from = (int) (first - directory.first);
        directory =
                new Directory(first, Arrays.copyOfRange(directory.chunks, from, from + (int) (unfilled - first) + 2));
    }

    private static boolean tryShrink(Chunk chunk, long horizon) {
        for (int i = 0; i < CHUNK_IDS; i++) {
            if (chunk.status(i) < 0 || chunk.status(i) > horizon) return false;
        }
        for (int word = 0; word < CHUNK_WORDS; word++) chunk.committedBits[word] = chunk.committedWord(word);
        chunk.statuses = null;
        return true;
    }

    private static boolean allCommitted(Chunk chunk) {
        return Arrays.stream(chunk.committedBits).allMatch(word -> word == -1);
    }

    /** Varints of the first id kept and the next id, then a bit for each id between: 1 if it has committed. */
    void save(ByteWriter out) {
        out.varint(directory.first << CHUNK_BITS);
        out.varint(nextXid);
        for (long index = directory.first; index << CHUNK_BITS < nextXid; index++) {
            Chunk chunk = chunk(index);
            for (int word = 0; word < CHUNK_WORDS; word++) out.i64(chunk.committedWord(word));
        }
    }

    void restore(ByteReader in) {
        directory = new Directory(in.varint() >>> CHUNK_BITS, new Chunk[4]);
        nextXid = in.varint();
        for (long index = directory.first; index << CHUNK_BITS < nextXid; index++) {
            Chunk chunk = chunk(index);
            for (int word = 0; word < CHUNK_WORDS; word++) chunk.committedBits[word] = in.i64();
        }
    }

    private Chunk chunk(long number) {
        Directory now = directory;
        int index = Math.toIntExact(number - now.first);
        Chunk chunk = index < now.chunks.length ? now.chunks[index] : null;
        if (chunk != null) return chunk;
        if (index >= now.chunks.length) now = new Directory(now.first, Arrays.copyOf(now.chunks, 2 * index + 1));
        chunk = new Chunk();
        now.chunks[index] = chunk;
        directory = now;
        return chunk;
    }
}
