package dev.sengi.sql.plan;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.Scalar;
import dev.sengi.sql.bind.Restriction;
import dev.sengi.sql.bind.Source;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.HashLookup;
import dev.sengi.sql.exec.KeyMaker;
import dev.sengi.sql.exec.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The ways to look a source's rows up in a hash table that is filled once. Some take a shortcut first, and fill the table
 * only when that has cost as much. A shortcut may give rows that fail the conditions.
 *
 * @param all the rows to hash
 * @param equalities what they are looked up by
 */
record HashedSource(Planner planner, Source source, AccessPath all, List<Restriction> equalities) {
    private static final double GUESSED_ROWS_PER_KEY = 5;

    AccessPath atOnce() {
        double rows = equalities.isEmpty() ? all.rows() : Math.min(all.rows(), GUESSED_ROWS_PER_KEY);
        if (planner.estimates) rows = Math.max(1, all.rows() * planner.selectivity.of(conditions(), source.slots()));
        double setupCost = all.cost() + all.rows() * planner.costs.keptRow();
        return new AccessPath(rows, setupCost, planner.costs.lookUp() + rows, false, () -> node(null));
    }

    /** For an index that serves only part of the key, and is searched so many times at each opening. */
    AccessPath afterIndex(AccessPath byIndex, int searches) {
        return after(byIndex, searches, () -> RelationInfo.guessRows(requireNonNull(source.table())));
    }

    /** Null unless the source is a subquery that can be computed cheaply for one outer row. */
    @Nullable
    AccessPath afterNarrowedSubquery() {
        PlannedQuery narrowed = planner.estimates ? Pushdown.forOuterRow(planner, source, equalities) : null;
        if (narrowed == null) return null;
        double cost = narrowed.cost() + Costs.SUBQUERY;
        long allowance = (long) all.cost();
        return after(new AccessPath(narrowed.rows(), 0, cost, false, narrowed::root), (int) cost, () -> allowance);
    }

    private AccessPath after(AccessPath shortcut, int stepsPerOpening, LongSupplier allowance) {
        Supplier<Node> builder = () -> node(new HashLookup.Shortcut(shortcut.build(), stepsPerOpening, allowance));
        return new AccessPath(shortcut.rows(), 0, shortcut.cost(), false, builder);
    }

    private List<Term> conditions() {
        return equalities.stream().map(Restriction::condition).toList();
    }

    private Node node(HashLookup.@Nullable Shortcut shortcut) {
        List<Scalar> stored = new ArrayList<>();
        List<Scalar> sought = new ArrayList<>();
        for (Restriction equality : equalities) {
            List<Scalar> sides = Term.comparable(
                    equality.subject().scalar(), equality.value().scalar());
            stored.add(sides.get(0));
            sought.add(sides.get(1));
        }
        List<Term> keys = conditions();
        Supplier<String> label = () -> equalities.isEmpty()
                ? "Keep rows"
                : (shortcut == null ? "Hash look-up: " : "Index look-up, or hash if that reads too much: ")
                        + Term.join(keys, " and ");

        return new HashLookup(
                        all.build(),
                        source.slots().stream().toArray(),
                        source.requires().stream().toArray(),
                        KeyMaker.of(planner.run, stored),
                        KeyMaker.of(planner.run, sought),
                        shortcut)
                .labelled(label);
    }
}
