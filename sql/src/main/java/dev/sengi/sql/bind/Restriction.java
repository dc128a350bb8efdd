package dev.sengi.sql.bind;

import dev.sengi.expression.Quantified;
import dev.sengi.schema.DataType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A condition read as a test of one expression, in the form that indexes, hash joins and proofs need.
 *
 * @param operator a comparison, {@code in}, {@code not in}, {@code like}, {@code is null}, {@code is not null},
 *     {@link #ANY_OF_ARRAY}, {@link #ROW_COMPARISON} or {@link #IN_SUBQUERY}. All but {@code is null} fail for a null subject.
 */
public record Restriction(Term condition, Term subject, String operator, List<Term> values) {
    public static final String IN_SUBQUERY = "in subquery";
    public static final String ANY_OF_ARRAY = Quantified.name("=", true);

    /** The subject is the first value of the left row, and the values are the right row. */
    public static final String ROW_COMPARISON = "row comparison";

    private static final Map<String, String> MIRRORED =
            Map.of("=", "=", "<>", "<>", "<", ">", "<=", ">=", ">", "<", ">=", "<=");
    private static final Set<String> SUBJECT_FIRST = Set.of("in", "not in", "is null", "is not null", ANY_OF_ARRAY);

    /** Every way to read the condition. */
    public static List<Restriction> of(Term condition) {
        if (condition.scalar().isVolatile()) return List.of();
        List<Term> operands = condition.operands();
        if (condition.kind() == Term.Kind.IN_SUBQUERY)
            return List.of(new Restriction(
                    condition, operands.get(0), IN_SUBQUERY, List.of(operands.get(operands.size() - 1))));
        if (condition.kind() == Term.Kind.ROW_COMPARISON)
            return List.of(new Restriction(
                    condition,
                    operands.get(0),
                    ROW_COMPARISON,
                    operands.subList(operands.size() / 2, operands.size())));
        String name = condition.kind() == Term.Kind.CALL ? (String) condition.name() : "";
        String mirrored = MIRRORED.get(name);
        if (mirrored != null) {
            return List.of(
                    onFirst(condition, name),
                    new Restriction(condition, operands.get(1), mirrored, operands.subList(0, 1)));
        }
        if (SUBJECT_FIRST.contains(name) || (name.equals("like") && operands.size() == 2))
            return List.of(onFirst(condition, name));
        return switch (name) {
            case "or" -> asList(condition);
            case "not", "is false" -> List.of(truth(condition, operands.get(0), "false"));
            case "is true" -> List.of(truth(condition, operands.get(0), "true"));
            default -> List.of(truth(condition, condition, "true"));
        };
    }

    private static Restriction onFirst(Term condition, String operator) {
        return new Restriction(
                condition,
                condition.operand(0),
                operator,
                condition.operands().subList(1, condition.operands().size()));
    }

    private static Restriction truth(Term condition, Term subject, String value) {
        return new Restriction(condition, subject, "=", List.of(Term.constant(DataType.BOOLEAN, value)));
    }

    /** Reads {@code x = a or x = b} as {@code x in (a, b)}. */
    private static List<Restriction> asList(Term condition) {
        Term first = condition.operand(0);
        if (!first.isCall("=")) return List.of();
        List<Term> values = new ArrayList<>();
        for (Term arm : condition.operands()) {
            if (!arm.isCall("=") || !arm.operand(0).equals(first.operand(0))) return List.of();
            values.add(arm.operand(1));
        }
        return List.of(new Restriction(condition, first.operand(0), "in", values));
    }

    /** The readings that test the source's row against values that are known before it is read. */
    public static List<Restriction> on(Source source, List<Term> conditions) {
        List<Restriction> found = new ArrayList<>();
        for (Term condition : conditions) {
            for (Restriction each : of(condition)) {
                if (each.subject.readsOnly(source.slots()) && !each.valuesRead(source.slots())) found.add(each);
            }
        }
        return found;
    }

    public boolean valuesRead(BitSet slots) {
        for (Term value : values) {
            if (value.slots().intersects(slots)) return true;
        }
        return false;
    }

    public boolean is(String other) {
        return operator.equals(other);
    }

    public boolean isLowerBound() {
        return is(">") || is(">=");
    }

    public boolean isUpperBound() {
        return is("<") || is("<=");
    }

    public boolean isInclusive() {
        return is(">=") || is("<=");
    }

    public Term value() {
        return values.get(0);
    }
}
