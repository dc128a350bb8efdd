package dev.sengi.sql.exec;

import java.util.List;

/** Gives the rows of each input in turn. All put them in the same slots. */
public final class Concatenation extends Node {
    private final List<Node> inputs;
    private int current;

    public Concatenation(Execution run, List<Node> inputs) {
        super(run, inputs.toArray(Node[]::new));
        this.inputs = inputs;
    }

    @Override
    public void open() {
        current = 0;
        inputs.get(0).open();
    }

    @Override
    public boolean next() {
        while (!inputs.get(current).next()) {
            if (++current == inputs.size()) return false;
            inputs.get(current).open();
        }
        return true;
    }
}
