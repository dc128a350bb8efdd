package dev.sengi.sql.bind;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Functions;
import dev.sengi.expression.ResolvedCall;
import dev.sengi.schema.DataType;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.sql.syntax.Expr;
import java.util.ArrayList;
import java.util.List;

/** Binds an aggregate's arguments and clauses, for a group or for a window. */
final class AggregateBinder {
    private AggregateBinder() {}

    /** Whether the call is written as {@code f(*)}. */
    static boolean hasStar(Expr.Call call) {
        return call.arguments().equals(List.of(new Expr.Star(null)));
    }

    static Aggregates.Call bind(Expr.Aggregation written, ExpressionBinder operands) {
        Expr.Call call = written.call();
        String name = call.name();
        List<Term> arguments = new ArrayList<>(arguments(call, operands));
        List<SortKey> order = written.order().stream().map(operands::sortKey).toList();
        Term filter = written.filter() == null ? null : operands.condition(written.filter());
        if (written.withinGroup()) order.forEach(key -> arguments.add(key.value()));
        ResolvedCall function = resolve(call, arguments);
        if (written.withinGroup() != function.isOrderedSet()) {
            throw new SengiException(
                    SqlState.WRONG_OBJECT_TYPE,
                    name + (written.withinGroup() ? " takes no WITHIN GROUP" : " needs a WITHIN GROUP clause"));
        }
        if (call.distinct() && !order.stream().map(SortKey::value).allMatch(arguments::contains)) {
            throw new SengiException(
                    SqlState.INVALID_COLUMN_REFERENCE,
                    "in an aggregate with DISTINCT, ORDER BY expressions must appear in the argument list");
        }
        return new Aggregates.Call(name, arguments, call.distinct(), order, filter, function);
    }

    private static ResolvedCall resolve(Expr.Call call, List<Term> arguments) {
        boolean count = call.name().equals("count");
        if (count && arguments.isEmpty() && !hasStar(call))
            throw new SengiException(SqlState.WRONG_OBJECT_TYPE, "write count(*) to count rows");
        List<Term> given = count && arguments.isEmpty() ? List.of(Term.constant(DataType.BOOLEAN, "true")) : arguments;
        ResolvedCall resolved = Functions.BUILT_IN.resolve(call.name(), Term.scalars(given));
        if (!count || call.distinct()) return resolved;
        // Counting needs no value in memory.
        return new ResolvedCall(
                resolved.signature(),
                List.of(Leaves.carried(resolved.arguments().get(0))),
                resolved.type());
    }

    private static List<Term> arguments(Expr.Call call, ExpressionBinder operands) {
        if (hasStar(call)) return List.of();
        boolean countsRows = call.name().equals("count")
                && !call.distinct()
                && call.arguments().size() == 1;
        if (countsRows && call.arguments().get(0) instanceof Expr.Star row && row.table() != null)
            return List.of(operands.scope.presence(row.table()));
        return operands.bindAll(call.arguments());
    }
}
