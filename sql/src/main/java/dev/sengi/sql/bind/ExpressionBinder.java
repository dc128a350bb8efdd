package dev.sengi.sql.bind;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.RoutineReferences;
import dev.sengi.expression.Scalars;
import dev.sengi.expression.UntypedScalar;
import dev.sengi.expression.WindowFunction;
import dev.sengi.schema.DataType;
import dev.sengi.sql.catalog.CatalogContext;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.Limits;
import dev.sengi.sql.syntax.NodeException;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.Window;
import dev.sengi.type.OidAliasType;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Binds the expressions of one clause. */
public final class ExpressionBinder {
    private static final int LONG_LIST = 32;
    private static final String AGGREGATE_ARGUMENT = "an aggregate's argument";

    final Scope scope;

    private final BindContext context;

    private final String clause;
    private final @Nullable Aggregates aggregates;
    private final @Nullable SetCalls sets;
    private final @Nullable WindowBinder windows;

    /** For a clause that takes no aggregates, set-returning functions or windows. Its name is for errors. */
    ExpressionBinder(BindContext context, Scope scope, String clause) {
        this(context, scope, clause, null, null, null);
    }

    ExpressionBinder(
            BindContext context,
            Scope scope,
            String clause,
            @Nullable Aggregates aggregates,
            @Nullable SetCalls sets,
            @Nullable WindowBinder windows) {
        this.context = context;
        this.scope = scope;
        this.clause = clause;
        this.aggregates = aggregates;
        this.sets = sets;
        this.windows = windows;
    }

    Term bind(Expr expr) {
        Limits.checkExpressionDepth(++context.expressionDepth);
        Term term;
        try {
            term = dispatch(expr);
        } catch (SengiException e) {
            throw NodeException.at(expr, e);
        }
        if (term.scalar().isVolatile()) context.effects++;
        if (--context.expressionDepth == 0) context.noteConstants(term.scalar());
        return term;
    }

    Term condition(Expr expr) {
        Term term = bind(expr);
        return term.with(Scalars.condition(term.scalar(), clause));
    }

    SortKey sortKey(Select.Order key) {
        return new SortKey(bind(key.value()).typed(), key.descending(), key.nullsFirst());
    }

    /** An expression that has one value for all the rows of this level. */
    Term withoutColumns(Expr expr) {
        Term term = bind(expr);
        if (!scope.isReadBy(term)) return term;
        throw new SengiException(
                SqlState.INVALID_COLUMN_REFERENCE, "the argument of " + clause + " must not contain columns");
    }

    /** A number of rows, as a bigint. */
    Term rowCount(Expr expr) {
        Term count = withoutColumns(expr);
        boolean number = Number.class.isAssignableFrom(count.type().kind().valueClass());
        return count.with(
                number
                        ? Scalars.cast(count.scalar(), DataType.BIGINT)
                        : Scalars.coerce(count.scalar(), DataType.BIGINT, clause));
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
                List<Field> expanded = expand(star);
                if (context.newView != null) context.newView.noteStar(output, expanded);
                fields.addAll(expanded);
            } else if (output.value() instanceof Expr.FieldOf all && all.name() == null) {
                fields.addAll(RecordTerms.fields(bind(all.record())));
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
        if (expr instanceof Expr.Name name)
            return context.variables == null
                    ? scope.column(name.table(), name.column())
                    : VariableNames.resolve(context.variables, scope, name.table(), name.column());
        if (expr instanceof Expr.Constant constant)
            return Term.constant(constant.type(), constant.text(), context.timeZone());
        if (expr instanceof Expr.Parameter parameter) return parameter(parameter.index());
        if (expr instanceof Expr.Operator operator) {
            Term overRows =
                    !operator.operands().isEmpty() && operator.operands().get(0) instanceof Expr.RowValue
                            ? overRows(operator)
                            : null;
            return overRows != null ? overRows : operator(operator.name(), operator.operands());
        }
        if (expr instanceof Expr.Aggregation aggregation) return aggregation(aggregation);
        if (expr instanceof Expr.Call call) return call(call);
        if (expr instanceof Expr.Cast cast) return cast(bind(cast.operand()), cast.type());

        if (expr instanceof Expr.ScalarQuery single) return subqueries().scalar(single);
        if (expr instanceof Expr.ArrayQuery array) return subqueries().array(array);
        if (expr instanceof Expr.Exists exists) return subqueries().exists(exists);
        if (expr instanceof Expr.InQuery in) return subqueries().in(values(in.value()), in.query());
        if (expr instanceof Expr.Quantified test) return subqueries().quantified(values(test.value()), test);
        if (expr instanceof Expr.RowValue) return RecordTerms.of(values(expr));
        if (expr instanceof Expr.FieldOf field && field.name() != null)
            return RecordTerms.field(bind(field.record()), field.name());
        if (expr instanceof Expr.Star row && row.table() != null) {
            Term variable = VariableNames.record(context.variables, scope, row.table());
            return variable != null ? variable : scope.wholeRow(row.table());
        }
        if (expr instanceof Expr.ProcedureCall procedure)
            return requireNonNull(StoredCall.bind(context, this, procedure.call(), true, new ArrayList<>()))
                    .invocation();
        if (expr instanceof Expr.NamedArgument named)
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "a named argument, such as " + named.name() + ", is not supported in this call");
        if (expr instanceof Expr.Star || expr instanceof Expr.FieldOf)
            throw new SengiException(SqlState.SYNTAX_ERROR, "* cannot stand for one value here");
        throw new SengiException(SqlState.SYNTAX_ERROR, "DEFAULT can only be the whole of a value to insert or to set");
    }

    private Term parameter(int index) {
        return Term.of(
                Term.Kind.LEAF,
                "?" + (index + 1),
                List.of(),
                Leaves.parameter(index, context.parameterTypes[index], type -> context.infer(index, type)));
    }

    private Term operator(String name, List<Expr> operands) {
        boolean branches = name.startsWith("case") || name.equals("coalesce");
        // A set would be computed whichever branch is taken.
        ExpressionBinder inner = branches
                ? new ExpressionBinder(
                        context, scope, sets == null ? clause : "CASE or COALESCE", aggregates, null, windows)
                : this;
        List<Term> terms = inner.bindAll(operands);
        context.movesSequence |= name.equals("nextval") || name.equals("setval");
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
        Term cast = operand.cast(type);
        // A name that is written out must exist, even if no row comes to ask for it.
        if (OidAliasType.isIn(SqlTypes.of(type)) && Scalars.isConstant(operand.scalar()))
            cast.scalar().evaluate(new Object[0], CatalogContext.of(context.session));
        return cast;
    }

    private Term call(Expr.Call call) {
        if (call.isAggregate()) return aggregation(new Expr.Aggregation(call, List.of(), false, null, null));
        if (WindowFunction.named(call.name()) != null) throw needsWindow(call);
        List<Term> bound = new ArrayList<>();
        StoredCall stored = StoredCall.bind(context, this, call, false, bound);
        if (stored != null && !stored.definition().returnsSet()) return stored.term();
        if (stored == null && !call.returnsSet()) {
            String name = RoutineReferences.builtInName(call.name());
            return bound.isEmpty()
                    ? operator(name, StoredCall.withoutOutputs(call.arguments(), context))
                    : Term.call(name, bound);
        }
        if (sets == null)
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED, "set-returning functions are not allowed in " + clause);
        return stored != null
                ? sets.add(stored.name(), bound, stored.asRows())
                : sets.add(call.name(), bindAll(call.arguments()));
    }

    private List<Field> expand(Expr.Star star) {
        Term variable = VariableNames.record(context.variables, scope, star.table());
        return variable != null ? RecordTerms.fields(variable) : scope.expand(star.table());
    }

    /** A row of {@code values}, with a record's fields in place of {@code new.*} or {@code (new).*}. */
    List<Expr> withoutStars(List<Expr> row) {
        if (context.variables == null) return row;
        List<Expr> values = new ArrayList<>();
        for (Expr value : row) {
            Expr record = value instanceof Expr.Star star && star.table() != null
                    ? star
                    : value instanceof Expr.FieldOf all && all.name() == null ? all.record() : null;
            if (record == null) values.add(value);
            else RecordTerms.fields(bind(record)).forEach(field -> values.add(new Expr.FieldOf(record, field.name())));
        }
        return values;
    }

    private static SengiException needsWindow(Expr.Call call) {
        return new SengiException(
                SqlState.WRONG_OBJECT_TYPE, "window function " + call.name() + " needs an OVER clause");
    }

    private Term aggregation(Expr.Aggregation written) {
        Expr.Call call = written.call();
        Window over = written.over();
        boolean windowFunction = WindowFunction.named(call.name()) != null;
        if (!call.isAggregate() && !windowFunction) {
            call(call); // An unknown function is reported as that.
            throw new SengiException(
                    SqlState.WRONG_OBJECT_TYPE, call.name() + " is not an aggregate or a window function");
        }
        if (over == null) {
            if (call.isAggregate()) return aggregate(written);
            if (!written.withinGroup()) throw needsWindow(call);
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED, call.name() + " with WITHIN GROUP is not supported");
        }
        if (windows != null) return windows.call(written, over);
        throw new SengiException(
                clause.equals(AGGREGATE_ARGUMENT) ? SqlState.GROUPING_ERROR : SqlState.WINDOWING_ERROR,
                "window functions are not allowed in " + clause);
    }

    /** An aggregate belongs to the innermost query whose columns it reads. To those further in it is an outer value. */
    private Term aggregate(Expr.Aggregation written) {
        List<Integer> usedBefore = scope.countsOfOuterColumns();
        Aggregates.Call call = AggregateBinder.bind(written, new ExpressionBinder(context, scope, AGGREGATE_ARGUMENT));
        Scope owner = scope.innermostReadBy(call.operands());
        boolean own = owner.equals(scope);
        Aggregates level = own ? aggregates : owner.aggregatesForSubquery;
        if (level == null) {
            throw new SengiException(
                    SqlState.GROUPING_ERROR,
                    own
                            ? "aggregates are not allowed in " + clause
                            : "an aggregate of an outer query is not allowed where this subquery stands");
        }
        if (written.withinGroup())
            level.directArguments.addAll(
                    call.arguments().subList(0, written.call().arguments().size()));
        Term result = level.add(call);
        scope.replaceOuterColumns(usedBefore, result, owner);
        return result;
    }

    /** An operator whose first operand is a row constructor; null if it takes the rows as whole values. */
    private @Nullable Term overRows(Expr.Operator operator) {
        List<Expr> operands = operator.operands();
        if (RowComparisons.isOperator(operator.name()) && operands.get(1) instanceof Expr.ScalarQuery other)
            return RowComparisons.compare(
                    operator.name(), values(operands.get(0)), subqueries().columnsOfOnlyRow(other.query()));
        if (!operands.stream().allMatch(Expr.RowValue.class::isInstance)) return null;
        return RowComparisons.of(
                operator.name(), operands.stream().map(this::values).toList());
    }

    /** The values of a row constructor, or any other expression alone. */
    private List<Term> values(Expr expr) {
        if (!(expr instanceof Expr.RowValue row)) return List.of(bind(expr));
        List<Term> values = new ArrayList<>();
        for (Expr item : row.items()) {
            if (item instanceof Expr.Star star) values.addAll(Field.values(expand(star)));
            else if (item instanceof Expr.FieldOf all && all.name() == null)
                values.addAll(Field.values(RecordTerms.fields(bind(all.record()))));
            else values.add(bind(item));
        }
        return values;
    }

    SubqueryBinder subqueries() {
        return new SubqueryBinder(context, scope, aggregates);
    }
}
