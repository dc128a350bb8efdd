package dev.sengi.sql.bind;

import dev.sengi.expression.ResolvedCall;
import dev.sengi.expression.Scalar;
import dev.sengi.sql.exec.Leaves;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The aggregates of one query level, each computed once however often it is written, unless it is volatile. */
public final class Aggregates {
    /** An aggregate with its clauses, bound. */
    public record Call(
            String name,
            List<Term> arguments,
            boolean distinct,
            List<SortKey> order,
            @Nullable Term filter,
            ResolvedCall function) {
        /** All that it computes for each row. */
        List<Term> operands() {
            List<Term> all = new ArrayList<>(arguments);
            for (SortKey key : order) all.add(key.value());
            if (filter != null) all.add(filter);
            return all;
        }

        /** What tells it from other calls with the same operands. */
        String shape() {
            StringBuilder shape = new StringBuilder(distinct ? name + " distinct" : name);
            for (SortKey key : order) shape.append(" by").append(key.direction());
            return filter == null ? shape.toString() : shape + " filtered";
        }
    }

    /** A call, and the term that reads its result from a place in the row of results. */
    public record Entry(Call call, Term term, int position) {}

    public final int slot;
    public final List<Entry> entries = new ArrayList<>();

    /** Those before a {@code within group}, which must have one value for a whole group. */
    final List<Term> directArguments = new ArrayList<>();

    private final Map<Term, Term> known = new HashMap<>();

    Aggregates(BindContext context) {
        slot = context.newSlot();
    }

    Term add(Call call) {
        List<Term> operands = call.operands();
        Scalar result = Leaves.column(slot, entries.size(), call.function.type());
        Term term = Term.inSlot(Term.Kind.AGGREGATE, call.shape(), operands, result, slot);
        boolean repeatable =
                operands.stream().noneMatch(operand -> operand.scalar().isVolatile());
        Term earlier = repeatable ? known.putIfAbsent(term, term) : null;
        if (earlier != null) return earlier;
        entries.add(new Entry(call, term, entries.size()));
        return term;
    }
}
