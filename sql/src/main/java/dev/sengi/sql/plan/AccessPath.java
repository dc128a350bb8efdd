package dev.sengi.sql.plan;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.Filter;
import dev.sengi.sql.exec.Node;
import dev.sengi.type.SqlTypes;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/**
 * A way to get some rows, with the estimates by which it is compared to others. See {@link Costs} for the unit.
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
    private static final double OPERATORS_OF_SUBQUERY = 1e6;
    private static final Set<String> FREE = Set.of(
            "and",
            "or",
            "not",
            "case",
            "coalesce",
            "is null",
            "is not null",
            "is true",
            "is not true",
            "is false",
            "is not false");

    Node build() {
        return builder.get().estimated(rows);
    }

    /** The same path, with a better estimate. */
    AccessPath giving(double otherRows) {
        return new AccessPath(Math.max(1, otherRows), setupCost, cost, ordered, builder);
    }

    /** This path, keeping only the rows that meet the conditions. How many those are is a guess. */
    AccessPath filtered(List<Term> conditions) {
        if (conditions.isEmpty()) return this;
        double kept = rows;
        for (Term condition : conditions) kept *= condition.isCall("=") ? SHARE_OF_EQUALITY : SHARE_OF_OTHER;
        return new AccessPath(Math.max(1, kept), setupCost, cost, ordered, () -> filter(build(), conditions));
    }

    static Node filter(Node input, List<Term> conditions) {
        if (conditions.isEmpty()) return input;
        List<Term> ordered = cheapFirst(conditions);
        List<Scalar> tests = ordered.stream()
                .map(condition -> Disjunctions.asFilter(input.execution(), condition))
                .toList();
        return new Filter(input, tests).labelled(() -> "Filter: " + Term.join(ordered, " and "));
    }

    /** In the order in which PostgreSQL tests them, on which a query may rely to keep a row from a cast or a division. */
    static List<Term> cheapFirst(List<Term> conditions) {
        if (conditions.size() < 2) return conditions;
        IdentityHashMap<Term, Double> costs = new IdentityHashMap<>();
        for (Term condition : conditions) costs.put(condition, operatorsIn(condition));
        return conditions.stream()
                .sorted(Comparator.comparing(condition -> requireNonNull(costs.get(condition))))
                .toList();
    }

    private static double operatorsIn(Term term) {
        if (term.kind() == Term.Kind.SUBQUERY) return OPERATORS_OF_SUBQUERY;
        if (term.kind() == Term.Kind.AGGREGATE || Scalars.isConstant(term.scalar())) return 0;
        double count = 0;
        for (Term operand : term.operands()) count += operatorsIn(operand);
        if (term.kind() == Term.Kind.CAST) {
            // Through text takes two calls: one writes the value, and one reads it.
            return count
                    + (SqlTypes.of(term.type()).category()
                                    != SqlTypes.of(term.operand(0).type()).category()
                            ? 2
                            : 1);
        }
        if (term.isCall("in") || term.isCall("not in"))
            return count + Math.max(1, (term.operands().size() - 1) / 2.0);
        return term.operands().isEmpty() || FREE.contains(term.name().toString()) ? count : count + 1;
    }
}
