package dev.sengi.sql.plan;

import static java.util.Objects.requireNonNull;

import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.Aggregate;
import dev.sengi.sql.exec.HashJoin;
import dev.sengi.sql.exec.JoinKind;
import dev.sengi.sql.exec.KeyMaker;
import dev.sengi.sql.exec.NestedLoop;
import dev.sengi.sql.exec.Node;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The ways to join two sets of a {@link JoinGraph}'s items, each with its cost. */
final class JoinMethods {
    /** The share of a look-up that is done before the first match ends it. */
    private static final double SHARE_TO_FIRST_MATCH = 0.7;

    private final JoinGraph graph;
    private final Planner planner;
    private final List<Map<BitSet, AccessPath>> lookUps = new ArrayList<>();

    JoinMethods(JoinGraph graph) {
        this.graph = graph;
        planner = graph.planner;
        graph.items.forEach(item -> lookUps.add(new HashMap<>()));
    }

    /** Looks the item up for each outer row, and so keeps their order. */
    AccessPath loop(AccessPath outer, JoinGraph.Item item, BitSet edges, double rows) {
        JoinedGroup joined = item.joined;
        if (item.source != null) return innerLoop(outer, lookUp(item, edges), rows);
        if (joined == null) return tested(outer, item, 0, Costs.SUBQUERY, rows);
        if (joined.kind == JoinKind.NOT_IN) {
            AccessPath all = requireNonNull(joined.whole());
            return tested(
                    outer,
                    item,
                    all.setupCost() + all.cost() + all.rows() * planner.costs.keptRow(),
                    planner.costs.lookUp(),
                    rows);
        }
        AccessPath inner = joined.lookUp();
        double each = joined.kind == JoinKind.LEFT ? inner.cost() : inner.cost() * SHARE_TO_FIRST_MATCH;
        Supplier<Node> builder = () -> {
            joined.markJoined();
            int[] slots = joined.group.slots().stream().toArray();
            return new NestedLoop(joined.kind, outer.build(), inner.build(), slots)
                    .labelled(() -> nameOf(joined.kind, "Join"));
        };
        double cost = outer.cost() + outer.rows() * (each + Costs.LOOP_JOINED_ROW);
        return thenTested(
                new AccessPath(
                        outer.rows() * item.factor,
                        outer.setupCost() + inner.setupCost(),
                        cost,
                        outer.ordered(),
                        builder),
                edges,
                rows);
    }

    private AccessPath lookUp(JoinGraph.Item item, BitSet edges) {
        return lookUps.get(Long.numberOfTrailingZeros(item.bit))
                .computeIfAbsent(edges, absent -> lookUp(item, graph.conditions(edges)));
    }

    private AccessPath lookUp(JoinGraph.Item item, List<Term> links) {
        List<Term> conditions = new ArrayList<>(links);
        for (Term own : item.conditions) {
            if (!saysAgain(own, links)) conditions.add(own);
        }
        return new AccessPlanner(planner, requireNonNull(item.source), conditions, Ordering.ANY).repeated();
    }

    private boolean saysAgain(Term own, List<Term> links) {
        if (!planner.handedOn.contains(own)) return false;
        return links.stream()
                .anyMatch(link ->
                        EqualColumns.equatesColumns(link) && link.operands().contains(own.operand(0)));
    }

    private AccessPath innerLoop(AccessPath outer, AccessPath inner, double rows) {
        // The set's estimate knows of keys whose columns go together, and the look-up's does not.
        double unforeseen = Math.max(0, rows - outer.rows() * inner.rows());
        double cost = outer.cost()
                + outer.rows() * inner.cost()
                + unforeseen * planner.costs.indexedRow()
                + rows * Costs.LOOP_JOINED_ROW;
        Supplier<Node> builder = () -> new NestedLoop(outer.build(), inner.build()).labelled(() -> "Join");
        return new AccessPath(rows, outer.setupCost() + inner.setupCost(), cost, outer.ordered(), builder);
    }

    private static AccessPath tested(
            AccessPath outer, JoinGraph.Item item, double setupCost, double costOfRow, double rows) {
        return new AccessPath(
                rows,
                outer.setupCost() + setupCost,
                outer.cost() + outer.rows() * costOfRow,
                outer.ordered(),
                () -> AccessPath.filter(outer.build(), item.conditions));
    }

    /** What is asked of a left join's right side is asked only once its missing rows have become nulls. */
    private AccessPath thenTested(AccessPath joined, BitSet edges, double rows) {
        return joined.filtered(graph.conditions(edges)).giving(rows);
    }

    /** An inner join that hashes the side with fewer rows. Null if there is no equality to hash by. */
    @Nullable
    AccessPath hash(long leftSet, AccessPath left, long rightSet, AccessPath right, BitSet edges, double rows) {
        if (graph.repeated || !graph.hasKey(edges, leftSet, rightSet)) return null;
        return hash(JoinKind.INNER, left, right, rows, buildLeft -> {
            BitSet rightSlots = graph.slotsOf(rightSet);
            JoinKeys keys = JoinKeys.of(graph.conditions(edges), rightSlots);
            return hashJoin(JoinKind.INNER, left, graph.slotsOf(leftSet), right, rightSlots, keys, buildLeft);
        });
    }

    /** The same for a {@link JoinedGroup}. */
    @Nullable
    AccessPath hash(long leftSet, AccessPath left, JoinGraph.Item item, BitSet edges, double rows) {
        JoinedGroup joined = requireNonNull(item.joined);
        AccessPath right = graph.repeated || joined.keys.isEmpty() ? null : joined.whole();
        if (right == null) return null;
        return thenTested(
                hash(joined.kind, left, right, Math.max(1, left.rows() * item.factor), buildLeft -> {
                    joined.markJoined();
                    return hashJoin(
                            joined.kind,
                            left,
                            graph.slotsOf(leftSet),
                            right,
                            joined.group.slots(),
                            joined.keys,
                            buildLeft);
                }),
                edges,
                rows);
    }

    private static AccessPath hash(
            JoinKind kind, AccessPath left, AccessPath right, double rows, Function<Boolean, Node> builder) {
        boolean buildLeft = kind != JoinKind.NOT_IN && left.rows() < right.rows();
        double joining =
                buildLeft ? Costs.ofHashJoin(left.rows(), right.rows()) : Costs.ofHashJoin(right.rows(), left.rows());
        double cost = left.cost() + right.cost() + joining + rows * Costs.HASH_JOINED_ROW;
        return new AccessPath(rows, left.setupCost() + right.setupCost(), cost, false, () -> builder.apply(buildLeft));
    }

    private Node hashJoin(
            JoinKind kind,
            AccessPath left,
            BitSet leftSlots,
            AccessPath right,
            BitSet rightSlots,
            JoinKeys keys,
            boolean buildLeft) {
        Supplier<String> label =
                () -> nameOf(kind, "Hash join") + ", hashing the " + (buildLeft ? "first" : "second") + ": "
                        + Term.join(
                                Stream.concat(keys.equalities().stream(), keys.others().stream())
                                        .toList(),
                                " and ");
        return new HashJoin(
                        kind,
                        new HashJoin.Side(left.build(), leftSlots.stream().toArray(), keys.leftKeys()),
                        new HashJoin.Side(right.build(), rightSlots.stream().toArray(), keys.rightKeys()),
                        keys.residual(planner.run),
                        buildLeft)
                .labelled(label);
    }

    /**
     * A semi-join turned around: each different key of the subquery once, and for each a look-up of the one source that
     * it reads. Null unless all its links are equalities.
     */
    @Nullable
    AccessPath fromSubquery(JoinGraph.Item item, double rows) {
        JoinedGroup joined = item.joined;
        if (joined == null || joined.kind != JoinKind.SEMI || graph.repeated || Long.bitCount(item.requires) != 1)
            return null;
        JoinGraph.Item outer = graph.item(item.requires);
        AccessPath all = outer.alone == null
                        || joined.keys.isEmpty()
                        || !joined.keys.others().isEmpty()
                ? null
                : joined.whole();
        if (all == null) return null;
        Supplier<Node> builder = () -> {
            joined.markJoined();
            KeyMaker keys = KeyMaker.of(planner.run, joined.keys.rightKeys());
            return new Aggregate(
                            all.build(),
                            joined.group.slots().stream().toArray(),
                            keys,
                            List.of(),
                            planner.run.newSlot())
                    .labelled(() -> "Distinct " + Term.join(joined.keys.right(), ", "));
        };
        double keyCount = Math.min(all.rows(), planner.selectivity.groups(joined.keys.right()));
        AccessPath distinct =
                new AccessPath(keyCount, all.setupCost(), all.cost() + all.rows() * Costs.GROUPED_ROW, false, builder);
        return innerLoop(distinct, lookUp(outer, joined.links), rows);
    }

    private static String nameOf(JoinKind kind, String method) {
        String prefix = switch (kind) {
            case INNER -> "";
            case LEFT -> "Left ";
            case SEMI -> "Semi ";
            case ANTI -> "Anti ";
            case NOT_IN -> "Null-aware anti ";
        };
        return prefix.isEmpty() ? method : prefix + method.toLowerCase(Locale.ROOT);
    }
}
