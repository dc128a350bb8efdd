package dev.sengi.sort;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Sorts byte strings in unsigned order, a prefix before what it begins, keeping duplicates. What does not fit the
 * memory budget is written in sorted runs to {@code java.io.tmpdir} and merged. For one thread; an interrupt neither
 * harms it nor is cleared by it. After any exception it can only be closed.
 */
public final class ByteSorter implements AutoCloseable {
    /** Well within what the references of an {@link Arena} can name. */
    private static final long MAX_MEMORY_BYTES = 1L << 30;

    private static final int[] NO_REFERENCES = {};
    private static final int LOOKAHEAD = 64;
    private static final int MIN_FAN_IN = 4;
    private static final int MAX_FAN_IN = 256;
    private static final int CANCEL_CHECK_MASK = 4095;

    private final long memoryBytes;
    private final Runnable checkCancelled;
    private final Path directory;

    private final Arena arena = new Arena();
    private int[] references = new int[64];
    private int held;
    private int returned;
    private long count;
    private int longestEntry;
    private int steps;
    private boolean sorted;
    private boolean closed;

    @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the reads.
    private int lookaheadSum;

    private @Nullable SpillFile spill;
    private @Nullable Merge merge;

    /**
     * An empty sorter, which takes memory only as it fills.
     *
     * @param memoryBytes about how much heap it may use
     * @param checkCancelled called every few thousand entries; throws to abandon the sort
     */
    public ByteSorter(long memoryBytes, Runnable checkCancelled) {
        this(memoryBytes, checkCancelled, TempSpace.defaultDirectory());
    }

    ByteSorter(long memoryBytes, Runnable checkCancelled, Path directory) {
        this.memoryBytes = Math.min(memoryBytes, MAX_MEMORY_BYTES);
        this.checkCancelled = checkCancelled;
        this.directory = directory;
    }

    /** Adds a copy of the bytes. */
    public void add(byte[] bytes, int offset, int length) {
        if (sorted || closed) throw new IllegalStateException("The sorter takes no more entries.");
        Objects.checkFromIndexSize(offset, length, bytes.length);
        step();
        try {
            hold(bytes, offset, length);
        } catch (OutOfMemoryError shortage) {
            throw abandon(shortage);
        }
    }

    private void hold(byte[] bytes, int offset, int length) {
        if (held > 0 && arena.allocatedBytes() + length + (long) held * RadixSort.BYTES_PER_ENTRY > memoryBytes) {
            spillRun();
        }
        if (held == references.length) references = Arrays.copyOf(references, held + held / 2);
        references[held++] = arena.add(bytes, offset, length);
        longestEntry = Math.max(longestEntry, length);
        count++;
    }

    /** How many entries have been added. */
    public long count() {
        return count;
    }

    /** The next entry in order, which is the caller's to keep, or null after the last. The first call sorts. */
    public byte @Nullable [] next() {
        if (closed) throw new IllegalStateException("The sorter is closed.");
        step();
        try {
            return take();
        } catch (OutOfMemoryError shortage) {
            throw abandon(shortage);
        }
    }

    private byte @Nullable [] take() {
        if (!sorted) sort();
        if (merge != null) return merge.next();
        if (returned == held) return null;
        if (returned % LOOKAHEAD == 0) lookAhead();
        int reference = references[returned++];
        byte[] chunk = arena.chunk(reference);
        int start = Arena.start(reference);
        return Arrays.copyOfRange(chunk, start, start + Arena.length(chunk, start));
    }

    /** Sorted entries lie all over memory. Reading several at once lets their cache misses overlap. */
    private void lookAhead() {
        int sum = 0;
        for (int i = returned; i < Math.min(held, returned + LOOKAHEAD); i++) {
            byte[] chunk = arena.chunk(references[i]);
            int start = Arena.start(references[i]);
            sum += chunk[start + Arena.length(chunk, start)];
        }
        lookaheadSum = sum;
    }

    private void sort() {
        sorted = true;
        if (spill == null) {
            RadixSort.sort(arena, references, held, checkCancelled);
            return;
        }
        SpillFile runs = spillRun();
        references = NO_REFERENCES;
        long affordable = memoryBytes / ((long) SpillFile.BUFFER_BYTES + longestEntry);
        int fanIn = (int) Math.max(MIN_FAN_IN, Math.min(MAX_FAN_IN, affordable));
        while (runs.runCount() > fanIn) runs = mergePass(runs, fanIn);
        merge = new Merge(runs.runs(0, runs.runCount()));
    }

    private SpillFile spillRun() {
        RadixSort.sort(arena, references, held, checkCancelled);
        if (spill == null) spill = new SpillFile(directory);
        SpillFile file = spill;
        for (int i = 0; i < held; i++) {
            byte[] chunk = arena.chunk(references[i]);
            int start = Arena.start(references[i]);
            file.write(chunk, start, Arena.length(chunk, start));
            step();
        }
        file.endRun();
        arena.clear();
        held = 0;
        return file;
    }

    private SpillFile mergePass(SpillFile from, int fanIn) {
        try (from) {
            SpillFile to = new SpillFile(directory);
            spill = to;
            for (int first = 0; first < from.runCount(); first += fanIn) {
                Merge group = new Merge(from.runs(first, Math.min(from.runCount(), first + fanIn)));
                for (byte[] entry = group.next(); entry != null; entry = group.next()) {
                    to.write(entry, 0, entry.length);
                    step();
                }
                to.endRun();
            }
            return to;
        }
    }

    private void step() {
        if ((++steps & CANCEL_CHECK_MASK) == 0) checkCancelled.run();
    }

    private SengiException abandon(OutOfMemoryError shortage) {
        close();
        return new SengiException(
                SqlState.OUT_OF_MEMORY, "a sort ran out of memory; try it again, or give the JVM more heap", shortage);
    }

    /** Gives back the memory and the temporary space. It never fails, and needs no free heap. */
    @Override
    public void close() {
        closed = true;
        arena.clear();
        references = NO_REFERENCES;
        merge = null;
        if (spill != null) spill.close();
        spill = null;
    }
}
