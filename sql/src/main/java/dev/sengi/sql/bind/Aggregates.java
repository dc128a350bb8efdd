package dev.sengi.sql.bind;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.expression.UntypedScalar;
import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.sql.exec.AggregateCall;
import dev.sengi.sql.exec.Leaves;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The aggregates of one query level, each computed once however often it is written, unless it is volatile. */
public final class Aggregates {
    /** What to compute, and the term that it is computed from. */
    public record Entry(AggregateCall.Kind kind, Term argument, boolean distinct, DataType type) {}

    public final int slot;
    public final List<Entry> entries = new ArrayList<>();
    private final Map<Entry, Integer> positions = new HashMap<>();

    Aggregates(BindContext context) {
        slot = context.newSlot();
    }

    Term add(String function, List<Term> arguments, boolean star, boolean distinct) {
        boolean count = function.equals("count");
        if (count && !star && arguments.isEmpty())
            throw new SengiException(SqlState.WRONG_OBJECT_TYPE, "write count(*) to count rows");
        if (arguments.size() != 1 && !(count && star)) throw undefined(function, arguments);
        Term given = star ? Term.constant(DataType.BOOLEAN, "true") : arguments.get(0);
        if (given.scalar() instanceof UntypedScalar && (function.equals("sum") || function.equals("avg"))) {
            throw new SengiException(
                    SqlState.AMBIGUOUS_FUNCTION, "function " + function + "(unknown) is not unique; cast its argument");
        }
        Term argument = given.with(Scalars.typed(given.scalar()));
        Scalar result = switch (function) {
            case "count" -> count(argument, distinct);
            case "sum" -> result(AggregateCall.Kind.SUM, argument, distinct, sumType(function, argument));
            case "avg" -> average(argument, distinct);
            default -> extreme(function, argument);
        };
        return Term.inSlot(Term.Kind.AGGREGATE, distinct ? function + " distinct" : function, arguments, result, slot);
    }

    private Scalar count(Term argument, boolean distinct) {
        Term counted = distinct ? argument : argument.with(Leaves.carried(argument.scalar()));
        return result(AggregateCall.Kind.COUNT, counted, distinct, DataType.BIGINT);
    }

    private Scalar average(Term argument, boolean distinct) {
        Kind sum = sumType("avg", argument).kind();
        DataType type = sum == Kind.REAL || sum == Kind.DOUBLE ? DataType.DOUBLE : DataType.NUMERIC;
        return Scalars.call("/", result(AggregateCall.Kind.SUM, argument, distinct, type), count(argument, distinct));
    }

    private Scalar extreme(String function, Term argument) {
        Kind kind = argument.type().kind();
        if (kind == Kind.BOOLEAN || kind == Kind.BYTEA || kind == Kind.UUID)
            throw undefined(function, List.of(argument));
        DataType type = kind == Kind.VARCHAR ? DataType.TEXT : DataType.of(kind);
        return result(function.equals("min") ? AggregateCall.Kind.MIN : AggregateCall.Kind.MAX, argument, false, type);
    }

    private static DataType sumType(String function, Term argument) {
        return switch (argument.type().kind()) {
            case SMALLINT, INTEGER -> DataType.BIGINT;
            case BIGINT, NUMERIC -> DataType.NUMERIC;
            case REAL, DOUBLE -> argument.type();
            default -> throw undefined(function, List.of(argument));
        };
    }

    private Scalar result(AggregateCall.Kind kind, Term argument, boolean distinct, DataType type) {
        Entry entry = new Entry(kind, argument, distinct, type);
        int position = argument.scalar().isVolatile()
                ? entries.size()
                : positions.computeIfAbsent(entry, absent -> entries.size());
        if (position == entries.size()) entries.add(entry);
        return Leaves.column(slot, position, type);
    }

    private static SengiException undefined(String function, List<Term> arguments) {
        String types = arguments.stream()
                .map(argument -> argument.type().kind().sqlName())
                .collect(Collectors.joining(", "));
        return new SengiException(
                SqlState.UNDEFINED_FUNCTION, "function " + function + "(" + types + ") does not exist");
    }
}
