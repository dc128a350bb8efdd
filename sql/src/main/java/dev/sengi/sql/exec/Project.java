package dev.sengi.sql.exec;

import dev.sengi.expression.Scalar;
import java.util.List;

/** Computes a select list into a slot. */
public final class Project extends Node {
    private final Node input;
    private final int slot;
    private final Scalar[] outputs;

    public Project(Node input, int slot, List<Scalar> outputs) {
        super(input.run, input);
        this.input = input;
        this.slot = slot;
        this.outputs = Leaves.carried(outputs);
    }

    @Override
    public RowSource open() {
        return project(input.open());
    }

    @Override
    RowSource openFirst(long rows) {
        return project(input.openFirst(rows));
    }

    private RowSource project(RowSource rows) {
        return () -> {
            if (!rows.next()) return false;
            run.frame[slot] = run.values(outputs);
            return true;
        };
    }
}
