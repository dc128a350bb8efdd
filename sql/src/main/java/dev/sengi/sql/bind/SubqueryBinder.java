package dev.sengi.sql.bind;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.Select;
import dev.sengi.type.ArrayValue;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeCategory;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Binds the subqueries that stand in expressions. */
final class SubqueryBinder {
    private final BindContext context;
    private final Scope scope;
    private final @Nullable Aggregates aggregates;

    /** The aggregates are those of the clause, if it takes any. */
    SubqueryBinder(BindContext context, Scope scope, @Nullable Aggregates aggregates) {
        this.aggregates = aggregates;
        this.context = context;
        this.scope = scope;
    }

    Term scalar(Expr.ScalarQuery expr) {
        BoundQuery query = subquery(expr.query());
        Field output = onlyColumn(query);
        context.subqueryNames.put(expr, output.name());
        Scalar value = context.subLink(new SubLink.Single(query, output.value().scalar()));
        return term(expr, List.of(), query, value);
    }

    /** The values of a subquery's only row, or nulls if it has none. It runs once for all of them. */
    List<Term> columnsOfOnlyRow(Select expr) {
        BoundQuery query = subquery(expr);
        List<Term> outputs = Field.values(query.columns());
        Scalar row = context.subLink(new SubLink.Single(query, Leaves.packed(Term.scalars(outputs))));
        List<Term> columns = new ArrayList<>();
        for (Term output : outputs) {
            Scalar value = Leaves.unpacked(row, columns.size(), output.type());
            columns.add(term(new Expr.QueryColumn(expr, columns.size(), outputs.size()), List.of(), query, value));
        }
        return columns;
    }

    Term array(Expr.ArrayQuery expr) {
        BoundQuery query = subquery(expr.query());
        Scalar output = onlyColumn(query).value().scalar();
        if (output.type().isArray()) throw ArrayValue.moreDimensions();
        return term(expr, List.of(), query, context.subLink(new SubLink.AllValues(query, output)));
    }

    Term exists(Expr.Exists expr) {
        // The columns of a bare `*` are not read, though a view depends on them.
        BoundQuery query = subquery(context.newView == null ? expr.query().withoutIdleStar() : expr.query());
        return term(expr, List.of(), query, context.subLink(new SubLink.Exists(query)));
    }

    /** An {@code in} of one value or of a row. */
    Term in(List<Term> sought, Select expr) {
        BoundQuery query = subquery(expr);
        List<Term> columns = Field.values(query.columns());
        RowComparisons.requireComparable(sought, columns);
        List<Scalar> values = new ArrayList<>();
        List<Scalar> outputs = new ArrayList<>();
        for (int i = 0; i < sought.size(); i++) {
            List<Scalar> sides =
                    Term.comparable(sought.get(i).scalar(), columns.get(i).scalar());
            values.add(sides.get(0));
            outputs.add(sides.get(1));
        }
        Scalar in = context.subLink(
                sought.size() == 1
                        ? new SubLink.InQuery(query, values.get(0), outputs.get(0))
                        : new SubLink.InRows(query, values, outputs));
        List<Term> operands = new ArrayList<>(sought);
        operands.add(term(expr, List.of(), query, outputs.get(0)));
        return Term.of(Term.Kind.IN_SUBQUERY, "in", operands, in);
    }

    Term quantified(List<Term> left, Expr.Quantified expr) {
        if (expr.operator().equals("=") && !expr.all()) return in(left, expr.query());
        if (expr.operator().equals("<>") && expr.all()) return Term.call("not", in(left, expr.query()));
        BoundQuery query = subquery(expr.query());
        int slot = context.newSlot();
        Term test = RowComparisons.compare(expr.operator(), left, Field.values(Field.columnsIn(slot, query.outputs())));
        Scalar truth = Scalars.condition(test.scalar(), "ANY or ALL");
        return term(
                expr,
                left,
                query,
                context.subLink(new SubLink.Compared(
                        query,
                        slot,
                        truth,
                        expr.all(),
                        RowComparisons.isOperator(expr.operator())
                                && left.size() == 1
                                && sharesOrder(
                                        left.get(0), query.columns().get(0).value()))));
    }

    private static boolean sharesOrder(Term value, Term column) {
        SqlType<?> type = SqlTypes.of(column.type());
        return type.category() == TypeCategory.NUMBER
                || type.operandType().equals(SqlTypes.of(value.type()).operandType());
    }

    private BoundQuery subquery(Select expr) {
        scope.aggregatesForSubquery = aggregates;
        BoundQuery query = StatementBinder.query(context, scope, expr, List.of());
        scope.aggregatesForSubquery = null;
        context.subqueryCount++;
        return query;
    }

    private Term term(Object syntax, List<Term> compared, BoundQuery query, Scalar scalar) {
        List<Term> read =
                Stream.concat(compared.stream(), query.outerColumns().stream()).toList();
        return Term.of(Term.Kind.SUBQUERY, new SubqueryName(syntax, context.subqueryCount), read, scalar);
    }

    /** A subquery's name: shown by its number, compared by its text. */
    private record SubqueryName(Object syntax, int number) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof SubqueryName name && syntax.equals(name.syntax);
        }

        @Override
        public int hashCode() {
            return syntax.hashCode();
        }

        @Override
        public String toString() {
            return (syntax instanceof Expr.Exists ? "exists " : "") + "(subquery " + number + ")";
        }
    }

    private static Field onlyColumn(BoundQuery query) {
        if (query.columns().size() != 1)
            throw new SengiException(SqlState.SYNTAX_ERROR, "subquery must return only one column");
        return query.columns().get(0);
    }
}
