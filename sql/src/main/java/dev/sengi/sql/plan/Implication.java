package dev.sengi.sql.plan;

import dev.sengi.expression.Context;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.sql.bind.Restriction;
import dev.sengi.sql.bind.Term;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Proves that rows which meet some conditions meet an index's predicate. A false answer only means "not proved". */
final class Implication {
    private static final Context NO_CONTEXT = () -> Instant.EPOCH;

    private Implication() {}

    /** The value of a {@link Scalars#isConstant constant}. */
    static @Nullable Object valueOf(Scalar constant) {
        return constant.evaluate(new Object[0], NO_CONTEXT);
    }

    /** Both lists are of conjuncts. */
    static boolean holds(List<Term> conditions, List<Term> predicate) {
        for (Term goal : predicate) {
            if (!proves(conditions, goal)) return false;
        }
        return true;
    }

    private static boolean proves(List<Term> conditions, Term goal) {
        for (Term condition : conditions) {
            if (condition.equals(goal) || follows(condition, goal)) return true;
            if (condition.isCall("or") && eachArmProves(condition, goal)) return true;
        }
        return goal.isCall("or") && goal.operands().stream().anyMatch(arm -> holds(atoms(conditions), arm.conjuncts()));
    }

    /** Without the disjunctions, which have been tried, and would make the search exponential. */
    private static List<Term> atoms(List<Term> conditions) {
        return conditions.stream().filter(condition -> !condition.isCall("or")).toList();
    }

    private static boolean eachArmProves(Term condition, Term goal) {
        for (Term arm : condition.operands()) {
            if (!proves(arm.conjuncts(), goal)) return false;
        }
        return true;
    }

    private static boolean follows(Term condition, Term goal) {
        for (Restriction known : Restriction.of(condition)) {
            for (Restriction wanted : Restriction.of(goal)) {
                if (known.subject().equals(wanted.subject()) && follows(known, wanted)) return true;
            }
        }
        return false;
    }

    private static boolean follows(Restriction known, Restriction wanted) {
        if (wanted.is("is not null")) return !known.is("is null");
        SqlType<Object> type = SqlTypes.of(known.subject().type()).erased();
        List<Object> given = constants(known);
        List<Object> needed = constants(wanted);
        if (given.isEmpty() || needed.isEmpty()) return false;
        if (known.is("=") || known.is("in") || known.is(Restriction.ANY_OF_ARRAY))
            return given.stream().allMatch(value -> satisfies(value, wanted, needed));
        int order = type.compare(given.get(0), needed.get(0));
        if (known.is(wanted.operator()) && given.size() == 1 && needed.size() == 1 && order == 0) return true;
        boolean beyond = order == 0 ? !known.isInclusive() : (order > 0) == known.isLowerBound();
        if (known.isLowerBound()) return beyond && (wanted.isLowerBound() || wanted.is("<>"));
        return known.isUpperBound() && beyond && (wanted.isUpperBound() || wanted.is("<>"));
    }

    private static boolean satisfies(Object value, Restriction wanted, List<Object> needed) {
        SqlType<Object> type = SqlTypes.of(wanted.subject().type()).erased();
        int order = type.compare(value, needed.get(0));
        return switch (wanted.is(Restriction.ANY_OF_ARRAY) ? "in" : wanted.operator()) {
            case "=", "in" -> needed.stream().anyMatch(item -> type.compare(value, item) == 0);
            case "<>", "not in" -> needed.stream().noneMatch(item -> type.compare(value, item) == 0);
            case "<", "<=", ">", ">=" -> order == 0 ? wanted.isInclusive() : (order > 0) == wanted.isLowerBound();
            default -> false;
        };
    }

    /** The values in the subject's type; none unless all are known now, exactly, and are not null. */
    private static List<Object> constants(Restriction restriction) {
        if (restriction.is(Restriction.ROW_COMPARISON) || restriction.is(Restriction.IN_SUBQUERY)) return List.of();
        if (restriction.is(Restriction.ANY_OF_ARRAY)) return elements(restriction);
        List<Scalar> keys =
                KeyValues.exact(restriction.values(), restriction.subject().type());
        List<Object> values = new ArrayList<>();
        for (Scalar key : keys == null ? List.<Scalar>of() : keys) {
            Object value = Scalars.isConstant(key) ? valueOf(key) : null;
            if (value == null) return List.of();
            values.add(value);
        }
        return values;
    }

    private static List<Object> elements(Restriction restriction) {
        Scalar array = KeyValues.exactElements(
                restriction.value(), restriction.subject().type());
        if (array == null || !Scalars.isConstant(array) || !(valueOf(array) instanceof List<?> elements))
            return List.of();
        return elements.stream().anyMatch(Objects::isNull) ? List.of() : new ArrayList<>(elements);
    }
}
