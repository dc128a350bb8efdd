package dev.sengi.sql.bind;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Functions;
import dev.sengi.expression.ResolvedCall;
import dev.sengi.expression.Scalar;
import dev.sengi.schema.DataType;
import dev.sengi.sql.exec.Leaves;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The aggregates of one query level, each computed once however often it is written, unless it is volatile. */
public final class Aggregates {
    /** What to compute, and the term that it is computed from. */
    public record Entry(ResolvedCall call, Term argument, boolean distinct) {
        public boolean is(String function) {
            return call.signature().name().equals(function);
        }
    }

    public final int slot;
    public final List<Entry> entries = new ArrayList<>();
    private final Map<List<Object>, Integer> positions = new HashMap<>();

    Aggregates(BindContext context) {
        slot = context.newSlot();
    }

    Term add(String function, List<Term> arguments, boolean star, boolean distinct) {
        boolean count = function.equals("count");
        if (count && !star && arguments.isEmpty())
            throw new SengiException(SqlState.WRONG_OBJECT_TYPE, "write count(*) to count rows");
        List<Term> given = count && star ? List.of(Term.constant(DataType.BOOLEAN, "true")) : arguments;
        ResolvedCall call = Functions.BUILT_IN.resolve(function, Term.scalars(given));
        Scalar value = call.arguments().get(0);
        // Counting needs no value in memory, and repeats do not change an extreme.
        Term argument = given.get(0).with(count && !distinct ? Leaves.carried(value) : value);
        Scalar result = result(call, argument, distinct && !function.equals("min") && !function.equals("max"));
        return Term.inSlot(Term.Kind.AGGREGATE, distinct ? function + " distinct" : function, arguments, result, slot);
    }

    private Scalar result(ResolvedCall call, Term argument, boolean distinct) {
        int position = argument.scalar().isVolatile()
                ? entries.size()
                : positions.computeIfAbsent(List.of(call.signature(), argument, distinct), absent -> entries.size());
        if (position == entries.size()) entries.add(new Entry(call, argument, distinct));
        return Leaves.column(slot, position, call.type());
    }
}
