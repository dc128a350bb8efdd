package dev.sengi.sql.bind;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Spells out the comparisons of rows as those of their values. */
final class RowComparisons {
    private static final Map<String, String> MIRRORED = Map.of("<", ">", "<=", ">=", ">", "<", ">=", "<=");
    private static final Set<String> OPERATORS = Set.of("=", "<>", "<", "<=", ">", ">=");

    private RowComparisons() {}

    static boolean isOperator(String name) {
        return OPERATORS.contains(name);
    }

    /** An operator over rows; null if it takes them as whole values. */
    static @Nullable Term of(String name, List<List<Term>> rows) {
        List<Term> first = rows.get(0);
        return switch (name) {
            case "is null", "is not null" ->
                chain("and", first.stream().map(value -> Term.call(name, value)).toList());
            case "in" ->
                chain(
                        "or",
                        rows.stream()
                                .skip(1)
                                .map(row -> compare("=", first, row))
                                .toList());
            case "between" -> Term.call("and", compare(">=", first, rows.get(1)), compare("<=", first, rows.get(2)));
            case "not in", "not between" -> Term.call("not", requireNonNull(of(name.substring("not ".length()), rows)));
            case "is distinct from" -> pairwise("or", name, first, rows.get(1));
            case "is not distinct from" -> pairwise("and", name, first, rows.get(1));
            default -> isOperator(name) ? compare(name, first, rows.get(1)) : null;
        };
    }

    static Term compare(String operator, List<Term> left, List<Term> right) {
        requireComparable(left, right);
        if (left.size() == 1) return Term.call(operator, left.get(0), right.get(0));
        if (operator.equals("=") || operator.equals("<>"))
            return pairwise(operator.equals("=") ? "and" : "or", operator, left, right);
        String mirrored = MIRRORED.get(operator);
        if (mirrored == null)
            throw new SengiException(SqlState.FEATURE_NOT_SUPPORTED, operator + " does not compare rows");
        // An index is matched with the left side.
        boolean turned = left.get(0).slots().isEmpty() && !right.get(0).slots().isEmpty();
        return turned ? ordered(mirrored, right, left) : ordered(operator, left, right);
    }

    /** The first pair that is not equal decides. */
    private static Term ordered(String operator, List<Term> left, List<Term> right) {
        int last = left.size() - 1;
        List<Term> cases = new ArrayList<>();
        for (int i = 0; i < last; i++) {
            cases.add(Term.call("is not true", Term.call("=", left.get(i), right.get(i))));
            cases.add(Term.call(operator, left.get(i), right.get(i)));
        }
        cases.add(Term.call(operator, left.get(last), right.get(last)));
        List<Term> operands = Stream.concat(left.stream(), right.stream()).toList();
        return Term.of(
                Term.Kind.ROW_COMPARISON,
                operator,
                operands,
                Term.call("case", cases).scalar());
    }

    private static Term pairwise(String link, String operator, List<Term> left, List<Term> right) {
        requireComparable(left, right);
        return chain(
                link,
                IntStream.range(0, left.size())
                        .mapToObj(i -> Term.call(operator, left.get(i), right.get(i)))
                        .toList());
    }

    private static Term chain(String link, List<Term> tests) {
        if (tests.isEmpty()) return Term.constant(DataType.BOOLEAN, String.valueOf(link.equals("and")));
        return tests.size() == 1 ? tests.get(0) : Term.call(link, tests);
    }

    static void requireComparable(List<Term> left, List<Term> right) {
        if (left.isEmpty())
            throw new SengiException(SqlState.FEATURE_NOT_SUPPORTED, "cannot compare rows without values");
        if (left.size() == right.size()) return;
        throw new SengiException(
                SqlState.SYNTAX_ERROR, "cannot compare " + left.size() + " values with " + right.size());
    }
}
