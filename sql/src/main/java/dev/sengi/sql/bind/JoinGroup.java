package dev.sengi.sql.bind;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Items joined in any order, under conditions that must all hold. As an item of another group it is the right side of
 * a left join, and its conditions include that join's.
 */
public final class JoinGroup implements JoinItem {
    public final List<JoinItem> items = new ArrayList<>();
    public final List<Term> conditions = new ArrayList<>();

    void addAll(JoinGroup other) {
        items.addAll(other.items);
        conditions.addAll(other.conditions);
    }

    /** The same items under other conditions. */
    public JoinGroup under(List<Term> otherConditions) {
        JoinGroup other = new JoinGroup();
        other.items.addAll(items);
        other.conditions.addAll(otherConditions);
        return other;
    }

    /** Whether two plans of it may stand side by side: they would share no node, and nothing notices how often it runs. */
    public boolean isOfTablesAlone() {
        return items.stream()
                        .allMatch(item -> item instanceof JoinGroup right
                                ? right.isOfTablesAlone()
                                : ((Source) item).table() != null)
                && conditions.stream()
                        .noneMatch(each -> each.scalar().isVolatile() || each.contains(Term.Kind.SUBQUERY));
    }

    /** A slot that every row of the group fills. */
    int firstSlot() {
        return ((Source) items.stream()
                        .filter(Source.class::isInstance)
                        .findFirst()
                        .orElseThrow())
                .slot;
    }

    /** Makes an inner join of each left join whose rows of nulls would fail a condition, which frees its order. */
    void reduceLeftJoins() {
        for (int i = items.size() - 1; i >= 0; i--) {
            if (!(items.get(i) instanceof JoinGroup right) || !rejectsNulls(right.slots())) continue;
            items.remove(i);
            items.addAll(i, right.items);
            conditions.addAll(right.conditions);
        }
    }

    private boolean rejectsNulls(BitSet slots) {
        return conditions.stream()
                .flatMap(condition -> Restriction.of(condition).stream())
                .anyMatch(test -> !test.is("is null")
                        && test.subject().kind() == Term.Kind.COLUMN
                        && test.subject().readsOnly(slots));
    }

    @Override
    public BitSet slots() {
        BitSet slots = new BitSet();
        for (JoinItem item : items) slots.or(item.slots());
        return slots;
    }

    @Override
    public BitSet requires() {
        BitSet requires = Term.slotsOf(conditions);
        for (JoinItem item : items) requires.or(item.requires());
        requires.andNot(slots());
        return requires;
    }
}
