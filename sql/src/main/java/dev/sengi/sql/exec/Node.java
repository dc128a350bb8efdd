package dev.sengi.sql.exec;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One step of a plan. */
public abstract class Node {
    final Execution run;
    private final List<Node> inputs;
    private @Nullable Supplier<String> label;

    Node(Execution run, Node... inputs) {
        this.run = run;
        this.inputs = List.of(inputs);
    }

    /** Starts from the first row, under the outer rows that are in the frame now. May be called again at any time. */
    public abstract void open();

    /** Puts the next row in the frame, or returns false. It is not called again after that, unless opened again. */
    public abstract boolean next();

    /** Gives the node its line in {@code explain}. One without a line is left out. */
    public final Node labelled(Supplier<String> line) {
        label = line;
        return this;
    }

    /** Adds the lines of this node and of those that it reads. */
    public final void explain(String indent, List<String> lines) {
        if (label != null) lines.add(indent + label.get());
        for (Node input : inputs) input.explain(label == null ? indent : indent + "  ", lines);
    }
}
