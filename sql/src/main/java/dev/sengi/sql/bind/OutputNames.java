package dev.sengi.sql.bind;

import dev.sengi.expression.Expressions;
import dev.sengi.expression.Subscripts;
import dev.sengi.schema.Expression;
import dev.sengi.schema.SchemaNames;
import dev.sengi.sql.syntax.Expr;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The names that PostgreSQL gives to result columns that have no alias. */
public final class OutputNames {
    private OutputNames() {}

    /** Takes the names of the columns of the scalar subqueries bound so far. */
    public static String of(Expr expr, Map<Expr, String> subqueries) {
        String strong = strongName(expr, subqueries);
        if (strong != null) return strong;
        if (expr instanceof Expr.Operator form && Subscripts.isSubscript(form.name()))
            return of(form.operands().get(0), subqueries);

        if (expr instanceof Expr.Cast cast)
            return Expressions.defaultName(new Expression.Cast(new Expression.Literal(null, null), cast.type()));
        return expr instanceof Expr.Operator operator && operator.name().startsWith("case") ? "case" : "?column?";
    }

    /** A column's or a function's name, which shows through casts and through the {@code else} of a case. */
    private static @Nullable String strongName(Expr expr, Map<Expr, String> subqueries) {
        if (expr instanceof Expr.Name name) return name.column();
        if (expr instanceof Expr.Call call) return SchemaNames.localName(call.name());
        if (expr instanceof Expr.Aggregation aggregation)
            return aggregation.call().name();
        if (expr instanceof Expr.FieldOf field) return field.name();
        if (expr instanceof Expr.Star row) return row.table();
        if (expr instanceof Expr.RowValue) return "row";
        if (expr instanceof Expr.Exists) return "exists";
        if (expr instanceof Expr.ArrayQuery) return "array";
        if (expr instanceof Expr.Operator form && form.name().equals(Subscripts.CONSTRUCTOR)) return form.name();
        if (expr instanceof Expr.Operator form && Subscripts.isSubscript(form.name()))
            return strongName(form.operands().get(0), subqueries);
        if (expr instanceof Expr.ScalarQuery) return subqueries.get(expr);
        if (expr instanceof Expr.Cast cast) return strongName(cast.operand(), subqueries);

        if (!(expr instanceof Expr.Operator operator) || !operator.name().startsWith("case")) return null;
        int count = operator.operands().size();
        boolean hasElse = count % 2 == (operator.name().equals("case") ? 1 : 0);
        return hasElse ? strongName(operator.operands().get(count - 1), subqueries) : null;
    }
}
