package dev.sengi.sql.plan;

import dev.sengi.error.SengiException;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.schema.DataType;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.Node;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.Select;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What all parts of one statement share while it is planned. */
final class Planning {
    /** A table that the plan relies on, as it was, and the lock to take before each run. */
    record TableUse(String name, TableLockMode mode, TableView view) {}

    final Execution run;
    final List<TableUse> tables = new ArrayList<>();
    final List<Node> subqueries = new ArrayList<>();
    final IdentityHashMap<Expr, String> subqueryNames = new IdentityHashMap<>();
    final @Nullable DataType[] parameterTypes;
    boolean locksRows;
    int expressionDepth;
    private @Nullable SengiException constantFailure;

    Planning(Session session, @Nullable DataType[] parameterTypes) {
        run = new Execution(session, parameterTypes.length);
        this.parameterTypes = parameterTypes;
    }

    /** Locks a stored table, and gives it a slot. */
    Source table(Select.Table table, TableLockMode mode) {
        SystemCatalog.refuseChange(run.session(), table.name());
        TableUse use = new TableUse(table.name(), mode, run.session().table(table.name(), mode, WaitPolicy.WAIT));
        if (!tables.contains(use)) tables.add(use);
        return Source.stored(table.alias(), run.newSlot(), use.view());
    }

    /** Takes a whole expression, which no {@code case} around it could keep from being evaluated. */
    void noteConstants(Scalar expression) {
        if (constantFailure == null) constantFailure = Scalars.constantFailure(expression);
    }

    /**
     * Fails, as PostgreSQL's planner does, if a constant cannot be computed. Not if there are parameters, whose values
     * may rule out its branch.
     */
    void requireSoundConstants() {
        if (constantFailure != null && parameterTypes.length == 0) throw constantFailure;
    }
}
