package dev.sengi.expression;

import static java.util.Objects.requireNonNull;

import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.schema.SchemaNames;
import dev.sengi.type.TypeErrors;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The calls of stored functions in a default or a check. Each is stored as {@code "volatile routine"(id, name,
 * null::result, arguments...)}, or as its stable twin, so it compiles without the catalog. The name is only for showing.
 * Neither is immutable, so no index takes one and the checker does not run it.
 */
public final class RoutineReferences {
    private static final String VOLATILE = "volatile routine";
    private static final String STABLE = "stable routine";
    private static final int FIRST_ARGUMENT = 3;

    private RoutineReferences() {}

    static void declare(Functions functions) {
        functions.specialForm(VOLATILE, FIRST_ARGUMENT, Integer.MAX_VALUE, all -> compile(Volatility.VOLATILE, all));
        functions.specialForm(STABLE, FIRST_ARGUMENT, Integer.MAX_VALUE, all -> compile(Volatility.STABLE, all));
    }

    private static Scalar compile(Volatility volatility, List<Scalar> operands) {
        List<Scalar> arguments = operands.subList(FIRST_ARGUMENT, operands.size());
        List<DataType> types = arguments.stream().map(Scalar::type).toList();
        return Computed.of(
                operands.get(2).type(),
                volatility,
                arguments,
                (row, context) -> context.routines()
                        .call(
                                (Integer) requireNonNull(operands.get(0).evaluate(row, context)),
                                types,
                                ArrayFunctions.valuesOf(arguments, row, context)));
    }

    /** The arguments must be typed. */
    public static Expression of(int id, Volatility volatility, DataType result, List<Expression> arguments) {
        List<Expression> all = new ArrayList<>(
                List.of(literal(id), new Expression.Literal(null, ""), new Expression.Literal(result, null)));
        all.addAll(arguments);
        return new Expression.Call(volatility == Volatility.VOLATILE ? VOLATILE : STABLE, all);
    }

    /** Gives its stored form to each call of a stored function. The predicate says which names may be one's. */
    public static Expression resolve(
            Expression written, List<Column> columns, Predicate<String> isStored, Context context) {
        return mapCalls(written, 0, call -> {
            if (!isStored.test(call.function())) return builtIn(call);
            List<Scalar> arguments = call.arguments().stream()
                    .map(argument -> Expressions.bind(argument, columns))
                    .toList();
            return Objects.requireNonNullElse(context.routines().resolve(call, arguments), call);
        });
    }

    /** For a place whose values are kept, and so must not change when a function is replaced. */
    public static Expression refuse(Expression written, Predicate<String> isStored, String place) {
        return mapCalls(written, 0, call -> {
            if (Functions.BUILT_IN.exists(call.function()) || !isStored.test(call.function())) return builtIn(call);
            throw TypeErrors.unsupported(
                    place + " can call built-in functions only, and \"" + SchemaNames.display(call.function())
                            + "\" is a stored one. Write its expression out, or have a trigger fill a column.");
        });
    }

    /** A built-in function also answers to its name in {@code public}, where an extension would have put it. */
    public static String builtInName(String name) {
        return SchemaNames.PUBLIC.equals(SchemaNames.schemaOf(name)) ? SchemaNames.localName(name) : name;
    }

    private static Expression builtIn(Expression.Call call) {
        String name = builtInName(call.function());
        return Functions.BUILT_IN.exists(name) ? new Expression.Call(name, call.arguments()) : call;
    }

    public static Set<Integer> idsIn(@Nullable Expression stored) {
        if (stored == null) return Set.of();
        Set<Integer> ids = new LinkedHashSet<>();
        mapCalls(stored, 0, call -> {
            if (isReference(call.function())) ids.add(idIn(call));
            return call;
        });
        return ids;
    }

    /** The names are as SQL writes them. */
    public static Expression renamed(Expression stored, IntFunction<String> names) {
        return replacing(stored, 1, id -> new Expression.Literal(null, names.apply(id)));
    }

    /** For a copy of the catalog, whose functions have other ids. */
    public static Expression renumbered(Expression stored, Map<Integer, Integer> newIds) {
        return replacing(stored, 0, id -> literal(newIds.getOrDefault(id, 0)));
    }

    public static boolean isReference(String function) {
        return function.equals(VOLATILE) || function.equals(STABLE);
    }

    /** Takes all the operands of a reference. */
    public static String nameIn(List<Expression> operands) {
        return String.valueOf(((Expression.Literal) operands.get(1)).text());
    }

    public static List<Expression> argumentsIn(List<Expression> operands) {
        return operands.subList(FIRST_ARGUMENT, operands.size());
    }

    private static Expression replacing(Expression stored, int operand, IntFunction<Expression> value) {
        return mapCalls(stored, 0, call -> {
            if (!isReference(call.function())) return call;
            List<Expression> operands = new ArrayList<>(call.arguments());
            operands.set(operand, value.apply(idIn(call)));
            return new Expression.Call(call.function(), operands);
        });
    }

    private static int idIn(Expression.Call call) {
        if (call.arguments().size() >= FIRST_ARGUMENT
                && call.arguments().get(0) instanceof Expression.Literal id
                && DataType.INTEGER.equals(id.type())
                && id.text() != null) return Integer.parseInt(id.text());
        throw TypeErrors.unsupported("\"" + call.function() + "\" takes a constant");
    }

    private static Expression literal(int id) {
        return new Expression.Literal(DataType.INTEGER, String.valueOf(id));
    }

    private static Expression mapCalls(Expression expression, int depth, Function<Expression.Call, Expression> change) {
        if (expression instanceof Expression.Cast cast)
            return new Expression.Cast(mapCalls(cast.operand(), Expressions.deeper(depth), change), cast.type());
        if (!(expression instanceof Expression.Call call)) return expression;
        List<Expression> arguments = new ArrayList<>();
        for (Expression argument : call.arguments())
            arguments.add(mapCalls(argument, Expressions.deeper(depth), change));
        return change.apply(new Expression.Call(call.function(), arguments));
    }
}
