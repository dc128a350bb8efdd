package dev.sengi.sql.plan;

import dev.sengi.expression.Scalars;
import dev.sengi.schema.DataType;
import dev.sengi.sql.bind.Aggregates;
import dev.sengi.sql.bind.JoinGroup;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.Aggregate;
import dev.sengi.sql.exec.AggregateCall;
import dev.sengi.sql.exec.Append;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.HashLookup;
import dev.sengi.sql.exec.KeyMaker;
import dev.sengi.sql.exec.Limit;
import dev.sengi.sql.exec.Node;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Turns a correlated aggregate, such as {@code select avg(x) from t where t.k = outer.k}, into a join with its groups:
 * the rows are grouped by {@code k} once, and each outer row looks its group up. Where an index serves {@code k}, that is
 * used instead until it has cost as much as the grouping would, so a few outer rows and many are both served well.
 */
final class AggregateLookup {
    /** These fail for no value of the types that {@link #cannotFail} lets through, so groups nobody asks for do no harm. */
    private static final Set<String> SAFE_AGGREGATES =
            Set.of("count", "min", "max", "sum", "avg", "bool_and", "bool_or");

    private AggregateLookup() {}

    /** Returns the path that aggregates anew for each outer row if the query is of another form. */
    static AccessPath insteadOf(
            AccessPath anew,
            Planner planner,
            JoinGroup joins,
            List<Aggregates.Entry> aggregates,
            List<AggregateCall> calls,
            int resultSlot) {
        BitSet slots = joins.slots();
        JoinGroup own = joins.under(List.of());
        List<Term> links = new ArrayList<>();
        for (Term each : joins.conditions)
            (each.slots().isEmpty() || each.readsOnly(slots) ? own.conditions : links).add(each);
        JoinKeys keys = JoinKeys.of(links, slots);
        if (keys.isEmpty()
                || !keys.others().isEmpty()
                || !joins.isOfTablesAlone()
                || !own.requires().isEmpty()) return anew;
        if (!aggregates.stream().allMatch(entry -> cannotFail(entry, slots))) return anew;
        AccessPath all = new JoinPlanner(planner, own, false).plan(Ordering.ANY);
        double groupCount = Math.min(all.rows(), planner.selectivity.groups(keys.right()));
        double costOfGrouping =
                all.setupCost() + all.cost() + all.rows() * Costs.GROUPED_ROW + groupCount * planner.costs.keptRow();
        Execution run = planner.run;
        Supplier<Node> builder = () -> {
            Node groups = new Aggregate(
                            all.build(),
                            slots.stream().toArray(),
                            KeyMaker.of(run, keys.rightKeys()),
                            calls,
                            resultSlot)
                    .labelled(() -> "Group by " + Term.join(keys.right(), ", "))
                    .estimated(groupCount);
            HashLookup.Shortcut byIndex = anew.setupCost() > 0
                    ? null
                    : new HashLookup.Shortcut(
                            anew.build(), (int) Math.min(anew.cost() + Costs.SUBQUERY / 2, Integer.MAX_VALUE), () ->
                                    (long) costOfGrouping);
            Node lookUp = new HashLookup(
                            groups,
                            new int[] {resultSlot},
                            new int[0],
                            KeyMaker.of(run, keys.rightKeys()),
                            KeyMaker.of(run, keys.leftKeys()),
                            byIndex)
                    .labelled(() ->
                            (byIndex == null ? "Hash look-up: " : "Index look-up, or hash if that reads too much: ")
                                    + Term.join(keys.equalities(), " and "));
            Node ofNoRows = new Aggregate(new Append(run, List.of()), new int[0], null, calls, resultSlot);
            return new Limit(
                    new Append(run, List.of(lookUp, ofNoRows)), Scalars.constant(DataType.BIGINT, 1L), null, null);
        };
        return new AccessPath(1, anew.setupCost(), anew.cost(), false, builder);
    }

    private static boolean cannotFail(Aggregates.Entry entry, BitSet slots) {
        Aggregates.Call call = entry.call();
        boolean adds = call.name().equals("sum") || call.name().equals("avg");
        return SAFE_AGGREGATES.contains(call.name())
                && (!adds || isExact(call.function().type()))
                && entry.term().operands().stream()
                        .allMatch(operand ->
                                (operand.slots().isEmpty() || operand.readsOnly(slots)) && cannotFail(operand));
    }

    private static boolean cannotFail(Term value) {
        boolean arithmetic = value.isCall("+") || value.isCall("-") || value.isCall("*");
        if (!arithmetic || !isNumeric(value.type())) return Disjunctions.cannotFail(value);
        return value.operands().stream().allMatch(AggregateLookup::cannotFail);
    }

    private static boolean isExact(DataType type) {
        return isNumeric(type) || KeyValues.isInteger(type);
    }

    private static boolean isNumeric(DataType type) {
        return SqlTypes.of(type).equals(SqlTypes.NUMERIC);
    }
}
