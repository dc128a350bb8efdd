package dev.sengi.expression;

import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.schema.SchemaNames;
import dev.sengi.type.TypeErrors;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The sequences that a default names. It is written as {@code nextval('name')} and stored as {@code "nextval of"(id)},
 * so that it follows the sequence through a rename.
 */
public final class SequenceReferences {
    static final String BY_ID = " of";

    /** Those whose first argument is a sequence. */
    public static final List<String> FUNCTIONS = List.of("nextval", "currval", "setval");

    private SequenceReferences() {}

    /** As stored. */
    public static Expression nextval(int id) {
        return Expression.call("nextval" + BY_ID, literal(id));
    }

    /** Gives its schema to each name that a table's view of its default leaves without one. */
    public static Expression qualified(Expression shown) {
        return mapCalls(shown, call -> {
            String written = FUNCTIONS.contains(call.function())
                    ? constantName(call.arguments().get(0))
                    : null;
            if (written == null || SchemaNames.schemaOf(WrittenNames.relation(written)) != null) return call;
            return withFirst(call.function(), new Expression.Literal(null, SchemaNames.PUBLIC + "." + written), call);
        });
    }

    /** Replaces each constant name with the id that is found for it. */
    public static Expression toIds(Expression written, Function<String, Integer> find) {
        return mapCalls(written, call -> {
            String name = FUNCTIONS.contains(call.function())
                    ? constantName(call.arguments().get(0))
                    : null;
            return name == null ? call : withFirst(call.function() + BY_ID, literal(find.apply(name)), call);
        });
    }

    public static Expression toNames(Expression stored, IntFunction<String> writtenName) {
        return mapCalls(
                stored,
                call -> isById(call)
                        ? withFirst(
                                call.function().replace(BY_ID, ""),
                                new Expression.Literal(null, writtenName.apply(idIn(call))),
                                call)
                        : call);
    }

    /** For a copy of the catalog, whose sequences have other ids. */
    public static Expression renumbered(Expression stored, Map<Integer, Integer> newIds) {
        return mapCalls(
                stored,
                call -> isById(call)
                        ? withFirst(call.function(), literal(newIds.getOrDefault(idIn(call), 0)), call)
                        : call);
    }

    public static Set<Integer> idsIn(Expression stored) {
        Set<Integer> ids = new LinkedHashSet<>();
        mapCalls(stored, call -> {
            if (isById(call)) ids.add(idIn(call));
            return call;
        });
        return ids;
    }

    /** A cast to text asks for the name to be looked up at each call. */
    private static @Nullable String constantName(Expression argument) {
        if (argument instanceof Expression.Cast cast && cast.type().toString().equals("regclass"))
            return constantName(cast.operand());
        return argument instanceof Expression.Literal literal
                        && (literal.type() == null || literal.type().toString().equals("regclass"))
                ? literal.text()
                : null;
    }

    private static boolean isById(Expression.Call call) {
        return call.function().endsWith(BY_ID)
                && FUNCTIONS.contains(call.function().replace(BY_ID, ""));
    }

    private static int idIn(Expression.Call call) {
        if (call.arguments().get(0) instanceof Expression.Literal literal) return Integer.parseInt(literal.text());
        throw TypeErrors.unsupported("\"" + call.function() + "\" takes a constant");
    }

    private static Expression literal(int id) {
        return new Expression.Literal(DataType.INTEGER, String.valueOf(id));
    }

    private static Expression withFirst(String function, Expression first, Expression.Call call) {
        List<Expression> arguments = new ArrayList<>(call.arguments());
        arguments.set(0, first);
        return new Expression.Call(function, arguments);
    }

    /** The expression has been compiled, so its depth is within bounds. */
    private static Expression mapCalls(Expression expression, Function<Expression.Call, Expression> change) {
        if (expression instanceof Expression.Cast cast)
            return new Expression.Cast(mapCalls(cast.operand(), change), cast.type());
        if (!(expression instanceof Expression.Call call) || call.arguments().isEmpty()) return expression;
        List<Expression> arguments = new ArrayList<>();
        for (Expression argument : call.arguments()) arguments.add(mapCalls(argument, change));
        return change.apply(new Expression.Call(call.function(), arguments));
    }
}
