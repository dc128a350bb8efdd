package dev.sengi.sql.exec;

import dev.sengi.expression.Scalar;
import java.util.List;

/** Keeps the rows for which every condition is true, testing them in order. */
public final class Filter extends Node {
    private final Node input;
    private final Scalar[] conditions;

    public Filter(Node input, List<Scalar> conditions) {
        super(input.run, input);
        this.input = input;
        this.conditions = conditions.toArray(Scalar[]::new);
    }

    @Override
    public RowSource open() {
        RowSource rows = input.open();
        return () -> {
            while (rows.next()) {
                if (passes()) return true;
                run.session().checkCancelled();
            }
            return false;
        };
    }

    private boolean passes() {
        for (Scalar condition : conditions) {
            if (!run.holds(condition)) return false;
        }
        return true;
    }
}
