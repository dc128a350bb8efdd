package dev.sengi.sql.plan;

import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.sql.bind.Restriction;
import dev.sengi.sql.bind.Source;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.HashedOr;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the conditions that are an {@code or}, so that a long one costs no more than its length. */
final class Disjunctions {
    /** Up to so many arms, testing each in turn is as good as anything. */
    static final int FEW_ARMS = 16;

    private static final Set<String> COMPARISONS = Set.of(
            "and",
            "or",
            "not",
            "=",
            "<>",
            "<",
            "<=",
            ">",
            ">=",
            "between",
            "in",
            "not in",
            "like",
            "not like",
            "ilike",
            "is null",
            "is not null",
            "is true",
            "is false",
            "is not true",
            "is not false",
            "is distinct from",
            "is not distinct from",
            Restriction.ANY_OF_ARRAY);

    private Disjunctions() {}

    /** The arms that can be true, with those of nested ones. None unless it is an {@code or} that is not volatile. */
    static List<Term> armsOf(Term condition) {
        if (!condition.isCall("or") || condition.scalar().isVolatile()) return List.of();
        List<Term> arms = new ArrayList<>();
        addArms(condition, arms);
        return arms;
    }

    private static void addArms(Term condition, List<Term> arms) {
        for (Term operand : condition.operands()) {
            Scalar test = Scalars.condition(operand.scalar(), "OR");
            if (operand.isCall("or")) addArms(operand, arms);
            else if (!Scalars.isConstant(test) || Boolean.TRUE.equals(Implication.valueOf(test)))
                arms.add(operand.with(test));
        }
    }

    /**
     * What an {@code or} over several tables says of one alone, or null if an arm says nothing of it. From
     * {@code (a.x = 1 and b.y = 2) or (a.x = 3 and b.y = 4)} follows {@code a.x = 1 or a.x = 3}.
     */
    static @Nullable Term impliedFor(Source source, Term condition) {
        if (condition.readsOnly(source.slots())) return null;
        List<Term> implied = new ArrayList<>();
        for (Term arm : armsOf(condition)) {
            // Only tests of a bare column, which cannot fail on a row that the rest of the arm would have kept away.
            List<Term> tests = Restriction.on(source, arm.conjuncts()).stream()
                    .filter(test -> test.subject().kind() == Term.Kind.COLUMN
                            && test.values().stream().allMatch(Term::isFixed))
                    .map(Restriction::condition)
                    .toList();
            if (tests.isEmpty()) return null;
            implied.add(tests.size() == 1 ? tests.get(0) : Term.call("and", tests));
        }
        return implied.size() < 2 ? null : Term.call("or", implied);
    }

    /** Reads {@code (a and b) or (a and c)} as {@code a} and {@code b or c}, so that {@code a} can join or search an index. */
    static List<Term> factored(Term condition) {
        List<Term> arms = condition.contains(Term.Kind.SUBQUERY) ? List.of() : armsOf(condition);
        if (arms.size() < 2 || arms.stream().noneMatch(arm -> arm.isCall("and"))) return List.of(condition);
        List<List<Term>> conjuncts = arms.stream().map(Term::conjuncts).toList();
        Set<Term> common = new LinkedHashSet<>(conjuncts.get(0));
        // The arms of a long one are searched for or hashed by all their keys, so it gives up only what joins.
        common.removeIf(each ->
                !cannotFail(each) || (arms.size() > FEW_ARMS && each.slots().cardinality() < 2));
        for (List<Term> arm : conjuncts) common.retainAll(new HashSet<>(arm));
        if (common.isEmpty()) return List.of(condition);
        List<Term> factors = new ArrayList<>(common);
        List<Term> rests = new ArrayList<>();
        for (List<Term> arm : conjuncts) {
            List<Term> rest =
                    arm.stream().filter(each -> !common.contains(each)).toList();
            if (rest.isEmpty()) return factors;
            rests.add(rest.size() == 1 ? rest.get(0) : Term.call("and", rest));
        }
        factors.addAll(Term.call("or", rests).conjuncts());
        return factors;
    }

    /** Whether it only compares columns and fixed values, and so may be tested on rows that another test would leave out. */
    static boolean cannotFail(Term condition) {
        if (condition.kind() == Term.Kind.COLUMN || condition.isFixed()) return true;
        return condition.kind() == Term.Kind.CALL
                && COMPARISONS.contains((String) condition.name())
                && condition.operands().stream().allMatch(Disjunctions::cannotFail);
    }

    /** Something that is true just where the condition is. */
    static Scalar asFilter(Execution run, Term condition) {
        List<Term> arms = armsOf(condition);
        if (arms.size() <= FEW_ARMS) return condition.scalar();
        Map<List<Term>, HashedOr.Group> groups = new LinkedHashMap<>();
        for (Term arm : arms) {
            Map<Term, Scalar> fixed = fixedColumns(arm);
            groups.computeIfAbsent(
                            List.copyOf(fixed.keySet()),
                            columns -> new HashedOr.Group(Term.scalars(columns), new ArrayList<>()))
                    .arms()
                    .add(new HashedOr.Arm(List.copyOf(fixed.values()), arm.scalar()));
        }
        return new HashedOr(run, List.copyOf(groups.values()));
    }

    private static Map<Term, Scalar> fixedColumns(Term arm) {
        Map<Term, Scalar> fixed = new LinkedHashMap<>();
        for (Term conjunct : arm.conjuncts()) {
            for (Restriction test : Restriction.of(conjunct)) {
                if (!test.is("=")
                        || test.subject().kind() != Term.Kind.COLUMN
                        || !test.value().isFixed()) continue;
                List<Scalar> key = KeyValues.exact(test.values(), test.subject().type());
                if (key != null) fixed.putIfAbsent(test.subject(), key.get(0));
            }
        }
        return fixed;
    }
}
