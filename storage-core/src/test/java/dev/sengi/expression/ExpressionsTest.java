package dev.sengi.expression;

import static dev.sengi.type.ValuesTest.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.schema.IndexKey;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExpressionsTest {
    private static final List<Column> COLUMNS = List.of(
            Column.of("n", DataType.INTEGER),
            Column.of("email", DataType.TEXT),
            Column.of("code", DataType.varchar(5)),
            Column.of("day", DataType.DATE),
            Column.of("at", DataType.TIMESTAMPTZ));

    private static Scalar compile(String tree) {
        return Expressions.compile(Trees.parse(tree), COLUMNS);
    }

    private static Object evaluate(Scalar scalar, Object... row) {
        return scalar.evaluate(row, () -> Instant.EPOCH);
    }

    @ParameterizedTest
    @ValueSource(strings = {"[lower @email]", "[|| @email @n]", "[> @at '2024-01-01']", "[+ @day [interval '1 day']]"})
    void immutableAsInPostgres(String tree) {
        assertThat(compile(tree).isImmutable()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[now]",
                "[|| @email @day]",
                "[cast date @at]",
                "[cast date @email]",
                "[> @at @day]",
                "[+ @at [interval '1 hour']]"
            })
    void stableAsInPostgres(String tree) {
        assertThat(compile(tree).isImmutable()).isFalse();
        assertThat(compile(tree).isVolatile()).isFalse();
    }

    @Test
    void constantsFoldAndVolatileCallsDoNot() {
        assertThat(Scalars.isConstant(compile("[+ 1 [length [upper 'ab']]]"))).isTrue();
        Scalar random = compile("[cast text [gen_random_uuid]]");
        assertThat(random.isVolatile()).isTrue();
        assertThat(evaluate(random)).isNotEqualTo(evaluate(random));
    }

    @Test
    void aFailingConstantFailsOnlyWhereItIsReached() {
        Scalar guarded = compile("[case [> @n 0] [/ 1 0] 7]");
        assertThat(evaluate(guarded, 0)).isEqualTo(7);
        assertFails("22012", () -> evaluate(guarded, 1));
    }

    @Test
    void longListsAndChainsAreOrdinary() {
        Expression n = Expression.column("n");
        Expression list = n.in(IntStream.range(0, 10_000).boxed().toArray());
        Expression chain =
                Expression.call("or", IntStream.range(0, 10_000).mapToObj(n::eq).toArray());
        for (Expression condition : List.of(list, chain)) {
            Scalar compiled = Expressions.compileCondition(condition, COLUMNS);
            assertThat(Stream.of(9_999, 10_000, null).map(value -> evaluate(compiled, value)))
                    .containsExactly(true, false, null);
        }
    }

    @Test
    void depthIsLimited() {
        Expression sum = Expression.column("n");
        for (int i = 0; i < Computed.MAX_DEPTH; i++) sum = Expression.call("+", sum, 1);
        assertThat(evaluate(Expressions.compile(sum, COLUMNS), 0)).isEqualTo(Computed.MAX_DEPTH);
        Expression tooDeep = Expression.call("-", sum);
        assertFails("54001", () -> Expressions.compile(tooDeep, COLUMNS));
        assertFails("54001", () -> Expressions.columnsOf(tooDeep));
        assertFails("54001", () -> Expressions.toSql(tooDeep));
    }

    @Test
    void conditionsAndDefaultsAreChecked() {
        Column amount = Column.of("amount", DataType.numeric(5, 2));
        assertThat(evaluate(Expressions.compileDefault(amount.withDefault(Trees.parse("[+ 1 0.5]")))))
                .isEqualTo(new BigDecimal("1.50"));
        assertFails("22P02", () -> Expressions.compileDefault(amount.withDefault(Expression.value("many"))));
        assertFails("42804", () -> Expressions.compileDefault(amount.withDefault(Expression.value(true))));
        assertFails("0A000", () -> Expressions.compileDefault(amount.withDefault(Expression.column("n"))));
        assertFails("42804", () -> Expressions.compileCondition(Expression.column("n"), COLUMNS));
        assertFails("42703", () -> compile("@missing"));
        assertThat(compile("[interval '1 day']").type()).isEqualTo(DataType.INTERVAL);
    }

    @Test
    void javaValuesSurviveAsLiterals() {
        List<Object> values = List.of(
                true,
                (short) -1,
                7L,
                1e-7f,
                Double.NaN,
                new BigDecimal("1.50"),
                new byte[] {0, -1},
                new UUID(1, 2),
                LocalDate.of(0, 2, 29),
                LocalDateTime.of(12_345, 1, 2, 3, 4),
                Instant.ofEpochSecond(-1, 1000),
                "it's");
        for (Object value : values)
            assertThat(evaluate(Expressions.compile(Expression.value(value), List.of())))
                    .isEqualTo(value);
    }

    @Test
    void columnsAreListedAndRenamed() {
        Expression condition = Trees.parse("[and [> @n 0] [like [cast text @code] @email] [in @n 1 -2]]");
        assertThat(Expressions.columnsOf(condition)).containsExactly("n", "code", "email");
        assertThat(Expressions.toSql(Expressions.renameColumn(condition, "n", "Order")))
                .isEqualTo("((\"Order\" > 0) AND (code::text LIKE email) AND (\"Order\" IN (1, (-2))))");
    }

    @Test
    void keysAreNamedAndShownAsInPostgres() {
        List<Expression> keys = Stream.of(
                        "@code",
                        "[lower @code]",
                        "[+ @n 1]",
                        "[cast bigint @n]",
                        "[cast text [+ @n 1]]",
                        "[coalesce @n 0]")
                .map(Trees::parse)
                .toList();
        assertThat(keys.stream().map(Expressions::defaultName))
                .containsExactly("code", "lower", "expr", "n", "text", "coalesce");
        assertThat(keys.stream().map(key -> Expressions.keyText(IndexKey.of(key), COLUMNS)))
                .containsExactly(
                        "code", "lower(code::text)", "(n + 1)", "(n::bigint)", "((n + 1)::text)", "COALESCE(n, 0)");
    }
}
