package dev.sengi.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.error.SqlState;
import dev.sengi.sql.syntax.Limits;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LimitsTest extends SqlFixture {
    private static final int TINY_STACK_BYTES = 256 * 1024;
    private static final int SMALL_STACK_BYTES = 768 * 1024;

    private static String repeated(int count, IntFunction<String> item, String separator) {
        return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(separator));
    }

    private static String nested(int depth, String opening, String closing) {
        return "select " + opening.repeat(depth) + "1" + closing.repeat(depth);
    }

    static Stream<Named<String>> tooComplex() {
        int many = 100_000;
        return Stream.of(
                        nested(many, "(", ")"),
                        nested(many, "- ", ""),
                        nested(many, "not ", ""),
                        nested(many, "abs(", ")"),
                        nested(many, "", " + 1"),
                        nested(many, "", "::int"),
                        nested(many, "", " is null"),
                        nested(many, "(select ", ")"),
                        nested(many, "* from (select ", ") s"),
                        nested(many, "case when true then ", " end"),
                        nested(150, "(", " + 1".repeat(300) + ")"),
                        "(".repeat(many) + "select 1",
                        "select 1 from " + "(".repeat(many),
                        "select 1 from t" + " join t".repeat(many),
                        "select 1 from " + repeated(Limits.TABLES_IN_FROM + 1, i -> "t" + i, ", "),
                        "create table t (a int check (a" + " + 1".repeat(many) + " > 0))")
                .map(sql -> Named.of(sql.substring(0, 40), sql));
    }

    @ParameterizedTest
    @MethodSource("tooComplex")
    void nestingPastALimitIsRefused(String sql) throws Exception {
        for (int stackBytes : new int[] {TINY_STACK_BYTES, SMALL_STACK_BYTES}) {
            onStack(stackBytes, () -> assertFails(SqlState.STATEMENT_TOO_COMPLEX, () -> session.execute(sql)));
        }
    }

    @Test
    void nestingUpToTheLimitsFitsASmallStack() throws Exception {
        int depth = Limits.NESTING - 1;
        int queries = Limits.QUERY_DEPTH - 1;
        onStack(SMALL_STACK_BYTES, () -> {
            assertThat(rows(nested(depth, "(", ")"))).containsExactly("1");
            assertThat(rows("select " + "abs(".repeat(depth) + "g" + ")".repeat(depth)
                            + " from generate_series(1, 1) g group by 1 order by 1"))
                    .containsExactly("1");
            assertThat(rows("explain select 1 from generate_series(1, 1) g where g"
                            + " + g".repeat(Limits.EXPRESSION_DEPTH - 2) + " > 0"))
                    .hasSize(2);
            assertThat(rows(nested(queries, "(select ", ")"))).containsExactly("1");
            assertThat(rows(nested(queries, "* from (select ", ") s order by 1")))
                    .containsExactly("1");
        });
    }

    private static void onStack(int bytes, Runnable work) throws Exception {
        FutureTask<Void> task = new FutureTask<>(work, null);
        new Thread(null, task, "small stack", bytes).start();
        task.get();
    }

    @Test
    void longListsAreOrdinary() {
        int count = 10_000;
        session.execute("create table t (id int primary key, n int)");
        assertThat(session.execute("insert into t values " + repeated(count, i -> "(" + i + ", " + i + ")", ", "))
                        .updateCount())
                .isEqualTo(count);
        Object[] evens = IntStream.range(0, count).mapToObj(i -> 2 * i).toArray();
        for (String column : List.of("id", "n")) {
            String select = "select count(*) from t where " + column;
            assertThat(rows(select + " in (" + repeated(count, i -> "" + evens[i], ", ") + ")"))
                    .containsExactly("5000");
            assertThat(rows(select + " in (" + repeated(count, i -> "?", ", ") + ")", evens))
                    .containsExactly("5000");
        }
        assertThat(rows("select count(*) from t where " + repeated(count, i -> "id = " + evens[i], " or ")))
                .containsExactly("5000");
        assertThat(rows("select count(*) from t where id < 10 and "
                        + repeated(count, i -> "id <> " + evens[i], " and ")))
                .containsExactly("5");
    }

    @Test
    void theMostTablesCanBeJoined() {
        session.execute("create table t (id int primary key); insert into t values (1), (2)");
        for (String join : List.of(" join ", " left join ")) {
            String joins = repeated(
                    Limits.TABLES_IN_FROM - 1,
                    i -> join + "t t" + (i + 1) + " on t" + (i + 1) + ".id = t" + i + ".id",
                    "");
            assertThat(rows("select count(*) from t t0" + joins)).containsExactly("2");
        }
    }

    @Test
    void tooManyColumnsAreRefused() {
        assertFails(SqlState.TOO_MANY_COLUMNS, () -> session.execute("select 1" + ", 1".repeat(Limits.OUTPUT_COLUMNS)));
    }
}
