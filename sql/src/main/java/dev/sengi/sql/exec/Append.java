package dev.sengi.sql.exec;

import java.util.Iterator;
import java.util.List;

/** Gives the rows of each input in turn. All put them in the same slots. */
public final class Append extends Node {
    private final List<Node> inputs;

    public Append(Execution run, List<Node> inputs) {
        super(run, inputs.toArray(Node[]::new));
        this.inputs = inputs;
    }

    @Override
    public RowSource open() {
        Iterator<Node> unopened = inputs.iterator();
        return new RowSource() {
            private RowSource current = EMPTY;

            @Override
            public boolean next() {
                while (!current.next()) {
                    if (!unopened.hasNext()) return false;
                    run.session().checkCancelled();
                    current = unopened.next().open();
                }
                return true;
            }
        };
    }
}
