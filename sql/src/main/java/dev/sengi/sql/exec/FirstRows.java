package dev.sengi.sql.exec;

import java.util.List;

/** Gives the first row of each input: for {@code min} and {@code max}, the ends of indexes. */
public final class FirstRows extends Node {
    private final List<Node> inputs;
    private int next;

    public FirstRows(Execution run, List<Node> inputs) {
        super(run, inputs.toArray(Node[]::new));
        this.inputs = inputs;
    }

    @Override
    public void open() {
        next = 0;
    }

    @Override
    public boolean next() {
        while (next < inputs.size()) {
            Node input = inputs.get(next++);
            input.open();
            if (input.next()) return true;
        }
        return false;
    }
}
