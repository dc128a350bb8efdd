package dev.sengi.sql.bind;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.expression.UntypedScalar;
import dev.sengi.schema.DataType;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.Limits;
import dev.sengi.sql.syntax.Select;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Binds the expressions of one clause. */
public final class ExpressionBinder {
    private static final int LONG_LIST = 32;

    private final BindContext context;
    private final Scope scope;
    private final String clause;
    private final @Nullable Aggregates aggregates;
    private final @Nullable SeriesCalls series;

    /** For a clause that takes neither aggregates nor series. Its name is for errors. */
    ExpressionBinder(BindContext context, Scope scope, String clause) {
        this(context, scope, clause, null, null);
    }

    ExpressionBinder(
            BindContext context,
            Scope scope,
            String clause,
            @Nullable Aggregates aggregates,
            @Nullable SeriesCalls series) {
        this.context = context;
        this.scope = scope;
        this.clause = clause;
        this.aggregates = aggregates;
        this.series = series;
    }

    Term bind(Expr expr) {
        Limits.checkExpressionDepth(++context.expressionDepth);
        Term term = dispatch(expr);
        if (--context.expressionDepth == 0) context.noteConstants(term.scalar());
        return term;
    }

    Term condition(Expr expr) {
        Term term = bind(expr);
        return term.with(Scalars.condition(term.scalar(), clause));
    }

    List<Term> bindAll(List<Expr> exprs) {
        List<Term> terms = new ArrayList<>(exprs.size());
        for (Expr expr : exprs) terms.add(bind(expr));
        return terms;
    }

    /** Binds a select list or a {@code returning} list, leaving untyped constants so. */
    List<Field> outputs(List<Select.Output> outputs) {
        List<Field> fields = new ArrayList<>();
        for (Select.Output output : outputs) {
            if (output.value() instanceof Expr.Star star) {
                List<Field> expanded = scope.expand(star.table());
                if (context.newView != null) context.newView.noteStar(output, expanded);
                fields.addAll(expanded);
            } else {
                Term value = bind(output.value());
                fields.add(new Field(
                        output.alias() != null ? output.alias() : OutputNames.of(output.value(), context.subqueryNames),
                        value));
            }
            if (fields.size() > Limits.OUTPUT_COLUMNS) {
                throw new SengiException(
                        SqlState.TOO_MANY_COLUMNS, "a result can have at most " + Limits.OUTPUT_COLUMNS + " columns");
            }
        }
        return fields;
    }

    private Term dispatch(Expr expr) {
        if (expr instanceof Expr.Name name) return scope.column(name.table(), name.column());
        if (expr instanceof Expr.Constant constant)
            return Term.constant(constant.type(), constant.text(), context.timeZone());
        if (expr instanceof Expr.Parameter parameter) return parameter(parameter.index());
        if (expr instanceof Expr.Operator operator) return operator(operator.name(), operator.operands());
        if (expr instanceof Expr.Call call) return call(call);
        if (expr instanceof Expr.Cast cast) return cast(bind(cast.operand()), cast.type());
        if (expr instanceof Expr.RegclassCast cast) return Regclass.cast(bind(cast.operand()), context.session);
        if (expr instanceof Expr.ScalarQuery single) return scalarQuery(single);
        if (expr instanceof Expr.Exists exists) return exists(exists.query());
        if (expr instanceof Expr.InQuery in) return inQuery(bind(in.value()), in.query());
        if (expr instanceof Expr.Star) throw Scope.wholeRow();
        throw new SengiException(SqlState.SYNTAX_ERROR, "DEFAULT can only be the whole of a value to insert or to set");
    }

    private Term parameter(int index) {
        return Term.of(
                Term.Kind.LEAF, "?" + (index + 1), List.of(), Leaves.parameter(index, context.parameterTypes[index]));
    }

    private Term operator(String name, List<Expr> operands) {
        boolean branches = name.startsWith("case") || name.equals("coalesce");
        // A series would be counted out whichever branch is taken.
        ExpressionBinder inner = branches
                ? new ExpressionBinder(context, scope, series == null ? clause : "CASE or COALESCE", aggregates, null)
                : this;
        List<Term> terms = inner.bindAll(operands);
        if (name.equals("||")) terms.replaceAll(term -> Regclass.shown(term, context.session));
        Term ofObjects = ObjectFunctions.bind(name, terms, context.session);
        if (ofObjects != null) return ofObjects;
        Term term = Term.call(name, terms);
        return terms.size() > LONG_LIST && (name.equals("in") || name.equals("not in")) ? longList(term) : term;
    }

    /** Leaves a long list of parameters, or of expressions over them, to the planner. Constants are hashed already. */
    private Term longList(Term in) {
        Term value = in.operand(0);
        List<Term> items = in.operands().subList(1, in.operands().size());
        if (value.scalar() instanceof UntypedScalar || !items.stream().allMatch(Term::isFixed)) return in;
        if (items.stream().allMatch(item -> Scalars.isConstant(item.scalar()))) return in;

        return in.with(context.subLink(new SubLink.LongList(in)));
    }

    private Term cast(Term operand, DataType type) {
        boolean toText = type.kind().valueClass() == String.class;
        return (toText ? Regclass.shown(operand, context.session) : operand).cast(type);
    }

    private Term call(Expr.Call call) {
        if (call.isAggregate()) return aggregate(call);
        if (!call.isSeries()) return operator(call.name(), call.arguments());
        if (series == null)
            throw new SengiException(SqlState.FEATURE_NOT_SUPPORTED, call.name() + " is not allowed in " + clause);
        return series.add(
                call.name(),
                new ExpressionBinder(context, scope, "another's arguments", aggregates, null)
                        .bindAll(call.arguments()));
    }

    private Term aggregate(Expr.Call call) {
        boolean star = call.arguments().equals(List.of(new Expr.Star(null)));
        List<Term> arguments = star ? List.of() : aggregateArguments(call);
        if (arguments.size() == 1 && !arguments.get(0).slots().isEmpty() && !scope.isReadBy(arguments.get(0))) {
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "an aggregate of an outer query's columns alone is not supported in a subquery");
        }
        if (aggregates == null)
            throw new SengiException(SqlState.GROUPING_ERROR, "aggregates are not allowed in " + clause);
        return aggregates.add(call.name(), arguments, star, call.distinct());
    }

    private List<Term> aggregateArguments(Expr.Call call) {
        boolean countsRows = call.name().equals("count")
                && !call.distinct()
                && call.arguments().size() == 1;
        if (countsRows && call.arguments().get(0) instanceof Expr.Star row && row.table() != null) {
            return List.of(scope.presence(row.table()));
        }
        return new ExpressionBinder(context, scope, "an aggregate's argument").bindAll(call.arguments());
    }

    private Term scalarQuery(Expr.ScalarQuery expr) {
        BoundQuery query = subquery(expr.query());
        Term output = onlyColumn(query);
        context.subqueryNames.put(expr, query.columns().get(0).name());
        Scalar value = context.subLink(new SubLink.Single(query, output.scalar()));
        return subqueryTerm(expr, query, value).withRegclass(output.regclass());
    }

    /** The values of a subquery's only row, or nulls if it has none. It runs once for all of them. */
    List<Term> columnsOfOnlyRow(Select expr) {
        BoundQuery query = subquery(expr);
        List<Term> outputs = Field.values(query.columns());
        Scalar row = context.subLink(new SubLink.Single(query, Leaves.packed(Term.scalars(outputs))));
        List<Term> columns = new ArrayList<>();
        for (Term output : outputs) {
            Scalar value = Leaves.unpacked(row, columns.size(), output.type());
            columns.add(subqueryTerm(new Expr.QueryColumn(expr, columns.size(), outputs.size()), query, value)
                    .withRegclass(output.regclass()));
        }
        return columns;
    }

    private Term exists(Select expr) {
        BoundQuery query = subquery(expr);
        return subqueryTerm(new Expr.Exists(expr), query, context.subLink(new SubLink.Exists(query)));
    }

    private Term inQuery(Term value, Select expr) {
        BoundQuery query = subquery(expr);
        List<Scalar> sides = Term.comparable(value.scalar(), onlyColumn(query).scalar());
        Scalar in = context.subLink(new SubLink.InQuery(query, sides.get(0), sides.get(1)));
        return Term.of(Term.Kind.IN_SUBQUERY, "in", List.of(value, subqueryTerm(expr, query, sides.get(1))), in);
    }

    private BoundQuery subquery(Select expr) {
        BoundQuery query = StatementBinder.query(context, scope, expr, List.of());
        context.subqueryCount++;
        return query;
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

    private Term subqueryTerm(Object syntax, BoundQuery query, Scalar scalar) {
        return Term.of(
                Term.Kind.SUBQUERY, new SubqueryName(syntax, context.subqueryCount), query.outerColumns(), scalar);
    }

    private static Term onlyColumn(BoundQuery query) {
        if (query.columns().size() != 1)
            throw new SengiException(SqlState.SYNTAX_ERROR, "subquery must return only one column");
        return query.columns().get(0).value();
    }
}
