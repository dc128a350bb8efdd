package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.Scalar;
import dev.sengi.sql.spill.Key;
import dev.sengi.sql.spill.RowBuffer;
import dev.sengi.sql.spill.RowTable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Hashes one side at each opening, and looks up the other side's rows there. Its rows come in no order. */
public final class HashJoin extends Node {
    /** One side, with the slots that it fills and its half of the equalities. It reads no slot of the other. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Side(Node node, int[] slots, List<Scalar> keys) {}

    final JoinKind kind;
    final Side left;
    final Side right;
    final @Nullable Scalar residual;
    final boolean buildLeft;
    private final Side build;
    private final Side probe;
    private final KeyMaker stored;
    private final KeyMaker sought;
    private final RunVariable<RowTable> table = new RunVariable<>(run);
    private final RunVariable<RowBuffer> leftRows = new RunVariable<>(run);

    /**
     * The keys of the two sides must have types whose keys compare. A null key matches nothing.
     *
     * @param residual what else a pair must meet to be a match
     * @param buildLeft whether the left side is the one that is hashed
     */
    public HashJoin(JoinKind kind, Side left, Side right, @Nullable Scalar residual, boolean buildLeft) {
        super(left.node.run, left.node, right.node);
        if (kind == JoinKind.NOT_IN && (buildLeft || residual != null || left.keys.size() != 1))
            throw new IllegalArgumentException("A join for not in hashes its right side by one key.");
        this.kind = kind;
        this.left = left;
        this.right = right;
        this.residual = residual;
        this.buildLeft = buildLeft;
        build = buildLeft ? left : right;
        probe = buildLeft ? right : left;
        stored = KeyMaker.of(run, build.keys);
        sought = KeyMaker.of(run, probe.keys);
    }

    @Override
    public RowSource open() {
        if (givesBatches()) return BatchOpening.rows(this);
        return buildLeft && kind != JoinKind.INNER ? new MarkingLeftRows() : new ProbingLeftRows();
    }

    @Override
    boolean givesBatches() {
        return suitsBatches(left, right, residual);
    }

    static boolean suitsBatches(Side left, Side right, @Nullable Scalar residual) {
        return (left.node.isLarge() || right.node.isLarge())
                && !left.keys.isEmpty()
                && ExpressionReads.suitBatches(left.keys)
                && ExpressionReads.suitBatches(right.keys)
                && (residual == null || ExpressionReads.suitBatches(List.of(residual)));
    }

    @Override
    void forEachSlot(IntConsumer slots) {
        Arrays.stream(left.slots).forEach(slots);
        if (kind.givesPairs()) Arrays.stream(right.slots).forEach(slots);
    }

    private abstract class Opening implements RowSource {
        final RowTable hashed = table.set(new RowTable(run.workBytes()));
        RowTable.@Nullable Matches candidates;

        /** Puts the probing row's next match in the frame, and returns its entry. */
        final @Nullable Object @Nullable [] nextMatch() {
            while (candidates != null) {
                run.checkCancelled();
                @Nullable Object[] entry = candidates.next();
                if (entry == null) break;
                run.restore(build.slots, entry);
                if (run.holds(residual)) return entry;
            }
            candidates = null;
            return null;
        }
    }

    /** Each probing row's fate is known once it has been looked up. An inner join runs so whichever side probes. */
    private final class ProbingLeftRows extends Opening {
        private final RowSource probing;
        private boolean empty = true;

        ProbingLeftRows() {
            boolean hasNull = false;
            for (RowSource rows = build.node.open(); rows.next(); empty = false) {
                Key key = stored.makeUnlessNull();
                if (key == null) hasNull = true;
                else hashed.add(key, run.save(build.slots));
            }
            boolean givesNone = empty ? !kind.keepsUnmatched() : hasNull && kind == JoinKind.NOT_IN;
            probing = givesNone ? EMPTY : probe.node.open();
        }

        @Override
        public boolean next() {
            if (kind.givesPairs() && nextMatch() != null) return true;
            while (probing.next()) {
                run.checkCancelled();
                Key key = sought.makeUnlessNull();
                candidates = key == null ? null : hashed.find(key);
                boolean matched = nextMatch() != null || (key == null && !empty && kind == JoinKind.NOT_IN);
                if (matched ? kind.givesPairs() || kind == JoinKind.SEMI : kind.keepsUnmatched()) {
                    if (!matched) run.clear(build.slots);
                    return true;
                }
            }
            return false;
        }
    }

    /** The hashed rows are marked as they are matched, and gone through again once the other side has ended. */
    private final class MarkingLeftRows extends Opening {
        private final RowBuffer all = leftRows.set(new RowBuffer(run.workBytes()));
        private final BitSet matched = new BitSet();
        private RowSource probing;
        private int given;

        MarkingLeftRows() {
            for (RowSource rows = build.node.open(); rows.next(); ) {
                @Nullable Object[] numbered = Arrays.copyOf(run.save(build.slots), build.slots.length + 1);
                numbered[build.slots.length] = Math.toIntExact(all.size());
                all.add(numbered);
                Key key = stored.makeUnlessNull();
                if (key != null) hashed.add(key, numbered);
            }
            probing = all.size() == 0 ? EMPTY : probe.node.open();
        }

        @Override
        public boolean next() {
            while (markNextMatch()) {
                if (kind == JoinKind.LEFT) return true;
            }
            run.clear(probe.slots);
            while (given < all.size()) {
                int number = given++;
                if (matched.get(number) == kind.keepsUnmatched()) continue;
                run.restore(build.slots, all.get(number));
                return true;
            }
            return false;
        }

        private boolean markNextMatch() {
            @Nullable Object[] entry;
            while ((entry = nextMatch()) == null) {
                if (!probing.next()) {
                    probing = EMPTY;
                    return false;
                }
                Key key = sought.makeUnlessNull();
                candidates = key == null ? null : hashed.find(key);
            }
            matched.set((Integer) requireNonNull(entry[build.slots.length]));
            return true;
        }
    }
}
