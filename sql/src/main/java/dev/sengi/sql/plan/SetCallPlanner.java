package dev.sengi.sql.plan;

import dev.sengi.sql.bind.SetCalls;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.FunctionScan;
import dev.sengi.sql.exec.NestedLoop;
import dev.sengi.sql.exec.Node;
import dev.sengi.sql.exec.StoredTable;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Places the set-returning functions of one select list, each as late as the steps that read it allow. */
final class SetCallPlanner {
    /** The slots of the calls placed so far. */
    final BitSet filled = new BitSet();

    private final Execution run;
    private final SetCalls calls;

    SetCallPlanner(Execution run, SetCalls calls) {
        this.run = run;
        this.calls = calls;
    }

    static Node scan(Execution run, List<SetCalls.Entry> calls, int ordinalitySlot) {
        List<FunctionScan.Call> each = calls.stream()
                .map(call -> new FunctionScan.Call(call.function(), call.slot()))
                .toList();
        List<Term> shown = calls.stream().map(SetCalls.Entry::term).toList();
        return new FunctionScan(run, each, ordinalitySlot).labelled(() -> "Rows of " + Term.join(shown, ", "));
    }

    /** Repeats each row of the input for the rows of the calls that the terms hold. */
    Node expandFor(Node input, List<Term> terms) {
        if (calls.isEmpty()) return input;
        Set<Term> held = Term.partsOf(terms, Term.Kind.SET_CALL);
        return expand(
                input,
                calls.entries.stream()
                        .filter(call -> held.contains(call.term()))
                        .toList());
    }

    Node expandAll(Node input) {
        return calls.isEmpty() ? input : expand(input, calls.entries);
    }

    /** Calls that are nested equally deep go side by side, after those in their arguments. */
    private Node expand(Node input, List<SetCalls.Entry> wanted) {
        Map<Integer, List<SetCalls.Entry>> levels = wanted.stream()
                .filter(call -> !filled.get(call.slot()))
                .collect(Collectors.groupingBy(call -> depthOf(call.term()), TreeMap::new, Collectors.toList()));
        Node node = input;
        for (List<SetCalls.Entry> level : levels.values()) {
            node = new NestedLoop(node, scan(run, level, StoredTable.NO_SLOT)).labelled(() -> "For each row");
            for (SetCalls.Entry call : level) filled.set(call.slot());
        }
        return node;
    }

    private int depthOf(Term term) {
        boolean call = term.kind() == Term.Kind.SET_CALL;
        if (call && term.slots().intersects(filled)) return 0;
        int deepest = 0;
        for (Term operand : term.operands()) deepest = Math.max(deepest, depthOf(operand));
        return call ? deepest + 1 : deepest;
    }
}
