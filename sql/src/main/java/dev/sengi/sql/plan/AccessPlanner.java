package dev.sengi.sql.plan;

import static java.util.Objects.requireNonNull;

import dev.sengi.sql.exec.Concatenation;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.HashLookup;
import dev.sengi.sql.exec.KeyMaker;
import dev.sengi.sql.exec.Node;
import dev.sengi.value.Scalar;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Chooses how to read one source: by a scan, through an index, or through a hash table that is built once. */
final class AccessPlanner {
    private static final double COST_OF_INDEXED_ROW = 1.5;
    private static final double COST_OF_HASHED_ROW = 2;
    private static final double ROWS_PER_HASH_KEY = 5;

    private static final int MOST_ARMS = 16;

    private final Execution run;
    private final Source source;
    private final List<Term> conditions;
    private final List<Restriction> restrictions;
    private final @Nullable IndexPath index;
    private @Nullable Way union;

    /** The conditions read only this source and rows that are in the frame before it is opened. */
    AccessPlanner(Execution run, Source source, List<Term> conditions, Ordering ordering) {
        this.run = run;
        this.source = source;
        this.conditions = conditions;
        restrictions = Restriction.on(source, conditions);
        IndexPath best = null;
        double lowest = ordering.cost(source.rows(), source.rows(), false);
        for (Source.BoundIndex candidate : source.indexes()) {
            if (!Implication.holds(conditions, candidate.predicate())) continue;
            IndexPath path = new IndexPath(source, candidate, restrictions, ordering.keys());
            double cost = path.isUniqueKey()
                    ? path.rows() / source.rows()
                    : ordering.cost(path.rows() * COST_OF_INDEXED_ROW, path.rows(), path.ordered());
            if (cost < lowest) {
                best = path;
                lowest = cost;
            }
        }
        for (Term condition : conditions) {
            Way arms = unionOf(condition);
            double cost = arms == null ? lowest : ordering.cost(arms.cost(), arms.rows(), false);
            if (cost < lowest) {
                union = arms;
                best = null;
                lowest = cost;
            }
        }
        index = best;
    }

    /** The rows of an {@code or} whose every arm has an index. Each arm leaves out the rows of those before it. */
    private @Nullable Way unionOf(Term condition) {
        if (!condition.isCall("or")
                || condition.operands().size() > MOST_ARMS
                || condition.scalar().isVolatile()) return null;
        List<Way> arms = new ArrayList<>();
        List<Term> notEarlier = new ArrayList<>();
        for (Term arm : condition.operands()) {
            AccessPlanner planner = new AccessPlanner(run, source, arm.conjuncts(), Ordering.ANY);
            if (planner.index == null && planner.union == null) return null;
            arms.add(planner.direct().filtered(List.copyOf(notEarlier)));
            notEarlier.add(Term.call("is not true", arm));
        }
        double cost = arms.stream().mapToDouble(Way::cost).sum();
        Supplier<Node> builder =
                () -> new Concatenation(run, arms.stream().map(Way::build).toList()).labelled(() -> "Each of");
        return new Way(cost / COST_OF_INDEXED_ROW, 0, cost, false, builder);
    }

    /** The best way for a source that is opened once. */
    Way direct() {
        return scan().filtered(unsettled());
    }

    private Way scan() {
        if (union != null) return union;
        IndexPath path = index;
        if (path == null) return new Way(source.rows(), 0, source.rows(), false, () -> source.scan(run));
        return new Way(path.rows(), 0, path.rows() * COST_OF_INDEXED_ROW, path.ordered(), () -> path.scan(run));
    }

    private List<Term> unsettled() {
        return index == null ? conditions : without(conditions, index.settled);
    }

    /** The best way for a source that is opened again and again, under different outer rows. */
    Way repeated() {
        List<Term> own = conditions.stream()
                .filter(condition -> condition.readsOnly(source.slots()))
                .toList();
        List<Restriction> equalities = restrictions.stream()
                .filter(each -> each.is("=") && !each.value().slots().isEmpty())
                .toList();
        List<Term> equated = equalities.stream().map(Restriction::condition).toList();
        boolean indexJoins = index != null && !own.containsAll(index.used);
        if (index != null && (index.isUniqueKey() || (indexJoins && index.used.containsAll(equated)))) return direct();
        boolean cheapToRepeat = source.table() != null
                ? own.isEmpty() || union != null || (index != null && index.ordered())
                : !source.requires().isEmpty();
        if (equalities.isEmpty() && cheapToRepeat) return direct();

        Way all = new AccessPlanner(run, source, own, Ordering.ANY).direct();
        if (indexJoins) {
            Way shortcut = scan();
            return new Way(shortcut.rows(), 0, shortcut.cost(), false, () -> hash(all, equalities, shortcut))
                    .filtered(conditions);
        }
        double rows = equalities.isEmpty() ? all.rows() : Math.min(all.rows(), ROWS_PER_HASH_KEY);
        Way lookup = new Way(
                rows, all.cost() + all.rows() * COST_OF_HASHED_ROW, rows, false, () -> hash(all, equalities, null));
        return lookup.filtered(without(without(conditions, own), equated));
    }

    private Node hash(Way all, List<Restriction> equalities, @Nullable Way shortcut) {
        List<Scalar> stored = new ArrayList<>();
        List<Scalar> sought = new ArrayList<>();
        for (Restriction equality : equalities) {
            List<Scalar> sides = Binder.comparable(
                    equality.subject().scalar(), equality.value().scalar());
            stored.add(sides.get(0));
            sought.add(sides.get(1));
        }
        List<Term> keys = equalities.stream().map(Restriction::condition).toList();
        Supplier<String> label = () -> equalities.isEmpty()
                ? "Keep rows"
                : (shortcut == null ? "Hash look-up: " : "Index look-up, or hash if that reads too much: ")
                        + Term.join(keys, " and ");
        HashLookup.Shortcut first = shortcut == null
                ? null
                : new HashLookup.Shortcut(shortcut.build(), 1, () -> Source.guessRows(requireNonNull(source.table())));
        return new HashLookup(
                        all.build(),
                        source.slots().stream().toArray(),
                        source.requires().stream().toArray(),
                        KeyMaker.of(run, stored),
                        KeyMaker.of(run, sought),
                        first)
                .labelled(label);
    }

    private static List<Term> without(List<Term> terms, List<Term> dropped) {
        Set<Term> gone = Collections.newSetFromMap(new IdentityHashMap<>());
        gone.addAll(dropped);
        return terms.stream().filter(term -> !gone.contains(term)).toList();
    }
}
