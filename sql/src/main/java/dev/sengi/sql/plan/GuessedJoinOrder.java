package dev.sengi.sql.plan;

import dev.sengi.sql.bind.JoinGroup;
import dev.sengi.sql.bind.JoinItem;
import dev.sengi.sql.bind.Source;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.JoinKind;
import dev.sengi.sql.exec.NestedLoop;
import dev.sengi.sql.exec.Node;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Orders the items of a {@link JoinGroup} into nested loops of look-ups, which are safe whatever the tables hold. From each possible first item it keeps adding the item
 * that is cheapest to add, and takes the cheapest whole. Each condition is tested as soon as its rows are there.
 */
final class GuessedJoinOrder {
    private static final int MOST_FIRST_ITEMS = 12;

    private static final double COST_OF_PASSING_ROW = 10;

    /** An item, with what does not change from one order to the next. */
    private record Candidate(
            JoinItem item, BitSet slots, BitSet requires, List<Term> conditions, Map<BitSet, AccessPath> paths) {}

    private final Planner planner;

    private final BitSet slots;
    private final boolean repeated;
    private final List<Candidate> candidates = new ArrayList<>();

    GuessedJoinOrder(Planner planner, JoinGroup group, boolean repeated) {
        this.planner = planner;

        this.repeated = repeated;
        slots = group.slots();
        for (JoinItem item : group.items) {
            BitSet own = item.slots();
            List<Term> conditions = group.conditions.stream()
                    .filter(condition -> condition.slots().intersects(own))
                    .collect(Collectors.toCollection(ArrayList::new));
            if (item instanceof Source source) conditions.addAll(implied(source, conditions));
            candidates.add(new Candidate(item, own, item.requires(), conditions, new HashMap<>()));
        }
    }

    /** The conditions on the source alone that follow from those over several tables, and that an index serves. */
    private List<Term> implied(Source source, List<Term> conditions) {
        List<Term> served = new ArrayList<>();
        for (Term condition : conditions) {
            Term own = condition.isCall("or") ? Disjunctions.impliedFor(source, condition) : null;
            if (own != null && new AccessPlanner(planner, source, List.of(own), Ordering.ANY).usesIndex())
                served.add(own);
        }
        return served;
    }

    AccessPath plan(Ordering ordering) {
        double openings = repeated ? JoinPlanner.OPENINGS_IF_REPEATED : 1;
        return candidates.stream()
                .filter(first -> first.item instanceof Source && !first.requires.intersects(slots))
                .limit(MOST_FIRST_ITEMS)
                .map(first -> startingWith(first, ordering))
                .min(Comparator.comparingDouble(
                        path -> path.setupCost() + openings * ordering.cost(path.cost(), path.rows(), path.ordered())))
                .orElseThrow();
    }

    private AccessPath startingWith(Candidate first, Ordering ordering) {
        BitSet pending = (BitSet) slots.clone();
        AccessPlanner access =
                new AccessPlanner(planner, (Source) first.item, pick(first, testable(first, pending)), ordering);
        AccessPath joined = repeated ? access.repeated() : access.direct();
        pending.andNot(first.slots);
        while (!pending.isEmpty()) {
            double outerRows = joined.rows();
            Candidate next = candidates.stream()
                    .filter(each -> each.slots.intersects(pending) && !each.requires.intersects(pending))
                    .min(Comparator.comparingDouble(each -> costOfAdding(inner(each, pending), outerRows)))
                    .orElseThrow();
            joined = join(joined, next, pending);
            pending.andNot(next.slots);
        }
        return joined;
    }

    private static double costOfAdding(AccessPath inner, double outerRows) {
        return inner.setupCost() + outerRows * (inner.cost() + inner.rows() * COST_OF_PASSING_ROW);
    }

    /** Which of the item's conditions can be tested once it is added. */
    private static BitSet testable(Candidate candidate, BitSet pending) {
        BitSet missing = (BitSet) pending.clone();
        missing.andNot(candidate.slots);
        BitSet testable = new BitSet();
        for (int i = 0; i < candidate.conditions.size(); i++)
            testable.set(i, !candidate.conditions.get(i).slots().intersects(missing));
        return testable;
    }

    private static List<Term> pick(Candidate candidate, BitSet conditions) {
        return conditions.stream().mapToObj(candidate.conditions::get).toList();
    }

    private AccessPath inner(Candidate candidate, BitSet pending) {
        if (candidate.item instanceof JoinGroup right)
            return JoinedGroup.ofLeftJoin(planner, right).lookUp();
        return candidate.paths.computeIfAbsent(
                testable(candidate, pending),
                conditions -> new AccessPlanner(
                                planner, (Source) candidate.item, pick(candidate, conditions), Ordering.ANY)
                        .repeated());
    }

    private AccessPath join(AccessPath outer, Candidate next, BitSet pending) {
        AccessPath inner = inner(next, pending);
        boolean left = next.item instanceof JoinGroup;
        Supplier<Node> builder = () -> new NestedLoop(
                        left ? JoinKind.LEFT : JoinKind.INNER,
                        outer.build(),
                        inner.build(),
                        next.slots.stream().toArray())
                .labelled(() -> left ? "Left join" : "Join");
        AccessPath joined = new AccessPath(
                outer.rows() * inner.rows(),
                outer.setupCost() + inner.setupCost(),
                outer.cost() + outer.rows() * inner.cost(),
                outer.ordered(),
                builder);
        // What is asked of a left join's right side is asked only once its missing rows have become nulls.
        return left ? joined.filtered(pick(next, testable(next, pending))) : joined;
    }
}
