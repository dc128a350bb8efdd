package dev.sengi.expression;

import dev.sengi.error.SengiException;
import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.schema.Expression;
import dev.sengi.schema.Expression.Call;
import dev.sengi.schema.Expression.Cast;
import dev.sengi.schema.Expression.ColumnRef;
import dev.sengi.schema.Expression.Literal;
import dev.sengi.type.Values;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Expression trees written in brackets: {@code [+ 1 [cast integer '2']]}. An underscore in a call's name is a space if the
 * name has one, and a word that starts with {@code @} is a column.
 */
final class Trees {
    private static final Pattern TOKEN = Pattern.compile("'(?:[^']|'')*+'|[\\[\\]]|[^\\s\\[\\]]+");

    private Trees() {}

    static Expression parse(String text) {
        return next(new ArrayDeque<>(
                TOKEN.matcher(text).results().map(match -> match.group()).toList()));
    }

    /** The result's type and text, or the SQLSTATE of the failure. */
    static String answer(Expression expression) {
        try {
            Scalar scalar = Expressions.compile(expression, List.of());
            Object value = scalar.evaluate(new Object[0], () -> Instant.EPOCH);
            Kind kind = scalar.type().kind();
            return kind.sqlName() + " "
                    + (value == null
                            ? "null"
                            : "<" + Values.toText(kind.valueClass().cast(value)) + ">");
        } catch (SengiException e) {
            return e.sqlState();
        }
    }

    private static Expression next(Deque<String> tokens) {
        String token = tokens.remove();
        if (token.startsWith("'"))
            return new Literal(null, token.substring(1, token.length() - 1).replace("''", "'"));
        if (token.startsWith("@")) return new ColumnRef(token.substring(1));
        if (token.equals("null")) return new Literal(null, null);
        if (token.equals("true") || token.equals("false")) return new Literal(DataType.BOOLEAN, token);
        if (!token.equals("[")) return new Literal(Scalars.typeOfNumber(token), token);
        String name = tokens.remove();
        DataType target = name.equals("cast") ? type(tokens.remove()) : null;
        List<Expression> arguments = new ArrayList<>();
        while (!tokens.element().equals("]")) arguments.add(next(tokens));
        tokens.remove();
        if (target != null) return new Cast(arguments.get(0), target);
        return new Call(Functions.BUILT_IN.exists(name) ? name : name.replace('_', ' '), arguments);
    }

    /** A kind, with a precision and a scale if any: {@code numeric,5,2}. */
    private static DataType type(String text) {
        String[] parts = (text + ",0,0").split(",", -1);
        return new DataType(
                Kind.valueOf(parts[0].toUpperCase(Locale.ROOT)),
                Integer.parseInt(parts[1]),
                Integer.parseInt(parts[2]));
    }
}
