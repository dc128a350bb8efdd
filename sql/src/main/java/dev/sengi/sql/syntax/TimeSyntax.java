package dev.sengi.sql.syntax;

import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Interval.Fields;
import dev.sengi.type.SqlTypes;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the types and expressions of time that have a grammar of their own. */
final class TimeSyntax {
    private static final Set<String> CLOCKS = Words.set("current_time current_timestamp localtime localtimestamp");
    private static final Set<String> UNITS = Words.set("year month day hour minute second");

    private TimeSyntax() {}

    /** The rest of a type whose first word, {@code time}, {@code timestamp} or {@code interval}, has been read. */
    static DataType type(Tokens in, String name) {
        if (name.equals("interval")) return in.at("(") ? withPrecision(in, DataType.INTERVAL) : intervalFields(in);
        boolean timestamp = name.equals("timestamp");
        DataType type = withPrecision(in, timestamp ? DataType.TIMESTAMP : DataType.TIME);
        if (!in.accept("with", "time", "zone")) {
            in.accept("without", "time", "zone");
            return type;
        }
        if (!timestamp) throw in.unsupported("type time with time zone");
        return new DataType(DataType.TIMESTAMPTZ.kind(), type.precision(), type.scale());
    }

    /** A key word for the present, an interval's literal or an {@code extract}; null if none comes next. */
    static @Nullable Expr operand(Tokens in, ExpressionParser expressions) {
        if (in.atAny(CLOCKS) || in.at("current_date")) {
            String name = in.take().text();
            if (!CLOCKS.contains(name) || !in.at("(")) return call(name);
            return call(name, OperandParser.number(Integer.toString(in.parenthesized(in::integer))));
        }
        if (in.at("interval") && in.peek(1).kind() == Token.Kind.STRING) {
            in.take();
            return new Expr.Cast(new Expr.Constant(null, in.take().text()), intervalFields(in));
        }
        if (!in.at("extract", "(") || !in.peek(3).is("from")) return null;
        in.take();
        return in.parenthesized(() -> {
            Expr field =
                    new Expr.Constant(null, in.at(Token.Kind.STRING) ? in.take().text() : in.label());
            in.expect("from");
            return call("extract", field, expressions.expression());
        });
    }

    /** The operand, or if it is a row that {@code overlaps} follows, the whole test. */
    static Expr withOverlaps(Tokens in, Expr operand, OperandParser operands) {
        if (!(operand instanceof Expr.RowValue first) || !in.accept("overlaps")) return operand;
        if (!(operands.operand() instanceof Expr.RowValue second)
                || first.items().size() != 2
                || second.items().size() != 2)
            throw in.error(SqlState.SYNTAX_ERROR, "each side of OVERLAPS must have two values");
        return call(
                "overlaps",
                first.items().get(0),
                first.items().get(1),
                second.items().get(0),
                second.items().get(1));
    }

    static Expr atTimeZone(Expr time, Expr zone) {
        return call("timezone", zone, time);
    }

    private static DataType intervalFields(Tokens in) {
        if (!in.atAny(UNITS)) return DataType.INTERVAL;
        String words = in.take().text();
        if (in.accept("to")) words += " to " + in.take().text();
        for (Fields fields : Fields.values()) {
            if (!fields.toSql().equals(words)) continue;
            DataType type = DataType.interval(fields);
            return words.endsWith("second") ? withPrecision(in, type) : type;
        }
        throw in.error(SqlState.SYNTAX_ERROR, "an interval cannot have the fields " + words);
    }

    private static DataType withPrecision(Tokens in, DataType type) {
        return in.at("(")
                ? type.withSecondsPrecision(SqlTypes.of(type)
                        .withModifiers(List.of(in.parenthesized(in::integer)))
                        .scale())
                : type;
    }

    private static Expr call(String name, Expr... arguments) {
        return new Expr.Call(name, List.of(arguments), false);
    }
}
