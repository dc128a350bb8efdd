package dev.sengi.sql.exec;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One step of a plan. A node does not change once it is planned, so a plan keeps nothing of its runs. What an opening
 * needs lives in the {@link RowSource} that it returns. What must be closed, or outlast the opening, lives in a
 * {@link RunVariable}.
 */
public abstract class Node {
    private static final int ROWS_PER_PAGE = 100;

    final Execution run;
    private final List<Node> inputs;
    private @Nullable Supplier<String> label;

    /** The planner's guess at the rows of one opening; NaN if it has made none. */
    double estimatedRows = Double.NaN;

    Node(Execution run, Node... inputs) {
        this.run = run;
        this.inputs = List.of(inputs);
    }

    /** Starts from the first row, under the outer rows that are in the frame now. Ends any earlier opening. */
    public abstract RowSource open();

    /** As {@link #open()}, for a reader that takes no more than so many rows. */
    RowSource openFirst(long rows) {
        return open();
    }

    /** Whether, with its tables as large as they are now, it can and should be run by {@link BatchOpening}. */
    boolean givesBatches() {
        return false;
    }

    /** Whether a reader that takes all of its rows should work on batches of them. */
    final boolean isLarge() {
        return run.isWorthBatches(estimatedRows / ROWS_PER_PAGE) || givesBatches();
    }

    /** For a node that gives batches: the slots that its readers may read. */
    void forEachSlot(IntConsumer slots) {
        throw new IllegalStateException("The node gives no batches.");
    }

    /** The table scan that this node is, if it does nothing else. */
    @Nullable
    TableScan asTableScan() {
        return null;
    }

    /** Whether its rows are those of one table scan, passed on as they are read. */
    boolean streamsTable() {
        return asTableScan() != null;
    }

    /** What the node shares with the others of its plan. */
    public final Execution execution() {
        return run;
    }

    /** Tells the node how many rows it is expected to give at each opening. */
    public final Node estimated(double rows) {
        estimatedRows = rows;
        if (this instanceof Measured) inputs.get(0).estimated(rows);
        return this;
    }

    /** Gives the node its line in {@code explain}. One without a line is left out. */
    public final Node labelled(Supplier<String> line) {
        label = () -> line.get() + estimate();
        if (!run.measuresNodes) return this;
        Measured measured = new Measured(this);
        label = () -> line.get() + estimate() + "  " + measured.summary();
        return measured;
    }

    private String estimate() {
        return run.showsEstimates && !Double.isNaN(estimatedRows)
                ? "  (estimate=" + Math.round(estimatedRows) + ")"
                : "";
    }

    /** Adds the lines of this node and of those that it reads. */
    public final void explain(String indent, List<String> lines) {
        if (label != null) lines.add(indent + label.get());
        for (Node input : inputs) input.explain(label == null ? indent : indent + "  ", lines);
    }
}
