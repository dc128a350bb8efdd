package dev.sengi.sql.routine;

import dev.sengi.expression.Context;
import dev.sengi.expression.Scalar;
import dev.sengi.schema.DataType;
import dev.sengi.spi.Session;
import dev.sengi.sql.bind.StandaloneExpressions;
import dev.sengi.sql.bind.Variables;
import dev.sengi.sql.syntax.Fragments;
import dev.sengi.type.RecordValue;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A trigger's {@code when} clause, bound to the rows of its table. */
final class TriggerCondition {
    static final int NEW = 0;
    static final int OLD = 1;

    private static final VariableScope ROWS = new VariableScope(
            "old",
            new Variable(OLD, "old", new Variable.Passed(), true, false),
            "",
            new VariableScope("new", new Variable(NEW, "new", new Variable.Passed(), true, false), "", null));

    /** The stored functions that it calls. */
    final Set<Integer> routines = new LinkedHashSet<>();

    final VariableReads reads = new VariableReads(ROWS, Variables.Conflict.USE_VARIABLE);

    private final Scalar test;
    private final Context context;

    TriggerCondition(RoutineSession session, String text, DataType row) {
        Session engine = session.host.engine();
        Locals rows = new Locals(new Object[2], new DataType[] {row, row}, session.casts);
        test = reads.bindingTo(
                rows,
                () -> StandaloneExpressions.condition(
                        engine, Fragments.expression(text, engine.catalog()::type), reads, routines));
        context = session.context;
    }

    boolean isPure() {
        return routines.isEmpty() && !test.isVolatile();
    }

    boolean holds(@Nullable RecordValue row, @Nullable RecordValue old) {
        return test.evaluate(new @Nullable Object[] {row, old}, context) instanceof Boolean truth && truth;
    }
}
