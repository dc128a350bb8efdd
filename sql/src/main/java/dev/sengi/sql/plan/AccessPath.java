package dev.sengi.sql.plan;

import dev.sengi.expression.Scalar;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.Filter;
import dev.sengi.sql.exec.Node;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/**
 * A way to get some rows, with guesses by which it is compared to others. Costs are in rows read.
 *
 * @param rows how many it gives at each opening
 * @param setupCost paid once, however often it is opened
 * @param cost paid at each opening
 * @param ordered whether the rows come in the order that was asked for
 * @param builder makes the node; only the chosen path's is called
 */
record AccessPath(double rows, double setupCost, double cost, boolean ordered, Supplier<Node> builder) {
    private static final double SHARE_OF_EQUALITY = 0.1;
    private static final double SHARE_OF_OTHER = 0.5;

    Node build() {
        return builder.get();
    }

    /** This path, keeping only the rows that meet the conditions. */
    AccessPath filtered(List<Term> conditions) {
        if (conditions.isEmpty()) return this;
        double kept = rows;
        for (Term condition : conditions) kept *= condition.isCall("=") ? SHARE_OF_EQUALITY : SHARE_OF_OTHER;
        return new AccessPath(Math.max(1, kept), setupCost, cost, ordered, () -> filter(build(), conditions));
    }

    /** Subqueries are tested last, being dear. */
    static Node filter(Node input, List<Term> conditions) {
        if (conditions.isEmpty()) return input;
        List<Term> cheapFirst = conditions.stream()
                .sorted(Comparator.comparing(term -> term.contains(Term.Kind.SUBQUERY)))
                .toList();
        List<Scalar> tests = cheapFirst.stream()
                .map(condition -> Disjunctions.asFilter(input.execution(), condition))
                .toList();
        return new Filter(input, tests).labelled(() -> "Filter: " + Term.join(cheapFirst, " and "));
    }
}
