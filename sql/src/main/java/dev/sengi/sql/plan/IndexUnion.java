package dev.sengi.sql.plan;

import dev.sengi.sql.bind.Source;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.Append;
import dev.sengi.sql.exec.DistinctRowIds;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.Node;
import dev.sengi.sql.exec.StoredTable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The rows of an {@code or} whose every arm has an index, each given once.
 *
 * @param arms the paths to the rows for which each of {@code tests} is true
 */
record IndexUnion(Term condition, List<Term> tests, List<AccessPath> arms) {
    /** Null if an arm has no index. */
    static @Nullable IndexUnion of(Term condition, Function<Term, @Nullable AccessPath> throughIndex) {
        List<Term> tests = Disjunctions.armsOf(condition);
        List<AccessPath> arms = new ArrayList<>();
        for (Term test : tests) {
            AccessPath arm = throughIndex.apply(test);
            if (arm == null) return null;
            arms.add(arm);
        }
        return arms.isEmpty() ? null : new IndexUnion(condition, tests, arms);
    }

    boolean isLong() {
        return arms.size() > Disjunctions.FEW_ARMS;
    }

    double cost() {
        return arms.stream().mapToDouble(AccessPath::cost).sum();
    }

    /**
     * What it costs to test the condition on a row that was read another way. Nothing is counted if an arm has a part
     * that does not read the source: the union would search for that arm even where the part rules it out.
     */
    double costOfTesting(Source source) {
        boolean counts = isLong()
                && tests.stream()
                        .flatMap(test -> test.conjuncts().stream())
                        .allMatch(part -> part.slots().isEmpty() || part.slots().intersects(source.slots()));
        return counts ? arms.size() : 0;
    }

    /** A few arms each leave out the rows of those before, which takes no memory. Many remember the rows given. */
    Node build(Execution run, RelationInfo relation) {
        int idSlot = isLong() ? relation.idSlot() : StoredTable.NO_SLOT;
        List<Node> inputs = new ArrayList<>();
        List<Term> notEarlier = new ArrayList<>();
        for (int i = 0; i < arms.size(); i++) {
            inputs.add(AccessPath.filter(arms.get(i).build(), List.copyOf(notEarlier)));
            if (!isLong()) notEarlier.add(Term.call("is not true", tests.get(i)));
        }
        Node all = new Append(run, inputs).labelled(() -> "Each of");
        return isLong() ? new DistinctRowIds(all, idSlot) : all;
    }
}
