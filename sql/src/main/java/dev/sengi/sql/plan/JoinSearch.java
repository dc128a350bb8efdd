package dev.sengi.sql.plan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds a cheap order and methods for a {@link JoinGraph}. It builds the best plan for each set of two items, then of
 * three, and so on. Of a large graph's sets of each size it keeps only the most promising, which bounds its work.
 * A first, greedy search keeps just one, and its plan lets the second drop every start that costs more by itself.
 */
final class JoinSearch {
    /** About how many joins a search weighs. Up to seven items, no set is dropped. */
    private static final int EFFORT = 3000;

    /** A plan of this cost runs in less time than looking for a better one would take. */
    private static final double NOT_WORTH_A_SEARCH = 300;

    private static final int FEWEST_KEPT_SETS = 3;
    private static final int MOST_UNORDERED_STARTS = 6;

    /** The best plan so far for a set of items. */
    private static final class Partial {
        final long set;
        final double rows;

        @Nullable
        AccessPath path;

        double rank;

        Partial(long set, double rows) {
            this.set = set;
            this.rows = rows;
        }

        AccessPath path() {
            return requireNonNull(path);
        }
    }

    private final JoinGraph graph;
    private final JoinMethods methods;
    /** Whether only look-ups may follow the first table, so that rows come at once and in its order. */
    private final boolean streams;
    /** How many times a path's cost counts beside its set-up. */
    private final double openings;
    /** A plan that costs this much before it is complete is of no use. */
    private final double bound;
    /** How many sets of each size it goes on with. */
    private final int kept;
    /** By the size of their sets, less one. */
    private final List<List<Partial>> levels = new ArrayList<>();

    private final Map<Long, Partial> nextLevel = new LinkedHashMap<>();

    private JoinSearch(JoinGraph graph, JoinMethods methods, boolean streams, double openings, double bound, int kept) {
        this.graph = graph;
        this.methods = methods;
        this.streams = streams;
        this.openings = openings;
        this.bound = bound;
        this.kept = kept;
    }

    /** The cheaper of the best plan with a sort after it, and the best whose rows come in order and can stop at the limit. */
    static AccessPath best(JoinGraph graph, Ordering ordering) {
        JoinMethods methods = new JoinMethods(graph);
        double openings = graph.repeated ? JoinPlanner.OPENINGS_IF_REPEATED : 1;
        int kept = Math.max(FEWEST_KEPT_SETS, EFFORT / (graph.items.size() * graph.items.size()));
        JoinSearch greedy = new JoinSearch(graph, methods, false, openings, Double.POSITIVE_INFINITY, 1);
        AccessPath best = requireNonNull(greedy.run(item -> item.alone));
        if (greedy.total(best) > openings * NOT_WORTH_A_SEARCH) {
            JoinSearch wide = new JoinSearch(graph, methods, false, openings, greedy.total(best), kept);
            best = Objects.requireNonNullElse(wide.run(item -> item.alone), best);
        }
        if (ordering.isAny()) return best;
        double sorting = ordering.keys().isEmpty() ? 0 : ordering.estimatedCost(0, best.rows(), best.rows(), false);
        double lowest = best.setupCost() + openings * (best.cost() + sorting);

        for (JoinGraph.Item first : graph.items) {
            AccessPath start = startInOrder(graph, first, ordering);
            if (start == null) continue;
            double share = ordering.estimatedCost(1, start.rows(), best.rows(), true);
            JoinSearch search = new JoinSearch(graph, methods, true, openings * share, lowest, kept);
            AccessPath streamed = search.run(item -> item.bit == first.bit ? start : null);
            if (streamed == null) continue;
            best = streamed;
            lowest = search.total(streamed);
        }
        return best;
    }

    /** Null unless the item can come first and give its rows in the order. Without keys only the first few are tried. */
    private static @Nullable AccessPath startInOrder(JoinGraph graph, JoinGraph.Item item, Ordering ordering) {
        if (item.alone == null) return null;
        if (ordering.keys().isEmpty()) return item.bit < 1L << MOST_UNORDERED_STARTS ? item.alone : null;
        if (!ordering.keys().get(0).value().readsOnly(item.slots)) return null;
        AccessPlanner access = new AccessPlanner(graph.planner, requireNonNull(item.source), item.conditions, ordering);
        AccessPath path = graph.repeated ? access.repeated() : access.direct();
        return path.ordered() ? path : null;
    }

    private @Nullable AccessPath run(Function<JoinGraph.Item, @Nullable AccessPath> asFirst) {
        for (JoinGraph.Item item : graph.items) {
            AccessPath path = asFirst.apply(item);
            if (path != null) offer(partial(item.bit), path);
        }
        finishLevel();
        for (int size = 2; size <= graph.items.size(); size++) {
            graph.planner.run.checkCancelled();
            for (Partial outer : levels.get(size - 2)) addOneItem(outer);
            if (!streams && size == 2) startFromSubqueries();
            for (int smaller = 2; !streams && !graph.repeated && smaller <= size / 2; smaller++)
                hashSets(size - smaller, smaller);
            finishLevel();
        }
        List<Partial> whole = levels.get(levels.size() - 1);
        return whole.isEmpty() ? null : whole.get(0).path;
    }

    /** An item that no condition ties to the set is added only if none is tied to it. */
    private void addOneItem(Partial outer) {
        List<JoinGraph.Item> untied = new ArrayList<>();
        boolean anyTied = false;
        for (JoinGraph.Item item : graph.items) {
            if ((item.bit & outer.set) != 0 || (item.requires & ~outer.set) != 0) continue;
            BitSet edges = graph.between(outer.set, item.bit);
            boolean tied = item.alone == null || !edges.isEmpty();
            if (tied) add(outer, item, edges);
            else untied.add(item);
            anyTied |= tied;
        }
        if (!anyTied) untied.forEach(item -> add(outer, item, new BitSet()));
    }

    private void add(Partial outer, JoinGraph.Item item, BitSet edges) {
        Partial both = partial(outer.set | item.bit);
        AccessPath loop = methods.loop(outer.path(), item, edges, both.rows);
        offer(both, loop);
        if (streams || total(loop) - total(outer.path()) < Costs.HASH_JOIN_START) return;
        if (item.alone != null)
            offer(both, methods.hash(outer.set, outer.path(), item.bit, item.alone, edges, both.rows));
        else if (item.joined != null) offer(both, methods.hash(outer.set, outer.path(), item, edges, both.rows));
    }

    private void startFromSubqueries() {
        for (JoinGraph.Item item : graph.items) {
            Partial both = item.joined == null ? null : nextLevel.get(item.bit | item.requires);
            if (both != null && total(both.path()) > NOT_WORTH_A_SEARCH)
                offer(both, methods.fromSubquery(item, both.rows));
        }
    }

    private void hashSets(int largerSize, int smallerSize) {
        for (Partial left : levels.get(largerSize - 1)) {
            for (Partial right : levels.get(smallerSize - 1)) {
                if ((left.set & right.set) != 0 || (largerSize == smallerSize && left.set > right.set)) continue;
                BitSet edges = graph.between(left.set, right.set);
                if (edges.isEmpty()) continue;
                Partial both = partial(left.set | right.set);
                offer(both, methods.hash(left.set, left.path(), right.set, right.path(), edges, both.rows));
            }
        }
    }

    private Partial partial(long set) {
        return nextLevel.computeIfAbsent(set, absent -> new Partial(set, graph.rows(set)));
    }

    private void offer(Partial partial, @Nullable AccessPath path) {
        if (path != null && (partial.path == null || total(path) < total(partial.path))) partial.path = path;
    }

    private double total(AccessPath path) {
        return path.setupCost() + openings * path.cost();
    }

    private void finishLevel() {
        List<Partial> level = new ArrayList<>(nextLevel.values());
        nextLevel.clear();
        level.removeIf(partial -> partial.path == null || total(partial.path) > bound);
        if (level.size() > kept) {
            for (Partial partial : level) partial.rank = total(partial.path()) + costToCome(partial);
            level.sort(Comparator.comparingDouble(partial -> partial.rank));
            level.subList(kept, level.size()).clear();
        }
        levels.add(level);
    }

    /** Each source that the set lacks will be read whole or be looked up, whichever is cheaper. */
    private double costToCome(Partial partial) {
        double lookUps = openings * partial.rows * (Costs.MEASURED.search() + Costs.MEASURED.indexedRow());
        double cost = 0;
        for (JoinGraph.Item item : graph.items) {
            if ((item.bit & partial.set) != 0) continue;
            cost += item.alone == null
                    ? lookUps
                    : Math.min(lookUps, total(item.alone) + partial.rows * Costs.HASHED_ROW);
        }
        return cost;
    }
}
