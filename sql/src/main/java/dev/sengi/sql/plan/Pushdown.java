package dev.sengi.sql.plan;

import dev.sengi.sql.bind.BoundSelect;
import dev.sengi.sql.bind.Grouping;
import dev.sengi.sql.bind.JoinGroup;
import dev.sengi.sql.bind.JoinItem;
import dev.sengi.sql.bind.Restriction;
import dev.sengi.sql.bind.Source;
import dev.sengi.sql.bind.SourceRelation;
import dev.sengi.sql.bind.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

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

    /**
     * Copies into subqueries that are computed by themselves the comparisons of their plain columns with fixed values.
     * Those cannot fail on a row that the subquery would have left out, and are what its indexes can serve.
     */
    static void intoSubqueries(JoinGroup group) {
        for (JoinItem item : group.items) {
            if (item instanceof JoinGroup right) intoSubqueries(right);
            else if (item instanceof Source source && source.table() == null) into(source, group.conditions);
        }
    }

    private static void into(Source source, List<Term> conditions) {
        for (Restriction test : Restriction.on(source, conditions)) {
            if (!(test.subject().name() instanceof Source.ColumnId column)) continue;
            if (test.condition().kind() != Term.Kind.CALL
                    || !test.values().stream().allMatch(Term::isFixed)) continue;
            for (BoundSelect query : queriesOf(source.relation)) {
                Term output = query.outputs().get(column.index()).value();
                if (output.type().equals(test.subject().type()) && mayFilterEarly(query, output))
                    query.joins().conditions.add(test.condition().replace(Map.of(test.subject(), output)));
            }
        }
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
        if (output.kind() != Term.Kind.COLUMN || !output.readsOnly(query.joins().slots())) return false;
        if (query.limit() != null || query.offset() != null || !query.pureOutputs()) return false;
        return (query.distinctOn().isEmpty() || query.distinctOn().contains(output))
                && query.windows().layers().stream()
                        .allMatch(layer -> layer.keys().partition().contains(output));
    }
}
