package dev.sengi.sql.bind;

import dev.sengi.expression.Functions;
import dev.sengi.expression.ResolvedCall;
import dev.sengi.sql.exec.Leaves;
import java.util.ArrayList;
import java.util.List;

/** The calls of set-returning functions in one select list, or the one that is an item of {@code from}. */
public final class SeriesCalls {

    public final int slot;

    private final List<Term> calls = new ArrayList<>();
    private final List<ResolvedCall> resolved = new ArrayList<>();

    SeriesCalls(BindContext context) {

        slot = context.newSlot();
    }

    Term add(String function, List<Term> arguments) {
        ResolvedCall call = Functions.BUILT_IN.resolve(function, Term.scalars(arguments));
        Term term = Term.inSlot(
                Term.Kind.SERIES, function, arguments, Leaves.column(slot, calls.size(), call.type()), slot);
        calls.add(term);
        resolved.add(call);
        return term;
    }

    public boolean isEmpty() {
        return calls.isEmpty();
    }

    public List<Term> calls() {
        return calls;
    }

    public List<ResolvedCall> resolved() {
        return resolved;
    }
}
