package dev.sengi.expression;

import dev.sengi.schema.DataType;
import dev.sengi.type.SqlTypes;
import java.util.List;
import java.util.function.Function;

/**
 * The constructs that are called like functions but have no signatures.
 *
 * <pre>
 * and, or               one operand or more; a chain is one call, however long
 * between, not between  value, low, high
 * in, not in            value, item, item...
 * case                  condition, result, condition, result... [, else]
 * case of               value, match, result, match, result... [, else]
 * </pre>
 */
final class SpecialForms {
    private static final int MANY = Integer.MAX_VALUE;

    private SpecialForms() {}

    /** What nearly every condition is made of. */
    static void declareConditions(Functions functions) {
        for (String name : List.of("=", "<>", "!=", "<", "<=", ">", ">="))
            functions.specialForm(name, 2, 2, a -> Comparisons.compare(name, a.get(0), a.get(1)));
        for (String name : List.of("and", "or")) functions.specialForm(name, 1, MANY, a -> Logic.chain(name, a));
    }

    static void declare(Functions functions) {
        // A type's own name is a function that casts to it.
        for (DataType type : List.of(
                DataType.SMALLINT,
                DataType.INTEGER,
                DataType.BIGINT,
                DataType.REAL,
                DataType.DOUBLE,
                DataType.BOOLEAN,
                DataType.TEXT))
            functions.specialForm(SqlTypes.of(type).internalName(), 1, 1, a -> Scalars.cast(a.get(0), type));

        for (String value : List.of("null", "true", "false")) {
            for (String name : List.of("is " + value, "is not " + value))
                functions.specialForm(name, 1, 1, a -> Logic.test(name, a.get(0)));
        }
        functions.specialForm("not", 1, 1, a -> Logic.not(a.get(0)));
        both(
                functions,
                "is distinct from",
                "is not distinct from",
                2,
                2,
                a -> Comparisons.isDistinct(a.get(0), a.get(1)));
        both(functions, "between", "not between", 3, 3, a -> Comparisons.between(a.get(0), a.get(1), a.get(2)));
        both(functions, "in", "not in", 2, MANY, a -> InList.of(a.get(0), a.subList(1, a.size())));
        functions.specialForm("case", 2, MANY, Logic::searchedCase);
        functions.specialForm("case of", 3, MANY, a -> Logic.simpleCase(a.get(0), a.subList(1, a.size())));
        functions.specialForm("coalesce", 1, MANY, Logic::coalesce);
        functions.specialForm("greatest", 1, MANY, a -> Logic.extreme(true, a));
        functions.specialForm("least", 1, MANY, a -> Logic.extreme(false, a));
        functions.specialForm("nullif", 2, 2, a -> Comparisons.nullIf(a.get(0), a.get(1)));
    }

    private static void both(
            Functions functions,
            String name,
            String negation,
            int fewest,
            int most,
            Function<List<Scalar>, Scalar> build) {
        functions.specialForm(name, fewest, most, build);
        functions.specialForm(negation, fewest, most, build.andThen(Logic::not));
    }
}
