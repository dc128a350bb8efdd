package dev.sengi.expression;

import dev.sengi.schema.DataType;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.UnaryOperator;

/** Three-valued logic, and the expressions that choose among their operands. */
final class Logic {
    private Logic() {}

    /** {@code and} or {@code or} over any number of operands, stopping at the first that decides. */
    static Scalar chain(String operator, List<Scalar> given) {
        boolean decisive = operator.equals("or");
        String place = operator.toUpperCase(Locale.ROOT);
        List<Scalar> operands =
                given.stream().map(operand -> Scalars.condition(operand, place)).toList();
        Scalar decided = new Constant(DataType.BOOLEAN, decisive);
        int decider = operands.indexOf(decided);
        if (decider >= 0 && operands.stream().limit(decider).allMatch(before -> Computed.failureOf(before) == null))
            return decided;
        Scalar[] terms = operands.toArray(Scalar[]::new);
        Computed.Body body = (row, context) -> {
            boolean unknown = false;
            for (Scalar term : terms) {
                Object value = term.evaluate(row, context);
                if (value == null) unknown = true;
                else if ((Boolean) value == decisive) return value;
            }
            return unknown ? null : Boolean.valueOf(!decisive);
        };
        return Computed.applying(decisive ? Operator.OR : Operator.AND, Computed.of(DataType.BOOLEAN, operands, body));
    }

    static Scalar not(Scalar operand) {
        return Computed.applying(
                Operator.NOT,
                Computed.unary(DataType.BOOLEAN, Scalars.condition(operand, "NOT"), value -> !(Boolean) value));
    }

    /** One of {@code is [not] null}, {@code true} or {@code false}. */
    static Scalar test(String test, Scalar given) {
        boolean negated = test.startsWith("is not");
        Boolean sought = test.endsWith("null") ? null : Boolean.valueOf(test.endsWith("true"));
        if (sought == null && RecordScalars.isRecord(given)) return RecordScalars.nullTest(given, negated);
        Scalar operand =
                sought == null ? Scalars.typed(given) : Scalars.condition(given, test.toUpperCase(Locale.ROOT));
        Scalar made = Computed.of(
                DataType.BOOLEAN,
                List.of(operand),
                (row, context) -> Objects.equals(sought, operand.evaluate(row, context)) != negated);
        return sought == null ? Computed.applying(negated ? Operator.IS_NOT_NULL : Operator.IS_NULL, made) : made;
    }

    static Scalar searchedCase(List<Scalar> arguments) {
        List<Scalar> conditions = tests(arguments, test -> Scalars.condition(test, "CASE/WHEN"));
        Branches results = results(arguments);
        return asCase(conditions, results, reachable(conditions, results), (row, context) -> {
            int taken = 0;
            while (taken < conditions.size()
                    && !Boolean.TRUE.equals(conditions.get(taken).evaluate(row, context))) {
                taken++;
            }
            return results.all.get(taken).evaluate(row, context);
        });
    }

    static Scalar simpleCase(Scalar given, List<Scalar> arguments) {
        Scalar subject = Scalars.typed(given);
        List<Scalar> matches = tests(arguments, test -> Comparisons.against("=", subject, test));
        Branches results = results(arguments);
        List<Scalar> conditions = matches.stream()
                .map(match -> Comparisons.compare("=", subject, match))
                .toList();
        List<Scalar> operands = reachable(conditions, results);
        List<ValueOrder> orders =
                matches.stream().map(match -> new ValueOrder(subject, match)).toList();
        return asCase(conditions, results, operands, (row, context) -> {
            Object value = subject.evaluate(row, context);
            int taken = 0;
            for (; taken < matches.size(); taken++) {
                Object match = matches.get(taken).evaluate(row, context);
                if (value != null && match != null && orders.get(taken).compare(value, match, context) == 0) break;
            }
            return results.all.get(taken).evaluate(row, context);
        });
    }

    private static Scalar asCase(
            List<Scalar> conditions, Branches results, List<Scalar> reachable, Computed.Body body) {
        List<Scalar> operands = new ArrayList<>();
        for (int i = 0; i < conditions.size(); i++) operands.addAll(List.of(conditions.get(i), results.all.get(i)));
        operands.add(results.all.get(conditions.size()));
        return Computed.applying(Operator.CASE, operands, Computed.of(results.type, reachable, body));
    }

    static Scalar coalesce(List<Scalar> arguments) {
        Branches branches = Branches.of(arguments, "COALESCE");
        List<Scalar> reachable = new ArrayList<>();
        for (Scalar branch : branches.all) {
            reachable.add(branch);
            if (branch instanceof Constant known && known.value() != null) break;
        }
        Computed.Body body = (row, context) -> {
            for (Scalar branch : branches.all) {
                Object value = branch.evaluate(row, context);
                if (value != null) return value;
            }
            return null;
        };
        return Computed.applying(Operator.COALESCE, Computed.of(branches.type, reachable, body));
    }

    static Scalar extreme(boolean greatest, List<Scalar> arguments) {
        Branches branches = Branches.of(arguments, greatest ? "GREATEST" : "LEAST");
        int direction = greatest ? 1 : -1;
        SqlType<Object> type = SqlTypes.of(branches.type).erased();
        if (!type.isOrdered()) throw CallErrors.undefined(greatest ? "greatest" : "least", arguments);
        return Computed.of(branches.type, branches.all, (row, context) -> {
            Object best = null;
            for (Scalar branch : branches.all) {
                Object value = branch.evaluate(row, context);
                if (value != null && (best == null || type.compare(value, best) * direction > 0)) best = value;
            }
            return best;
        });
    }

    private static List<Scalar> tests(List<Scalar> arguments, UnaryOperator<Scalar> typing) {
        List<Scalar> tests = new ArrayList<>();
        for (int i = 0; i + 1 < arguments.size(); i += 2) tests.add(typing.apply(arguments.get(i)));
        return tests;
    }

    /** A result for each test, and last the one for when none holds. */
    private static Branches results(List<Scalar> arguments) {
        List<Scalar> results = new ArrayList<>();
        for (int i = 1; i < arguments.size(); i += 2) results.add(arguments.get(i));
        results.add(arguments.size() % 2 == 1 ? arguments.get(arguments.size() - 1) : Scalars.literal(null, null));
        // PostgreSQL weighs the else first, which matters among the kinds of text.
        List<Scalar> elseFirst = new ArrayList<>(results);
        Collections.rotate(elseFirst, 1);
        return Branches.of(results, Coercions.common(elseFirst, "CASE"));
    }

    /** The conditions and results of a case that no constant condition rules out. */
    private static List<Scalar> reachable(List<Scalar> conditions, Branches results) {
        List<Scalar> reachable = new ArrayList<>();
        for (int i = 0; i < conditions.size(); i++) {
            Scalar condition = conditions.get(i);
            boolean always = condition instanceof Constant known && Boolean.TRUE.equals(known.value());
            reachable.add(condition);
            if (always || !(condition instanceof Constant)) reachable.add(results.all.get(i));
            if (always) return reachable;
        }
        reachable.add(results.all.get(conditions.size()));
        return reachable;
    }

    /** Operands brought to their common type. */
    private record Branches(DataType type, List<Scalar> all) {
        static Branches of(List<Scalar> given, String place) {
            return of(given, Coercions.common(given, place));
        }

        static Branches of(List<Scalar> given, DataType type) {
            return new Branches(
                    type,
                    given.stream()
                            .map(branch -> Coercions.convert(branch, SqlTypes.of(type)))
                            .toList());
        }
    }
}
