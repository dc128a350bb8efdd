package dev.sengi.sql.plan;

import dev.sengi.expression.UntypedScalar;
import dev.sengi.sql.bind.BoundSelect;
import dev.sengi.sql.bind.Grouping;
import dev.sengi.sql.bind.JoinGroup;
import dev.sengi.sql.bind.JoinItem;
import dev.sengi.sql.bind.Restriction;
import dev.sengi.sql.bind.Source;
import dev.sengi.sql.bind.SourceRelation;
import dev.sengi.sql.bind.Term;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Moves conditions down to where they save the most work. */
final class Pushdown {
    private Pushdown() {}

    /** Tests on the rows what a {@code having} asks of the keys alone, and returns the rest. */
    static List<Term> belowGroups(List<Term> having, Grouping grouping, JoinGroup rows) {
        if (grouping.keys.isEmpty() || !grouping.volatileKeys.isEmpty()) return having;
        List<Term> rest = new ArrayList<>();
        for (Term condition : having) {
            boolean stays = condition.scalar().isVolatile()
                    || condition.contains(Term.Kind.AGGREGATE)
                    || condition.contains(Term.Kind.SUBQUERY);
            (stays ? rest : rows.conditions).add(condition);
        }
        return rest;
    }

    /** Takes common factors out of disjunctions, hands fixed values on along equalities, and pushes conditions into subqueries. */
    static void rewrite(Planner planner, JoinGroup group) {
        rewrite(planner, group, Map.of());
    }

    /** The equalities are those that the rows around a left join's right side meet, by their columns. */
    private static void rewrite(Planner planner, JoinGroup group, Map<Term, Term> fixedOutside) {
        for (int i = group.conditions.size() - 1; i >= 0; i--) {
            if (group.conditions.get(i).isCall("or"))
                group.conditions.addAll(i, Disjunctions.factored(group.conditions.remove(i)));
        }
        boolean joins = group.items.size() > 1 || !fixedOutside.isEmpty();
        Map<Term, Term> fixed = joins ? handOnFixedValues(planner, group, fixedOutside) : Map.of();
        for (JoinItem item : group.items) {
            if (item instanceof JoinGroup right) rewrite(planner, right, fixed);
            else if (item instanceof Source source && source.table() == null) into(planner, source, group.conditions);
        }
    }

    /**
     * From {@code a = b} and {@code a = 1} follows {@code b = 1}. Without statistics a table is looked up from its
     * neighbour anyway, so then only subqueries are told. Returns the value of each fixed column.
     */
    private static Map<Term, Term> handOnFixedValues(Planner planner, JoinGroup group, Map<Term, Term> fixedOutside) {
        Map<Term, Term> fixed = new HashMap<>(fixedOutside);
        List<Term> equalities = new ArrayList<>();
        for (Term condition : group.conditions) {
            if (EqualColumns.equatesColumns(condition)) equalities.add(condition);
            else if (condition.isCall("=")) noteFixed(condition, fixed);
        }
        for (int known = 0; known < fixed.size(); ) {
            known = fixed.size();
            for (Term equality : equalities) {
                for (int side = 0; side < 2; side++) {
                    Term value = fixed.get(equality.operand(side));
                    Term column = equality.operand(1 - side);
                    if (value == null || fixed.containsKey(column) || !suits(value, equality)) continue;
                    Source source = ((Source.ColumnId) column.name()).source();
                    if (!group.items.contains(source)) continue;
                    fixed.put(column, value);
                    if (!planner.estimates && source.table() != null) continue;
                    Term derived = Term.call("=", column, value);
                    group.conditions.add(derived);
                    planner.handedOn.add(derived);
                }
            }
        }
        return fixed;
    }

    private static void noteFixed(Term equality, Map<Term, Term> fixed) {
        for (Restriction test : Restriction.of(equality)) {
            if (test.subject().kind() == Term.Kind.COLUMN
                    && test.value().isFixed()
                    && KeyValues.exact(test.values(), test.subject().type()) != null)
                fixed.putIfAbsent(test.subject(), test.value());
        }
    }

    /** An untyped value is read as the type of the column that it meets, so both must have the same. */
    private static boolean suits(Term value, Term equality) {
        return !(value.scalar() instanceof UntypedScalar)
                || SqlTypes.of(equality.operand(0).type())
                        .equals(SqlTypes.of(equality.operand(1).type()));
    }

    /**
     * Copies into a subquery that is computed by itself the comparisons of its columns with fixed values. Those cannot fail
     * on a row that the subquery would have left out, and are what its indexes can serve.
     */
    private static void into(Planner planner, Source source, List<Term> conditions) {
        List<BoundSelect> queries = queriesOf(source.relation);
        for (Term condition : queries.isEmpty() ? List.<Term>of() : conditions) {
            if (!condition.readsOnly(source.slots()) || !Disjunctions.cannotFail(condition)) continue;
            boolean inAll = true;
            for (BoundSelect query : queries) {
                Term copy = copyFor(query, condition);
                if (copy != null) query.joins().conditions.addAll(copy.conjuncts());
                inAll &= copy != null;
            }
            if (inAll) planner.selectivity.takeAsCounted(condition);
        }
    }

    /**
     * A subquery planned for the rows that one outer row joins, with the join's equalities pushed into it. Null unless
     * indexes find those rows.
     */
    static @Nullable PlannedQuery forOuterRow(Planner planner, Source source, List<Restriction> equalities) {
        if (!(source.relation instanceof SourceRelation.Derived derived)
                || !(derived.query() instanceof BoundSelect query)) return null;
        if (!source.requires().isEmpty()
                || !query.rowMarks().isEmpty()
                || !query.joins().isOfTablesAlone()) return null;
        List<Term> copies = new ArrayList<>();
        List<Term> outerValues = new ArrayList<>();
        for (Restriction equality : equalities) {
            if (!(equality.subject().name() instanceof Source.ColumnId column)
                    || equality.value().contains(Term.Kind.SUBQUERY)) continue;
            Term output = query.outputs().get(column.index()).value();
            if (!output.type().equals(equality.subject().type()) || !mayFilterEarly(query, output)) continue;
            copies.add(Term.call("=", output, equality.value()));
            outerValues.add(equality.value());
        }
        if (copies.isEmpty()) return null;
        PlannedQuery planned = planner.queryFor(query.narrowed(copies, outerValues), source.wanted());
        return planned.setupCost() == 0
                        && planned.cost() < planner.relation(source).costOfScan() / 2
                ? planned
                : null;
    }

    /** The condition on a query's columns as one on its joined rows, or null if it cannot be tested there. */
    private static @Nullable Term copyFor(BoundSelect query, Term condition) {
        Map<Term, Term> outputs = new HashMap<>();
        for (Term column : Term.partsOf(List.of(condition), Term.Kind.COLUMN)) {
            Term output = query.outputs()
                    .get(((Source.ColumnId) column.name()).index())
                    .value();
            if (!output.type().equals(column.type()) || !mayFilterEarly(query, output)) return null;
            outputs.put(column, output);
        }
        return condition.replace(outputs);
    }

    private static List<BoundSelect> queriesOf(SourceRelation relation) {
        if (relation instanceof SourceRelation.Derived derived && derived.query() instanceof BoundSelect query)
            return List.of(query);
        if (relation instanceof SourceRelation.Combined combined
                && combined.workSlot() == SourceRelation.Combined.NOT_RECURSIVE)
            return combined.branches().stream()
                    .map(SourceRelation.Branch::query)
                    .toList();
        return List.of();
    }

    /** Whether leaving out the joined rows with some values of the output changes no other row of the result. */
    private static boolean mayFilterEarly(BoundSelect query, Term output) {
        if (!output.readsOnly(query.joins().slots()) || output.contains(Term.Kind.SUBQUERY)) return false;
        // A comparison of an expression need not hold for all the rows of a group, as that of 1.0 and 1.00 as text
        // shows.
        Grouping grouping = query.grouping();
        if (output.kind() != Term.Kind.COLUMN && grouping != null && !grouping.keys.contains(output)) return false;
        if (query.limit() != null || query.offset() != null || !query.pureOutputs()) return false;
        return (query.distinctOn().isEmpty() || query.distinctOn().contains(output))
                && query.windows().layers().stream()
                        .allMatch(layer -> layer.keys().partition().contains(output));
    }
}
