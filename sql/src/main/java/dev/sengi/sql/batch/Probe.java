package dev.sengi.sql.batch;

import static dev.sengi.type.ColumnVector.BATCH_ROWS;
import static java.util.Objects.requireNonNull;

import dev.sengi.type.ColumnVector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Looks up a batch's rows in a join's table. It works in rounds: the first pairs each row with its first candidate, the
 * second with its second, and so on. A row keeps its position, so the probing side's columns are never copied.
 */
final class Probe extends Stage {
    private final boolean givesPairs;
    private final JoinRule.Singles singles;
    private final boolean marksPartners;
    private final JoinTable table;
    private final int[] keyColumns;
    private final KeyWords words;
    private final Evaluator evaluator;
    private final @Nullable VectorExpression residual;

    private final Batch output;

    /** The rows that have a candidate left, and which that is. */
    private final SelectionVector active = new SelectionVector();

    private final int[] candidates = new int[BATCH_ROWS];

    /** The pairs of the present round. */
    private final SelectionVector pairs = new SelectionVector();

    private final int[] partners = new int[BATCH_ROWS];
    private final boolean[] matched = new boolean[BATCH_ROWS];
    private @Nullable Batch probing;

    /** Whether some of the batch's rows are still to be given alone, as matched or as unmatched ones. */
    private boolean singlesDue;

    Probe(Lane lane, BatchSource input, BatchJoin join, JoinRule rule, JoinTable table, boolean probesLeft) {
        super(input);
        this.table = table;
        givesPairs = rule.givesPairs();
        singles = rule.singles(probesLeft);
        marksPartners = rule.singles(!probesLeft) != JoinRule.Singles.NONE;
        keyColumns = probesLeft ? join.leftKeys : join.rightKeys;
        words = new KeyWords(keyColumns.length);
        evaluator = new Evaluator(lane, join.layout);
        residual = join.residual == null ? null : evaluator.compile(join.residual);
        output = new Batch(join.layout) {
            @Override
            ColumnVector load(int column) {
                return join.isLeft(column) == probesLeft
                        ? requireNonNull(probing).column(join.withinSide(column))
                        : table.rows.gather(join.withinSide(column), partners, selection, own(column));
            }
        };
    }

    @Override
    @Nullable
    Batch produce() {
        while (active.count == 0 && !singlesDue) {
            evaluator.throwFailure();
            probing = input.next();
            if (probing == null) return null;
            lookUp(probing);
        }
        Batch batch = requireNonNull(probing);
        output.forgetColumns();
        output.selection = pairs;
        if (active.count > 0) round();
        else selectSingles(batch.selection);
        if (active.count == 0 && !singlesDue) {
            // The last use of the batch: what later stages drop need not be decoded.
            batch.selection.copy(pairs);
            output.selection = batch.selection;
        }
        return output;
    }

    private void lookUp(Batch batch) {
        words.encode(batch, keyColumns, batch.selection);
        active.copy(batch.selection);
        for (int key : keyColumns) active.dropNulls(batch.column(key));
        table.lookUp(words, active, candidates);
        singlesDue = singles != JoinRule.Singles.NONE;
        if (singlesDue) Arrays.fill(matched, false);
        if (singles != JoinRule.Singles.UNMATCHED) batch.selection.copy(active);
    }

    private void round() {
        evaluator.lane.context.checkCancelled();
        pairs.copy(active);
        System.arraycopy(candidates, 0, partners, 0, BATCH_ROWS);
        if (marksPartners && !givesPairs) dropMarkedPartners();
        if (residual != null) {
            evaluator.keepTrue(residual, output);
            evaluator.cutAtFailure(active);
        }
        for (int i = 0; singlesDue && i < pairs.count; i++) matched[pairs.rows[i]] = true;
        for (int i = 0; marksPartners && i < pairs.count; i++) table.marks[partners[pairs.rows[i]]] = true;
        advance();
        if (!givesPairs) pairs.count = 0;
    }

    /** Without a residual, whoever marked a key's first row goes on to mark the others. */
    private void dropMarkedPartners() {
        int kept = 0;
        for (int i = 0; i < pairs.count; i++) {
            int row = pairs.rows[i];
            if (table.marks[partners[row]]) continue;
            pairs.rows[kept++] = row;
            if (residual == null) table.marks[partners[row]] = true;
        }
        pairs.count = kept;
        if (residual == null) active.copy(pairs);
    }

    private void advance() {
        boolean oneIsEnough = !marksPartners && !givesPairs;
        int kept = 0;
        for (int i = 0; i < active.count; i++) {
            int row = active.rows[i];
            candidates[row] = oneIsEnough && matched[row] ? JoinTable.NONE : table.nextRow(candidates[row]);
            if (candidates[row] != JoinTable.NONE) active.rows[kept++] = row;
        }
        active.count = kept;
    }

    private void selectSingles(SelectionVector all) {
        singlesDue = false;
        pairs.count = 0;
        for (int i = 0; i < all.count; i++) {
            if (singles.includes(matched[all.rows[i]])) pairs.add(all.rows[i]);
        }
        evaluator.cutAtFailure(pairs);
        Arrays.fill(partners, JoinTable.NONE);
    }
}
