package dev.sengi.sql.syntax;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Expressions;
import dev.sengi.expression.SequenceReferences;
import dev.sengi.schema.Expression;
import dev.sengi.schema.SchemaNames;
import dev.sengi.type.OidAliasType;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.List;

/** Turns a written expression into the tree that the catalog stores, refusing what cannot be stored. */
final class StoredExpressions {
    private final String table;
    private final String place;

    private StoredExpressions(String table, String place) {
        this.table = SchemaNames.localName(table);
        this.place = place;
    }

    /** Converts an expression over the table's columns. The place, such as "a check", is for errors. */
    static Expression of(Expr expr, String table, String place) {
        return new StoredExpressions(table, place).convert(expr, 0);
    }

    static Expression overRows(Expr condition) {
        return of(condition, "", "a condition");
    }

    private Expression convert(Expr expr, int depth) {
        if (depth > Expressions.MAX_DEPTH)
            throw Limits.tooComplex(place + " is more than " + Expressions.MAX_DEPTH + " operators deep");
        // A typed constant is written as a cast, which must not put the deepest expression over the limit.
        if (depth == Expressions.MAX_DEPTH
                && expr instanceof Expr.Cast cast
                && cast.operand() instanceof Expr.Constant constant
                && constant.type() == null) {
            return new Expression.Literal(cast.type(), constant.text());
        }
        if (expr instanceof Expr.Cast cast && OidAliasType.isIn(SqlTypes.of(cast.type())))
            throw refuse(SqlState.FEATURE_NOT_SUPPORTED, cast.type().toString());
        if (expr instanceof Expr.Constant constant) return new Expression.Literal(constant.type(), constant.text());
        if (expr instanceof Expr.Cast cast) return new Expression.Cast(convert(cast.operand(), depth + 1), cast.type());
        if (expr instanceof Expr.Operator operator) {
            Expr ofValues = StoredRowTests.spelledOut(operator);
            return ofValues != null ? convert(ofValues, depth) : call(operator.name(), operator.operands(), depth);
        }
        if (expr instanceof Expr.Call call) {
            if (call.isAggregate()) throw refuse(SqlState.GROUPING_ERROR, "an aggregate");
            if (call.returnsSet()) throw refuse(SqlState.FEATURE_NOT_SUPPORTED, call.name());
            return call(call.name(), call.arguments(), depth);
        }
        if (expr instanceof Expr.Name name) {
            if (table.isEmpty()) return Expression.column(name.table() + "." + name.column());
            if (name.table() == null || table.equals(SchemaNames.localName(name.table())))
                return Expression.column(name.column());
            throw refuse(SqlState.UNDEFINED_TABLE, "table \"" + SchemaNames.display(name.table()) + "\"");
        }
        if (expr instanceof Expr.Aggregation aggregation) {
            if (aggregation.over() != null) throw refuse(SqlState.WINDOWING_ERROR, "a window function");
            throw refuse(SqlState.GROUPING_ERROR, "an aggregate");
        }
        if (expr instanceof Expr.RowValue || expr instanceof Expr.FieldOf)
            throw refuse(SqlState.FEATURE_NOT_SUPPORTED, "a row as a value");
        if (expr instanceof Expr.NamedArgument) throw refuse(SqlState.FEATURE_NOT_SUPPORTED, "a named argument");
        if (expr instanceof Expr.Parameter) throw refuse(SqlState.UNDEFINED_PARAMETER, "a parameter");
        if (expr instanceof Expr.Default) throw refuse(SqlState.SYNTAX_ERROR, "DEFAULT");
        if (expr instanceof Expr.Star) throw refuse(SqlState.SYNTAX_ERROR, "*");
        throw refuse(SqlState.FEATURE_NOT_SUPPORTED, "a subquery");
    }

    private Expression call(String name, List<Expr> arguments, int depth) {
        List<Expression> converted = new ArrayList<>();
        for (Expr argument : arguments) {
            boolean sequence = converted.isEmpty() && SequenceReferences.FUNCTIONS.contains(name);
            converted.add(convert(
                    sequence
                                    && argument instanceof Expr.Cast cast
                                    && cast.type().equals(SqlTypes.REGCLASS.type())
                            ? cast.operand()
                            : argument,
                    depth + 1));
        }
        return new Expression.Call(name, converted);
    }

    private SengiException refuse(String sqlState, String what) {
        return new SengiException(sqlState, "cannot use " + what + " in " + place);
    }
}
