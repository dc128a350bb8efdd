package dev.sengi.sql.routine;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.Scalar;
import dev.sengi.schema.DataType;
import dev.sengi.spi.Session;
import dev.sengi.sql.bind.OutputNames;
import dev.sengi.sql.bind.StandaloneExpressions;
import dev.sengi.sql.bind.Variables;
import dev.sengi.sql.plan.StatementPlan;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.RoutineStatement;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.Statement;
import dev.sengi.type.RecordFields;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A fragment, bound for one state of the schema: as a bare expression, as a plan, or as a statement that needs neither. */
final class CompiledSql {
    private static final @Nullable DataType[] NO_PARAMETERS = {};

    final Statement statement;
    final VariableReads reads;
    final @Nullable Scalar expression;
    final @Nullable StatementPlan plan;

    /** Whether the bare expression calls a stored function. */
    final boolean callsRoutines;

    /** Its columns; null if it gives no rows, or has no plan to tell. */
    final @Nullable RecordFields fields;

    /** The next in the list of those that are not running. A plan runs once at a time, so a recursion needs several. */
    @Nullable
    CompiledSql spare;

    private final long namesVersion;
    private final ZoneId zone;

    CompiledSql(Session session, SqlFragment fragment, Variables.Conflict onConflict, Locals locals) {
        namesVersion = session.namesVersion();
        zone = session.timeZone();
        statement = fragment.parse(session.catalog()::type);
        reads = new VariableReads(fragment.scope(), onConflict);
        Expr only = statement instanceof Select query ? query.onlyValue() : null;
        Set<Integer> routines = new HashSet<>();
        expression = only == null
                ? null
                : reads.<@Nullable Scalar>bindingTo(
                        locals, () -> StandaloneExpressions.bind(session, only, reads, routines));
        callsRoutines = !routines.isEmpty();
        Statement.Planned planned = expression != null
                ? null
                : statement instanceof RoutineStatement.CallProcedure call
                        ? call.invocation()
                        : statement instanceof Statement.Planned each ? each : null;
        if (planned != null) reads.planValues = locals.values;
        plan = planned == null
                ? null
                : reads.bindingTo(locals, () -> StatementPlan.of(planned, session, NO_PARAMETERS, List.of(), reads));
        reads.planValues = null;
        if (expression != null) {
            String name = ((Select) statement).outputs().get(0).alias();
            fields = new RecordFields(
                    List.of(name != null ? name : OutputNames.of(requireNonNull(only), Map.of())),
                    List.of(expression.type()));
        } else if (plan != null
                && !(statement instanceof Statement.Write write
                        && write.returning().isEmpty())) {
            fields = new RecordFields(
                    plan.outputs().stream().map(StatementPlan.Output::name).toList(),
                    plan.outputs().stream().map(StatementPlan.Output::type).toList());
        } else {
            fields = null;
        }
    }

    /** Locks its tables, and says whether it can run as it is. */
    boolean isCurrent(Session session, Locals locals) {
        return reads.fit(locals)
                && zone.equals(session.timeZone())
                && (plan != null ? plan.lockTables() : namesVersion == session.namesVersion());
    }

    /** Whether a column is a bare string or null, which is text only for want of anything else. */
    boolean isUntyped(int column) {
        return statement instanceof Select query
                && query.outputs().size() == requireNonNull(fields).types().size()
                && query.outputs().get(column).value() instanceof Expr.Constant constant
                && constant.type() == null;
    }
}
