package dev.sengi.sql.bind;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.Scalars;
import dev.sengi.spi.TableView;
import dev.sengi.sql.syntax.Select;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeCategory;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A condition that asks whether a subquery has a matching row, read as a join.
 *
 * @param negated whether the rows without a match are the ones kept
 * @param nullsMatch whether a null on either side of the only equality counts as a match, as {@code not in} has it
 * @param rows the subquery's rows, under conditions that include those which make a match
 */
public record SubqueryJoin(boolean negated, boolean nullsMatch, JoinGroup rows) {
    /** The subquery of an {@code exists} or an {@code in}, negated or not; null for any other condition. */
    public static @Nullable SubLink linkOf(Term condition) {
        Term test = condition.isCall("not") ? condition.operand(0) : condition;
        if (!(test.scalar() instanceof SubLink link) || link.isVolatile()) return null;
        boolean asksForRow = test.kind() == Term.Kind.IN_SUBQUERY || link.form() instanceof SubLink.Exists;
        return asksForRow ? link : null;
    }

    /** For a condition of the group that has a {@linkplain #linkOf link}. Null if the subquery must run by itself. */
    public static @Nullable SubqueryJoin of(Term condition, JoinGroup group) {
        boolean negated = condition.isCall("not");
        Term test = negated ? condition.operand(0) : condition;
        SubLink.Form form = requireNonNull(linkOf(condition)).form();
        if (form instanceof SubLink.Exists exists) {
            BoundSelect query = (BoundSelect) exists.query();
            if (!isOnlyJoins(query) || !(query.limit() == null || isPositive(query.limit()))) return null;
            return new SubqueryJoin(negated, false, query.joins().under(query.joins().conditions));
        }
        BoundQuery query = form instanceof SubLink.InQuery in ? in.query() : ((SubLink.InRows) form).query();
        List<Term> sought = test.operands().subList(0, test.operands().size() - 1);
        return sought.stream().allMatch(SubqueryJoin::isPlain)
                ? ofIn(sought, (BoundSelect) query, negated, group)
                : null;
    }

    private static @Nullable SubqueryJoin ofIn(List<Term> sought, BoundSelect query, boolean negated, JoinGroup group) {
        List<Term> outputs = Field.values(query.outputs());
        boolean correlated = !query.outerColumns().isEmpty();
        JoinGroup rows = new JoinGroup();
        if (isOnlyJoins(query) && query.limit() == null && outputs.stream().allMatch(SubqueryJoin::isPlain)) {
            rows.addAll(query.joins());
        } else {
            if (correlated) return null;
            Select.Alias alias = new Select.Alias("subquery", List.of());
            Source result = Source.computed(alias, query.slot(), new SourceRelation.Derived(query), query.columns());
            rows.items.add(result);
            outputs = Field.values(result.fields).stream().map(Source::want).toList();
        }
        boolean nullsMatch = false;
        for (int i = 0; i < sought.size(); i++) {
            Term equality = Term.call("=", sought.get(i), outputs.get(i));
            if (!negated || (isNeverNull(sought.get(i), group) && isNeverNull(outputs.get(i), rows))) {
                rows.conditions.add(equality);
            } else if (correlated) {
                // A row for which the answer is unknown keeps `not in` from being true, just as a match does.
                rows.conditions.add(Term.call("is not false", equality));
            } else {
                if (sought.size() > 1 || !outputs.get(i).readsOnly(rows.slots())) return null;
                rows.conditions.add(equality);
                nullsMatch = true;
            }
        }
        return new SubqueryJoin(negated, nullsMatch, rows);
    }

    /** Whether, but for a limit, it has a row for given values just where its joins have one, and has no effects. */
    private static boolean isOnlyJoins(BoundSelect query) {
        return query.grouping() == null
                && query.windows().isEmpty()
                && query.sets().isEmpty()
                && query.distinctOn().isEmpty()
                && query.rowMarks().isEmpty()
                && query.offset() == null
                && query.pureOutputs()
                && !query.joins().items.isEmpty()
                && query.joins().conditions.stream()
                        .noneMatch(condition -> condition.scalar().isVolatile());
    }

    private static boolean isPositive(Term limit) {
        return Scalars.isConstant(limit.scalar())
                && limit.scalar().evaluate(new Object[0], () -> Instant.EPOCH) instanceof Long count
                && count > 0;
    }

    private static boolean isPlain(Term value) {
        return !value.scalar().isVolatile()
                && !value.contains(Term.Kind.SUBQUERY)
                && SqlTypes.of(value.type()).category() != TypeCategory.PSEUDO;
    }

    /** The group's own sources are those that no outer join puts nulls for. */
    private static boolean isNeverNull(Term value, JoinGroup group) {
        if (!(value.name() instanceof Source.ColumnId column) || !group.items.contains(column.source())) return false;
        TableView table = column.source().table();
        return table != null && !table.columns().get(column.index()).nullable();
    }
}
