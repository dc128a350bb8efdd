package dev.sengi.expression;

import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.schema.Expression.Call;
import dev.sengi.schema.Expression.Cast;
import dev.sengi.schema.Expression.ColumnRef;
import dev.sengi.schema.Expression.Literal;
import dev.sengi.type.Names;
import dev.sengi.type.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Prints an expression as SQL. */
final class SqlText {
    private static final Set<String> INFIX = Set.of(
            "+",
            "-",
            "*",
            "/",
            "%",
            "||",
            "=",
            "<>",
            "!=",
            "<",
            "<=",
            ">",
            ">=",
            "and",
            "or",
            "is distinct from",
            "is not distinct from");
    private static final Set<String> NEGATABLE = Set.of("between", "in", "like", "ilike");
    private static final Set<String> CAPITALIZED = Set.of("coalesce", "nullif", "greatest", "least");

    private final StringBuilder out = new StringBuilder();
    /** Null for a dump. For a key in a message, the columns that PostgreSQL shows converted to text. */
    private final @Nullable Set<String> varchars;

    private SqlText(@Nullable Set<String> varchars) {
        this.varchars = varchars;
    }

    static String of(Expression expression) {
        return new SqlText(null).append(expression, 0).out.toString();
    }

    static String ofKey(Expression expression, Set<String> varchars) {
        if (expression instanceof ColumnRef column) return Names.quote(column.name());
        String text = new SqlText(varchars).append(expression, 0).out.toString();
        return expression instanceof Call ? text : "(" + text + ")";
    }

    static boolean isOperator(String name) {
        return INFIX.contains(name)
                || CallErrors.isSymbol(name)
                || Quantified.isQuantified(name)
                || NEGATABLE.contains(name)
                || name.startsWith("is ")
                || name.equals("not")
                || name.startsWith("not ");
    }

    private SqlText append(Expression expression, int depth) {
        if (expression instanceof ColumnRef column) {
            out.append(Names.quote(column.name()));
            if (varchars != null && varchars.contains(column.name())) out.append("::text");
        } else if (expression instanceof Literal literal) {
            appendLiteral(literal.type(), literal.text());
        } else if (expression instanceof Cast cast) {
            if (cast.operand() instanceof ColumnRef column) out.append(Names.quote(column.name()));
            else append(cast.operand(), Expressions.deeper(depth));
            out.append("::").append(cast.type());
        } else {
            Call call = (Call) expression;
            appendCall(call.function(), call.arguments(), Expressions.deeper(depth));
        }
        return this;
    }

    private void appendLiteral(@Nullable DataType type, @Nullable String text) {
        if (text == null) {
            out.append("NULL");
        } else if (DataType.BOOLEAN.equals(type)) {
            out.append(Values.parse(DataType.BOOLEAN, text));
            return;
        } else if (text.matches("-?\\d+(\\.\\d+)?")
                && Scalars.typeOfNumber(text).equals(type)) {
            out.append(text.startsWith("-") ? "(" + text + ")" : text);
            return;
        } else {
            // Only an E string is read alike whatever standard_conforming_strings says.
            boolean escapes = varchars == null && text.contains("\\");
            out.append(escapes ? "E'" : "'");
            out.append((escapes ? text.replace("\\", "\\\\") : text).replace("'", "''"))
                    .append('\'');
        }
        if (type != null) out.append("::").append(type);
    }

    private void appendCall(String name, List<Expression> arguments, int depth) {
        String keyword = name.toUpperCase(Locale.ROOT);
        if (name.equals("case") || name.equals("case of")) {
            appendCase(name.equals("case of"), arguments, depth);
        } else if (name.equals("interval") && arguments.size() == 1) {
            boolean quoted = isQuoted(arguments.get(0));
            out.append(quoted ? "INTERVAL " : "");
            append(arguments.get(0), depth).out.append(quoted ? "" : "::interval");
        } else if (SequenceReferences.FUNCTIONS.contains(name) && !arguments.isEmpty() && isQuoted(arguments.get(0))) {
            out.append(name).append('(');
            append(arguments.get(0), depth).out.append("::regclass");
            appendList(arguments.size() > 1 ? ", " : "", arguments.subList(1, arguments.size()), ", ", depth)
                    .append(')');
        } else if (name.matches("current_(user|role|catalog)|session_user|user")) {
            out.append(keyword);
        } else if (Subscripts.isSubscript(name) || name.equals(Subscripts.CONSTRUCTOR)) {
            List<String> operands = new ArrayList<>();
            for (Expression argument : arguments)
                operands.add(new SqlText(varchars).append(argument, depth).out.toString());
            out.append(Subscripts.toSql(name, operands));
        } else if (RoutineReferences.isReference(name)) {
            appendList(RoutineReferences.nameIn(arguments) + "(", RoutineReferences.argumentsIn(arguments), ", ", depth)
                    .append(')');
        } else if (name.equals(SpreadArray.NAME)) {
            appendList("VARIADIC ", arguments, ", ", depth);
        } else if (ClockFunctions.KEY_WORDS.contains(name)) {
            out.append(keyword);
            if (!arguments.isEmpty()) appendList("(", arguments, ", ", depth).append(')');
        } else if (name.equals("extract") && arguments.size() == 2 && isQuoted(arguments.get(0))) {
            appendList("EXTRACT(", arguments, " FROM ", depth).append(')');
        } else if (name.equals("timezone") && arguments.size() == 2) {
            appendList("(", List.of(arguments.get(1), arguments.get(0)), " AT TIME ZONE ", depth)
                    .append(')');
        } else if (name.equals("overlaps") && arguments.size() == 4) {
            appendList("((", arguments.subList(0, 2), ", ", depth);
            appendList(") OVERLAPS (", arguments.subList(2, 4), ", ", depth).append("))");
        } else if (isOperator(name) && !arguments.isEmpty()) {
            out.append('(');
            appendOperator(name.equals("!=") ? "<>" : keyword, arguments, depth);
            out.append(')');
        } else {
            // PostgreSQL has uuid_generate_v4 only through an extension.
            if (name.equals("uuid_generate_v4")) out.append("gen_random_uuid");
            // substring would take a quoted position for a pattern.
            else if (name.equals("substring") && arguments.size() > 1 && isQuoted(arguments.get(1)))
                out.append("substr");
            // Unquoted, these have a grammar of their own.
            else if (name.equals("position") || name.equals("normalize")) out.append(Names.quote(name));
            else if (CAPITALIZED.contains(name)) out.append(keyword);
            else out.append(Functions.BUILT_IN.exists(name) ? name : Names.quote(name));
            appendList("(", arguments, ", ", depth).append(')');
        }
    }

    private static boolean isQuoted(Expression expression) {
        return expression instanceof Literal literal && literal.type() == null && literal.text() != null;
    }

    private void appendOperator(String keyword, List<Expression> arguments, int depth) {
        Expression first = arguments.get(0);
        List<Expression> rest = arguments.subList(1, arguments.size());
        if (rest.isEmpty()) {
            boolean prefix = keyword.equals("NOT") || CallErrors.isSymbol(keyword);
            out.append(prefix ? keyword + " " : "");
            append(first, depth).out.append(keyword.startsWith("IS ") ? " " + keyword : "");
            return;
        }
        append(first, depth);
        String spaced = " " + keyword + " ";
        if (keyword.endsWith("IN") || Quantified.isQuantified(keyword.toLowerCase(Locale.ROOT)))
            appendList(spaced + "(", rest, ", ", depth).append(')');
        else if (keyword.endsWith("BETWEEN")) appendList(spaced, rest, " AND ", depth);
        else appendList(spaced, rest, keyword.endsWith("LIKE") ? " ESCAPE " : spaced, depth);
    }

    private void appendCase(boolean hasSubject, List<Expression> arguments, int depth) {
        out.append("CASE");
        for (int i = 0; i < arguments.size(); i++) {
            if (hasSubject && i == 0) out.append(' ');
            else if ((i % 2 == 0) == hasSubject) out.append(" THEN ");
            else out.append(i == arguments.size() - 1 ? " ELSE " : " WHEN ");
            append(arguments.get(i), depth);
        }
        out.append(" END");
    }

    private StringBuilder appendList(String opening, List<Expression> items, String separator, int depth) {
        out.append(opening);
        for (int i = 0; i < items.size(); i++) {
            if (i > 0) out.append(separator);
            append(items.get(i), depth);
        }
        return out;
    }
}
