package dev.sengi.sql.plan;

import dev.sengi.sql.bind.JoinGroup;
import dev.sengi.sql.bind.Source;
import dev.sengi.sql.bind.Term;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The columns of a group's own sources that its conditions make equal, in classes. From a = b and b = c follows a = c. */
final class EqualColumns {
    /** The pairs of a larger class would be too many. */
    private static final int MOST_MEMBERS = 16;

    /** Each has columns of one type, or of the integer types. */
    final List<List<Term>> classes = new ArrayList<>();

    private final Map<Term, List<Term>> classOf = new HashMap<>();
    private final Map<List<Term>, Term> written = new HashMap<>();

    EqualColumns(JoinGroup group) {
        for (Term condition : group.conditions) {
            if (equatesColumns(condition) && isOwn(condition.operand(0), group) && isOwn(condition.operand(1), group))
                add(condition);
        }
    }

    static boolean equatesColumns(Term condition) {
        if (!condition.isCall("=")) return false;
        Term left = condition.operand(0);
        Term right = condition.operand(1);
        return left.kind() == Term.Kind.COLUMN
                && right.kind() == Term.Kind.COLUMN
                && !left.slots().equals(right.slots())
                && (SqlTypes.of(left.type()).equals(SqlTypes.of(right.type()))
                        || (KeyValues.isInteger(left.type()) && KeyValues.isInteger(right.type())));
    }

    private static boolean isOwn(Term column, JoinGroup group) {
        Source source = ((Source.ColumnId) column.name()).source();
        return source.requires().isEmpty() && group.items.contains(source);
    }

    @SuppressWarnings("ReferenceEquality") // A class is known by its list.
    private void add(Term equality) {
        List<Term> left = classOf.getOrDefault(equality.operand(0), List.of(equality.operand(0)));
        List<Term> right = classOf.getOrDefault(equality.operand(1), List.of(equality.operand(1)));
        if (left != right) {
            List<Term> both = Stream.concat(left.stream(), right.stream()).toList();
            // Two columns of one source would need a test that no join makes.
            boolean apart = !Term.slotsOf(left).intersects(Term.slotsOf(right));
            if (!apart || both.size() > MOST_MEMBERS || classes.size() == Long.SIZE) return;
            classes.removeIf(each -> each == left || each == right);
            classes.add(both);
            for (Term member : both) classOf.put(member, both);
        }
        written.put(equality.operands(), equality);
    }

    /** Whether the condition follows from the classes. */
    boolean covers(Term condition) {
        return condition.isCall("=") && written.containsKey(condition.operands());
    }

    /** For two members of a class; as it was written, if it was. */
    Term equality(Term one, Term other) {
        Term known = written.getOrDefault(List.of(one, other), written.get(List.of(other, one)));
        return known != null ? known : Term.call("=", one, other);
    }
}
