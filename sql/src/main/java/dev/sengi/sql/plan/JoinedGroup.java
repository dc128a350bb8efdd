package dev.sengi.sql.plan;

import static java.util.Objects.requireNonNull;

import dev.sengi.sql.bind.JoinGroup;
import dev.sengi.sql.bind.SubLink;
import dev.sengi.sql.bind.SubqueryJoin;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.JoinKind;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rows that are joined as a whole: the right side of a left join, or a subquery that is asked for a matching row. They
 * can be looked up for each outer row, or perhaps be read once and hashed. Each way is planned once, when first asked for.
 */
final class JoinedGroup {
    final JoinKind kind;
    final JoinGroup group;
    /** The conditions that read rows from outside. */
    final List<Term> links = new ArrayList<>();

    final JoinKeys keys;
    /** The condition that the join stands for; null for a left join. */
    final @Nullable Term condition;

    private final Planner planner;
    private final JoinGroup own;
    private @Nullable AccessPath lookUp;
    private @Nullable AccessPath whole;

    private JoinedGroup(Planner planner, JoinKind kind, JoinGroup group, @Nullable Term condition) {
        this.planner = planner;
        this.kind = kind;
        this.group = group;
        this.condition = condition;
        own = group.under(List.of());
        BitSet slots = group.slots();
        for (Term each : group.conditions)
            (each.slots().isEmpty() || each.readsOnly(slots) ? own.conditions : links).add(each);
        keys = JoinKeys.of(links, slots);
    }

    static JoinedGroup ofLeftJoin(Planner planner, JoinGroup right) {
        return requireNonNull(planner.joinedGroups.computeIfAbsent(
                right, absent -> new JoinedGroup(planner, JoinKind.LEFT, right, null)));
    }

    /** Null unless the condition of the outer group can be a join. */
    static @Nullable JoinedGroup ofSubquery(Planner planner, Term condition, JoinGroup outer) {
        SubLink link = planner.joinsSubqueries ? SubqueryJoin.linkOf(condition) : null;
        if (link == null) return null;
        if (!planner.joinedGroups.containsKey(link)) {
            SubqueryJoin join = SubqueryJoin.of(condition, outer);
            if (join != null) Pushdown.rewrite(planner, join.rows());
            planner.joinedGroups.put(
                    link, join == null ? null : new JoinedGroup(planner, kindOf(join), join.rows(), condition));
        }
        return planner.joinedGroups.get(link);
    }

    private static JoinKind kindOf(SubqueryJoin join) {
        if (join.nullsMatch()) return JoinKind.NOT_IN;
        return join.negated() ? JoinKind.ANTI : JoinKind.SEMI;
    }

    /** The rows that match the outer row. */
    AccessPath lookUp() {
        if (lookUp == null) lookUp = new JoinPlanner(planner, group, true).plan(Ordering.ANY);
        return lookUp;
    }

    /** The rows before the links are tested; null if even those depend on outer rows. */
    @Nullable
    AccessPath whole() {
        if (whole == null && own.requires().isEmpty()) whole = new JoinPlanner(planner, own, false).plan(Ordering.ANY);
        return whole;
    }

    /** To be called as the join is built. */
    void markJoined() {
        if (condition != null) planner.subplans.markJoined(requireNonNull(SubqueryJoin.linkOf(condition)));
    }
}
