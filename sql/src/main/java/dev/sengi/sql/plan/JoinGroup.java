package dev.sengi.sql.plan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Items joined in any order, under conditions that must all hold. As an item of another group it is the right side of
 * a left join, and its conditions include that join's.
 */
final class JoinGroup implements JoinItem {
    final List<JoinItem> items = new ArrayList<>();
    final List<Term> conditions = new ArrayList<>();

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
