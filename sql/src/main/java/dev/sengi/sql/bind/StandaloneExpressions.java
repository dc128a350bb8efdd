package dev.sengi.sql.bind;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.RoutineReferences;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.expression.SpreadArray;
import dev.sengi.expression.UntypedScalar;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.schema.TableLockMode;
import dev.sengi.spi.CatalogView;
import dev.sengi.spi.Session;
import dev.sengi.sql.catalog.RoutineType;
import dev.sengi.sql.catalog.StoredRoutine;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.Fragments;
import dev.sengi.sql.syntax.Limits;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Binds expressions that are evaluated without a plan, as most of a function's are. Their context must be a {@link CatalogContext}. */
public final class StandaloneExpressions {
    /** What the binder says of an aggregate, a window function or a set where it takes none. */
    private static final Set<String> NEEDS_QUERY =
            Set.of(SqlState.GROUPING_ERROR, SqlState.WINDOWING_ERROR, SqlState.FEATURE_NOT_SUPPORTED);

    /** How many defaults may call functions with defaults in turn. A replaced function can close a circle. */
    private static final int DEFAULT_DEPTH = 20;

    private StandaloneExpressions() {}

    /** Null if it needs a query. The ids of the stored functions that it calls are added to the set. */
    public static @Nullable Scalar bind(Session session, Expr expr, Variables variables, Set<Integer> routines) {
        if (expr instanceof Expr.Star || (expr instanceof Expr.FieldOf all && all.name() == null)) return null;
        BindContext context = contextOf(session, variables);
        try {
            Scalar value = new ExpressionBinder(context, new Scope(null), "an expression")
                    .bind(expr)
                    .typed()
                    .scalar();
            routines.addAll(context.routines);
            return context.subLinks().isEmpty() ? value : null;
        } catch (SengiException e) {
            if (NEEDS_QUERY.contains(e.sqlState())) return null;
            throw e;
        }
    }

    /** A trigger's condition. The ids of the stored functions that it calls are added to the set. */
    public static Scalar condition(Session session, Expr expr, Variables variables, Set<Integer> routines) {
        BindContext context = contextOf(session, variables);
        Scalar condition = new ExpressionBinder(context, new Scope(null), "trigger WHEN conditions")
                .condition(expr)
                .scalar();
        if (!context.subLinks().isEmpty())
            throw new SengiException(SqlState.FEATURE_NOT_SUPPORTED, "cannot use subquery in trigger WHEN condition");
        routines.addAll(context.routines);
        return condition;
    }

    /** Fails unless the text can be the default of a parameter of that type. Returns the stored functions that it calls. */
    public static Set<Integer> checkDefault(Session session, String text, DataType type) {
        BindContext context = contextOf(session, null);
        defaultOf(context, text, type);
        return context.routines;
    }

    static Scalar defaultOf(BindContext caller, String text, DataType type) {
        BindContext context = contextOf(caller.session, null);
        context.defaultDepth = caller.defaultDepth + 1;
        if (context.defaultDepth > DEFAULT_DEPTH) throw Limits.outOfStack();
        Scalar value = new ExpressionBinder(context, new Scope(null), "DEFAULT expressions")
                .bind(Fragments.expression(text, caller.session.catalog()::type))
                .scalar();
        if (!context.subLinks().isEmpty())
            throw new SengiException(SqlState.FEATURE_NOT_SUPPORTED, "cannot use subquery in DEFAULT expression");
        caller.routines.addAll(context.routines);
        caller.callsVolatileRoutine |= context.callsVolatileRoutine;
        if (!RoutineType.isRecord(type)) return Scalars.assign(value, type, "the default");
        return value instanceof UntypedScalar untyped ? untyped.as(DataType.RECORD) : value;
    }

    /** The call of a function on a row of arguments of these types. */
    public static Scalar call(Session session, StoredRoutine routine, List<DataType> types) {
        List<Scalar> arguments = IntStream.range(0, types.size())
                .mapToObj(i -> Scalars.column(i, types.get(i)))
                .toList();
        RoutineChoice choice = RoutineChoice.among(
                List.of(routine),
                routine.object().qualifiedName(),
                arguments,
                Collections.nCopies(types.size(), ""),
                session.catalog());
        return new StoredCall(contextOf(session, null), requireNonNull(choice), List.of());
    }

    /** See {@link RoutineCalls#resolve}. */
    public static @Nullable Expression stored(Session session, Expression.Call written, List<Scalar> given) {
        CatalogView catalog = session.catalog();
        if (given.stream().anyMatch(SpreadArray.class::isInstance))
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED, "VARIADIC cannot call a stored function in a default or a check");
        RoutineChoice choice = RoutineChoice.among(
                StoredRoutine.named(catalog, written.function()),
                written.function(),
                given,
                Collections.nCopies(given.size(), ""),
                catalog);
        if (choice == null) return null;
        StoredRoutine routine = choice.routine();
        DataType result = choice.call(catalog).result();
        if (routine.definition().procedure())
            throw new SengiException(
                    SqlState.WRONG_OBJECT_TYPE, routine.title(catalog) + " is a procedure; run it with CALL");
        if (routine.definition().returnsSet() || RoutineType.isRecord(result))
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    routine.title(catalog) + " returns rows, which a default or a check cannot take");
        if (!session.objects().routines().lock(routine.id(), TableLockMode.ACCESS_SHARE))
            throw new SengiException(
                    SqlState.UNDEFINED_FUNCTION, "function " + routine.title(catalog) + " has been dropped");
        List<Expression> arguments = new ArrayList<>(written.arguments());
        for (int i = 0; i < arguments.size(); i++) {
            DataType type = choice.declared().get(i) instanceof SqlType<?> declared
                    ? declared.type()
                    : choice.arguments().get(i).type();
            boolean asGiven = !(given.get(i) instanceof UntypedScalar)
                    && SqlTypes.of(given.get(i).type()).equals(SqlTypes.of(type));
            if (!asGiven) arguments.set(i, new Expression.Cast(arguments.get(i), type));
        }
        return RoutineReferences.of(routine.id(), routine.definition().volatility(), result, arguments);
    }

    private static BindContext contextOf(Session session, @Nullable Variables variables) {
        BindContext context = new BindContext(session, new DataType[0]);
        context.variables = variables;
        return context;
    }
}
