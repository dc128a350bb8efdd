package dev.sengi.sql.plan;

import dev.sengi.sql.bind.JoinGroup;
import dev.sengi.sql.bind.Source;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.NestedLoop;
import dev.sengi.sql.exec.Node;
import dev.sengi.sql.exec.ValuesScan;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;

/** Plans a {@link JoinGroup}: by a {@link JoinSearch} if there are statistics, and else by a {@link GuessedJoinOrder}. */
final class JoinPlanner {
    static final double OPENINGS_IF_REPEATED = 1000;

    private final Planner planner;
    private final Execution run;
    private final JoinGroup group;
    private final boolean repeated;

    /** Repeated means that the whole will be opened many times. */
    JoinPlanner(Planner planner, JoinGroup group, boolean repeated) {
        this.planner = planner;
        run = planner.run;
        this.group = group;
        this.repeated = repeated;
    }

    AccessPath plan(Ordering ordering) {
        if (group.items.isEmpty())
            return new AccessPath(1, 0, 1, false, () -> ValuesScan.oneRow(run).labelled(() -> "One row"))
                    .filtered(group.conditions);
        BitSet slots = group.slots();
        List<Term> once = new ArrayList<>();
        List<Term> forEachRow = new ArrayList<>();
        List<Term> onItems = new ArrayList<>();
        for (Term condition : group.conditions) {
            if (condition.slots().intersects(slots)) onItems.add(condition);
            else (condition.scalar().isVolatile() ? forEachRow : once).add(condition);
        }
        AccessPath joined = joined(onItems, ordering);
        planner.mostWork = Math.max(planner.mostWork, joined.setupCost() + joined.cost());
        return withOneTimeFilter(joined, once).filtered(forEachRow);
    }

    private AccessPath joined(List<Term> conditions, Ordering ordering) {
        if (planner.estimates && JoinGraph.suits(group))
            return JoinSearch.best(
                    new JoinGraph(planner, group, repeated || !group.requires().isEmpty()), ordering);
        if (group.items.size() > 1) return new GuessedJoinOrder(planner, group, repeated).plan(ordering);
        AccessPlanner access = new AccessPlanner(planner, (Source) group.items.get(0), conditions, ordering);
        return repeated ? access.repeated() : access.direct();
    }

    /** Conditions that read none of the group's rows are tested once, before any is read. */
    private AccessPath withOneTimeFilter(AccessPath path, List<Term> conditions) {
        if (conditions.isEmpty()) return path;
        Supplier<Node> builder =
                () -> new NestedLoop(AccessPath.filter(ValuesScan.oneRow(run), conditions), path.build())
                        .labelled(() -> "Only if");
        return new AccessPath(path.rows(), path.setupCost(), path.cost(), path.ordered(), builder);
    }
}
