package dev.sengi.sql.batch;

import dev.sengi.expression.Scalar;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A hash join, whose columns are the left side's and then the right's.
 *
 * <p>If the side to be hashed does not fit in memory, both are divided into {@link Partitions}, and each pair of those is
 * joined in the same way. Where dividing does not help because most rows have one key, the left side is hashed a piece
 * at a time. Each piece meets all of the right side, which settles its rows' fate. A full join then does the same
 * with the right side.
 *
 * <p>A row with a null key is dropped at once, unless it is to be given as an unmatched one.
 */
public final class BatchJoin {

    /** A side's rows, and its half of the equalities. */
    public record Input(Flow flow, List<Scalar> keys) {}

    private static final int MOST_LEVELS = 4;

    private final JoinRule rule;
    final @Nullable Scalar residual;
    final List<Place> layout = new ArrayList<>();
    private final int leftWidth;
    final int[] leftKeys;
    final int[] rightKeys;
    private final BatchRun run;
    private volatile boolean rightHasRow;
    private volatile boolean rightHasNull;

    private BatchJoin(
            JoinRule rule, @Nullable Scalar residual, Flow left, int[] leftKeys, Flow right, int[] rightKeys) {
        this.rule = rule;
        this.residual = residual;
        this.leftKeys = leftKeys;
        this.rightKeys = rightKeys;
        run = left.run;
        leftWidth = left.layout.size();
        layout.addAll(left.layout);
        layout.addAll(right.layout);
    }

    /** The needed places must include those that the residual reads. */
    public static Flow flow(
            JoinRule rule, Input left, Input right, @Nullable Scalar residual, boolean buildLeft, Set<Place> needed) {
        Projection ofLeft = new Projection(left.flow);
        Projection ofRight = new Projection(right.flow);
        ofLeft.keep(needed);
        ofRight.keep(needed);
        int[] leftKeys = ofLeft.addAll(left.keys);
        int[] rightKeys = ofRight.addAll(right.keys);
        Flow leftRows = ofLeft.flow();
        Flow rightRows = ofRight.flow();
        BatchJoin join = new BatchJoin(rule, residual, leftRows, leftKeys, rightRows, rightKeys);
        return join.join(
                join.candidates(leftRows),
                rule.keepsUnmatched(false) ? rightRows : rightRows.narrowed(lane -> join::dropRightNulls),
                buildLeft,
                0);
    }

    private void dropRightNulls(Batch batch) {
        int given = batch.selection.count;
        dropNulls(batch, rightKeys);
        if (!rule.nullMatches()) return;
        rightHasRow = true;
        if (batch.selection.count < given) rightHasNull = true;
    }

    private static void dropNulls(Batch batch, int[] keys) {
        for (int key : keys) batch.selection.dropNulls(batch.column(key));
    }

    /** The left rows that their keys' nulls do not rule out. For {@code not in} the right side is read before them. */
    private Flow candidates(Flow left) {
        return Flow.deferred(run, left.layout, () -> {
            if (rightHasNull) return Flow.empty(run, left.layout);
            return rule.keepsUnmatched(true) && !rightHasRow
                    ? left
                    : left.narrowed(lane -> batch -> dropNulls(batch, leftKeys));
        });
    }

    private Flow join(Flow left, Flow right, boolean buildLeft, int level) {
        return Flow.deferred(run, layout, () -> {
            Flow build = buildLeft ? left : right;
            Flow probe = buildLeft ? right : left;
            Gather batches = Gather.all(build);
            BatchStore rows = new BatchStore(build.layout);
            return fill(rows, batches)
                    ? inMemory(rule, rows, probe, buildLeft)
                    : partitioned(rows, batches, probe, buildLeft, level);
        });
    }

    /** Returns whether all the batches fitted. */
    private boolean fill(BatchStore rows, Gather batches) {
        while (fits(rows.size(), rows.bytes())) {
            Batch batch = batches.next();
            if (batch == null) return true;
            rows.append(batch, batch.selection);
        }
        return false;
    }

    private boolean fits(long rows, long bytes) {
        return bytes + JoinTable.overhead(rows, leftKeys.length) <= run.workBytes;
    }

    private Flow inMemory(JoinRule given, BatchStore rows, Flow probe, boolean buildLeft) {
        if (rows.size() == 0 && !given.keepsUnmatched(!buildLeft)) return Flow.empty(run, layout);
        JoinRule.Singles singles = given.singles(buildLeft);
        JoinTable table = new JoinTable(run, rows, buildLeft ? leftKeys : rightKeys, singles != JoinRule.Singles.NONE);
        Flow probed = probe.through(layout, (lane, input) -> new Probe(lane, input, this, given, table, !buildLeft));
        return singles == JoinRule.Singles.NONE ? probed : probed.then(() -> singlesOf(table, singles, buildLeft));
    }

    /** The hashed rows that are given alone, once it is known which have a match. */
    private Flow singlesOf(JoinTable table, JoinRule.Singles singles, boolean ofLeft) {
        int[] given = IntStream.range(0, table.marks.length)
                .filter(row -> singles.includes(table.marks[row]))
                .toArray();
        return NumberedRows.flow(
                run,
                layout,
                given.length,
                position -> given[position],
                (column, numbers, rows, into) -> isLeft(column) == ofLeft
                        ? table.rows.gather(withinSide(column), numbers, rows, into)
                        : rows.nullsIn(into));
    }

    boolean isLeft(int column) {
        return column < leftWidth;
    }

    int withinSide(int column) {
        return isLeft(column) ? column : column - leftWidth;
    }

    private Flow partitioned(BatchStore first, Gather rest, Flow probe, boolean buildLeft, int level) {
        Partitions built = new Partitions(run, first.layout, level);
        KeyFilter filter = KeyFilter.within(run.workBytes / 4);
        int[] buildKeys = buildLeft ? leftKeys : rightKeys;
        divide(first.reader()::next, buildKeys, built, filter);
        divide(rest::next, buildKeys, built, filter);
        built.finish();

        int[] probeKeys = buildLeft ? rightKeys : leftKeys;
        Partitions probing = new Partitions(run, probe.layout, level);
        boolean keepsAll = rule.keepsUnmatched(!buildLeft);
        divide(Gather.all(keepsAll ? probe : sifted(probe, probeKeys, filter))::next, probeKeys, probing, null);
        probing.finish();

        Partitions left = buildLeft ? built : probing;
        Partitions right = buildLeft ? probing : built;
        return left.each(layout, number -> joinPartition(left, right, number, level + 1))
                .then(() -> {
                    right.close();
                    return Flow.empty(run, layout);
                });
    }

    private static Flow sifted(Flow rows, int[] keys, KeyFilter filter) {
        return rows.narrowed(lane -> {
            KeyWords words = new KeyWords(keys.length);
            return batch -> {
                words.encode(batch, keys, batch.selection);
                filter.narrow(words.hashes, batch.selection);
            };
        });
    }

    private static void divide(
            Supplier<@Nullable Batch> batches, int[] keys, Partitions into, @Nullable KeyFilter seen) {
        KeyWords words = new KeyWords(keys.length);
        for (Batch batch = batches.get(); batch != null; batch = batches.get()) {
            words.encode(batch, keys, batch.selection);
            if (seen != null) seen.add(words.hashes, batch.selection);
            into.add(batch, batch.selection, words.hashes);
        }
    }

    /** Hashes whichever of the two is smaller, whatever the plan expected. */
    private Flow joinPartition(Partitions left, Partitions right, int number, int level) {
        boolean buildLeft = weight(left, number) < weight(right, number);
        Partitions build = buildLeft ? left : right;
        long all = IntStream.range(0, Partitions.COUNT).mapToLong(build::rows).sum();
        boolean divisible = level < MOST_LEVELS && build.rows(number) < all / 2;
        if (divisible || fits(build.rows(number), build.bytes(number)))
            return join(left.flow(number), right.flow(number), buildLeft, level);
        JoinRule ofLeft = new JoinRule(rule.givesPairs(), rule.left(), JoinRule.Singles.NONE, false);
        Flow joined = byPieces(ofLeft, left.flow(number), () -> right.flow(number), true);
        if (rule.right() == JoinRule.Singles.NONE) return joined;
        JoinRule ofRight = new JoinRule(false, JoinRule.Singles.NONE, rule.right(), false);
        return joined.then(() -> byPieces(ofRight, right.flow(number), () -> left.flow(number), false));
    }

    /** The rule must give no probing row alone, since no one piece can tell its fate. */
    private Flow byPieces(JoinRule partial, Flow build, Supplier<Flow> probe, boolean buildLeft) {
        Gather pieces = Gather.all(build);
        return Flow.series(run, layout, () -> {
            BatchStore piece = new BatchStore(build.layout);
            fill(piece, pieces);
            return piece.size() == 0 ? null : inMemory(partial, piece, probe.get(), buildLeft);
        });
    }

    private long weight(Partitions side, int number) {
        return side.bytes(number) + JoinTable.overhead(side.rows(number), leftKeys.length);
    }
}
