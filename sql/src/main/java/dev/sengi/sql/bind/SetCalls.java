package dev.sengi.sql.bind;

import dev.sengi.expression.Functions;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.SetFunction;
import dev.sengi.sql.exec.Leaves;
import java.util.ArrayList;
import java.util.List;

/** The calls of set-returning functions in one select list, or in one item of {@code from}. */
public final class SetCalls {
    /** A call, whose rows go to a slot of its own. The term's operands are its arguments. */
    public record Entry(Term term, SetFunction function, int slot) {}

    public final List<Entry> entries = new ArrayList<>();

    private final BindContext context;

    SetCalls(BindContext context) {
        this.context = context;
    }

    public boolean isEmpty() {
        return entries.isEmpty();
    }

    /** A call in a select list. One that is written again, as a key of {@code group by} may be, is the same call. */
    Term add(String name, List<Term> arguments) {
        return add(name, arguments, SetFunction.of(Functions.BUILT_IN.resolve(name, Term.scalars(arguments))));
    }

    Term add(Object name, List<Term> arguments, SetFunction function) {

        Entry made = entry(name, arguments, function);
        if (arguments.stream().noneMatch(argument -> argument.scalar().isVolatile())) {
            for (Entry known : entries) {
                if (known.term.equals(made.term)) return known.term;
            }
        }
        entries.add(made);
        return made.term;
    }

    /** A call in {@code from}. */
    Entry addRows(Object name, List<Term> arguments, SetFunction function) {
        Entry made = entry(name, arguments, function);
        entries.add(made);
        return made;
    }

    private Entry entry(Object name, List<Term> arguments, SetFunction function) {
        int slot = context.newSlot();
        List<SetFunction.Output> columns = function.columns();
        Scalar value = columns.size() > 1
                ? RecordTerms.inSlot(columns, slot)
                : Leaves.column(slot, 0, columns.get(0).type());
        return new Entry(Term.inSlot(Term.Kind.SET_CALL, name, arguments, value, slot), function, slot);
    }
}
