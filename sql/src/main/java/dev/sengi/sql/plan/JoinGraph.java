package dev.sengi.sql.plan;

import static java.util.Objects.requireNonNull;

import dev.sengi.sql.bind.JoinGroup;
import dev.sengi.sql.bind.JoinItem;
import dev.sengi.sql.bind.Restriction;
import dev.sengi.sql.bind.Source;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.JoinKind;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One group's items and the conditions between them, as a {@link JoinSearch} needs them. A set of items is a mask of
 * their bits. The rows of a set are estimated from the set alone, and so are the same for every order.
 */
final class JoinGraph {
    /** Of a left join's rows, at least this share is taken to meet a condition, since the statistics lack its nulls. */
    private static final double LEAST_SHARE_AFTER_LEFT_JOIN = 0.3;

    private static final double MOST_ROWS = 1e30;
    private static final double SHARE_OF_OTHER_LINK = 0.7;
    private static final double LEAST_SHARE_UNMATCHED = 0.05;

    /** A source; a {@link JoinedGroup}; or neither, and then a condition that is dear enough to have its place chosen. */
    static final class Item {
        final long bit;
        final @Nullable Source source;
        final @Nullable JoinedGroup joined;
        /** The slots in which it gives values. */
        final BitSet slots;
        /** The conditions that read no other item; for a dear condition, that one. */
        final List<Term> conditions = new ArrayList<>();
        /** The items that must come before it. */
        long requires;
        /** How to read it by itself; null if it can only follow others. */
        @Nullable
        AccessPath alone;
        /** What it multiplies a set's rows by. */
        double factor;

        Item(int number, @Nullable Source source, @Nullable JoinedGroup joined, BitSet slots) {
            bit = 1L << number;
            this.source = source;
            this.joined = joined;
            this.slots = slots;
        }
    }

    /**
     * A condition on several items, or on the result of a left join.
     *
     * @param classBit that of its class of equal columns, of whose conditions a join needs only one; else 0
     * @param left for an equality, the items that one side reads; else 0
     */
    record Edge(Supplier<Term> condition, long items, double share, long classBit, long left, long right) {}

    final Planner planner;
    final boolean repeated;
    final List<Item> items = new ArrayList<>();
    final List<Edge> edges = new ArrayList<>();

    private final Selectivity selectivity;
    private final BitSet slots;
    private final ClassShares classShares;

    /** Whether there is anything to choose, and the items fit a mask. */
    static boolean suits(JoinGroup group) {
        int items = group.items.size();
        for (Term condition : group.conditions) items += readsSubquery(condition) ? 1 : 0;
        return items > 1 && items < Long.SIZE;
    }

    private static boolean readsSubquery(Term condition) {
        return condition.contains(Term.Kind.SUBQUERY);
    }

    JoinGraph(Planner planner, JoinGroup group, boolean repeated) {
        this.planner = planner;
        this.repeated = repeated;
        selectivity = planner.selectivity;
        slots = group.slots();
        for (JoinItem item : group.items) {
            JoinedGroup right = item instanceof JoinGroup inner ? JoinedGroup.ofLeftJoin(planner, inner) : null;
            items.add(new Item(items.size(), item instanceof Source source ? source : null, right, item.slots()));
        }
        for (int i = 0; i < group.items.size(); i++)
            items.get(i).requires = itemsIn(group.items.get(i).requires());
        EqualColumns equal = new EqualColumns(group);
        for (Term condition : group.conditions) {
            if (condition.slots().intersects(slots) && !equal.covers(condition)) place(condition, group);
        }

        for (Item item : items) estimate(item);
        List<List<ClassShares.Member>> classes = new ArrayList<>();
        for (List<Term> columns : equal.classes) classes.add(addClass(equal, columns, 1L << classes.size()));
        classShares = new ClassShares(classes, items.size());
    }

    private long itemsIn(BitSet read) {
        long found = 0;
        for (Item item : items) found |= item.slots.intersects(read) ? item.bit : 0;
        return found;
    }

    /** The item of a mask with one bit. */
    Item item(long bit) {
        return items.get(Long.numberOfTrailingZeros(bit));
    }

    private void place(Term condition, JoinGroup group) {
        long read = itemsIn(condition.slots());
        JoinedGroup joined = JoinedGroup.ofSubquery(planner, condition, group);
        if (joined != null || isDear(condition)) {
            Item item = new Item(items.size(), null, joined, new BitSet());
            item.requires = read;
            item.conditions.add(condition);
            items.add(item);
        } else if (Long.bitCount(read) == 1 && item(read).source != null) {
            item(read).conditions.add(condition);
        } else {
            addEdge(condition, read);
        }
    }

    /** Whether it runs a subquery for each row. One whose value another table is searched for is a join's condition. */
    private boolean isDear(Term condition) {
        if (!readsSubquery(condition)
                || Term.partsOf(List.of(condition), Term.Kind.SUBQUERY).stream()
                        .noneMatch(part -> part.slots().intersects(slots))) return false;
        return Restriction.of(condition).stream()
                .noneMatch(test -> (test.is("=") || test.is(Restriction.IN_SUBQUERY))
                        && !readsSubquery(test.subject())
                        && test.subject().slots().intersects(slots)
                        && !test.subject().slots().intersects(Term.slotsOf(test.values())));
    }

    private void addEdge(Term condition, long read) {
        double share = selectivity.of(List.of(condition), slots);
        for (Item item : items) {
            if ((item.bit & read) == 0) continue;
            if (item.joined != null && !condition.isCall("=")) share = Math.max(share, LEAST_SHARE_AFTER_LEFT_JOIN);
            Term implied = item.source != null && condition.isCall("or")
                    ? Disjunctions.impliedFor(item.source, condition)
                    : null;
            if (implied == null || !isWorthTesting(implied, requireNonNull(item.source))) continue;
            item.conditions.add(implied);
            share = Math.min(1, share / Math.max(Double.MIN_NORMAL, selectivity.of(List.of(implied), slots)));
        }
        boolean hashable = condition.isCall("=") && !condition.scalar().isVolatile() && condition.readsOnly(slots);
        long left = hashable ? itemsIn(condition.operand(0).slots()) : 0;
        long right = hashable ? itemsIn(condition.operand(1).slots()) : 0;
        edges.add(new Edge(() -> condition, read, share, 0, left, right));
    }

    private boolean isWorthTesting(Term implied, Source source) {
        return implied.operands().size() <= Disjunctions.FEW_ARMS
                || new AccessPlanner(planner, source, List.of(implied), Ordering.ANY).usesIndex();
    }

    private void estimate(Item item) {
        JoinedGroup joined = item.joined;
        if (item.source != null) {
            AccessPlanner access = new AccessPlanner(planner, item.source, item.conditions, Ordering.ANY);
            AccessPath path = repeated || item.requires != 0 ? access.repeated() : access.direct();
            if (item.requires == 0) item.alone = path;
            item.factor = path.rows();
        } else if (joined == null) {
            item.factor = selectivity.of(item.conditions, slots);
        } else if (joined.kind == JoinKind.LEFT) {
            item.factor = joined.lookUp().rows();
        } else {
            // Of one outer row, one or none is left, and the estimates never go below one.
            boolean oneOuterRow = Long.bitCount(item.requires) == 1 && item(item.requires).factor <= 1;
            double matched = oneOuterRow ? SHARE_OF_OTHER_LINK : shareMatched(joined);
            item.factor = joined.kind == JoinKind.SEMI ? matched : Math.max(LEAST_SHARE_UNMATCHED, 1 - matched);
        }
    }

    private double shareMatched(JoinedGroup joined) {
        JoinKeys keys = joined.keys;
        AccessPath whole = joined.whole();
        double share = keys.others().isEmpty() ? 1 : SHARE_OF_OTHER_LINK;
        if (whole == null || keys.isEmpty()) return share * SHARE_OF_OTHER_LINK;
        return share
                * Math.min(
                        1, Math.min(whole.rows(), selectivity.groups(keys.right())) / selectivity.groups(keys.left()));
    }

    /** Adds an edge for each pair of the columns. */
    private List<ClassShares.Member> addClass(EqualColumns equal, List<Term> columns, long classBit) {
        List<ClassShares.Member> members = new ArrayList<>();
        for (Term column : columns) {
            ClassShares.Member added = member(column);
            for (int i = 0; i < members.size(); i++) {
                Term earlier = columns.get(i);
                long left = members.get(i).item();
                edges.add(new Edge(
                        () -> equal.equality(earlier, column), left | added.item(), 1, classBit, left, added.item()));
            }
            members.add(added);
        }
        return members;
    }

    /** A column that its own conditions fix has one value left. */
    private ClassShares.Member member(Term column) {
        Item item = item(itemsIn(column.slots()));
        double tableRows = planner.relation(requireNonNull(item.source)).rows();
        for (Term condition : item.conditions) {
            boolean fixes = condition.isCall("=")
                    && condition.operands().contains(column)
                    && !condition.operand(0).slots().equals(condition.operand(1).slots());
            if (fixes) return new ClassShares.Member(item.bit, tableRows, 1, 1);
        }
        return new ClassShares.Member(
                item.bit, tableRows, selectivity.distinct(column), 1 - selectivity.nullShare(column));
    }

    double rows(long set) {
        // In logarithms, since the product of many tables' rows is beyond a double.
        double rows = classShares.logarithmFor(set);
        for (Item item : items) rows += (item.bit & set) != 0 ? Math.log(item.factor) : 0;
        for (Edge edge : edges) rows += edge.classBit == 0 && (edge.items & ~set) == 0 ? Math.log(edge.share) : 0;
        return Math.max(1, Math.min(MOST_ROWS, Math.exp(rows)));
    }

    /** The edges that can first be tested where two sets are joined, by their numbers. */
    BitSet between(long outer, long inner) {
        BitSet found = new BitSet();
        long classesMet = 0;
        boolean standsAlone = Long.bitCount(inner) > 1 || item(inner).alone != null;
        for (int i = 0; i < edges.size(); i++) {
            Edge edge = edges.get(i);
            if ((edge.items & ~(outer | inner)) != 0 || (edge.items & inner) == 0 || (edge.classBit & classesMet) != 0)
                continue;
            if (standsAlone && (edge.items & outer) == 0) continue;
            found.set(i);
            classesMet |= edge.classBit;
        }
        return found;
    }

    List<Term> conditions(BitSet chosen) {
        List<Term> conditions = new ArrayList<>();
        for (int i = chosen.nextSetBit(0); i >= 0; i = chosen.nextSetBit(i + 1))
            conditions.add(edges.get(i).condition.get());
        return conditions;
    }

    /** Whether one of the edges equates something of the one set with something of the other. */
    boolean hasKey(BitSet chosen, long outer, long inner) {
        for (int i = chosen.nextSetBit(0); i >= 0; i = chosen.nextSetBit(i + 1)) {
            Edge edge = edges.get(i);
            if (edge.left == 0 || edge.right == 0) continue;
            if (((edge.left & ~outer) | (edge.right & ~inner)) == 0
                    || ((edge.left & ~inner) | (edge.right & ~outer)) == 0) return true;
        }
        return false;
    }

    BitSet slotsOf(long set) {
        BitSet filled = new BitSet();
        for (Item item : items) {
            if ((item.bit & set) != 0) filled.or(item.slots);
        }
        return filled;
    }
}
