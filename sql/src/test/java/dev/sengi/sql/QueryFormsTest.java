package dev.sengi.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.error.SqlState;
import dev.sengi.sql.syntax.Limits;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a scenario cannot show of windows, recursion and set operations: their plans, their spilling and their limits. */
class QueryFormsTest extends SqlFixture {
    @BeforeEach
    void createTable() {
        session.execute("""
                create table t (id int primary key, k int, s text);
                create index by_k on t (k, id);
                insert into t select g, g * 7919 % 701, repeat('x', g % 40) from generate_series(1, 4000) g""");
    }

    private String plan(String sql) {
        return String.join("\n", rows("explain " + sql));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "select id, rank() over (order by k), lag(s, 900) over (order by id), sum(id) over (order by k range 90 preceding) from t",
                "select id, max(s) over (partition by id % 2 order by k groups between 200 preceding and 9 following exclude ties) from t",
                "select k, s from t union select k + 1, s from t",
                "select k, s from t except all select k, s from t where id % 3 = 0",
                "select k, s from t intersect select k, s from t where id % 3 = 0",
                "with recursive r (n, s) as (select id, s from t union select n / 2, s from r) select * from r",
                "with c as (select t from t) select (a.t).id, b.t from c a join c b on (a.t).id = (b.t).k",
                "select a.id, b.id, b.s from t a full join t b on a.id = b.id + 2000",
                "select distinct on (k, s) id from t order by k, s, id desc",
                "select id % 2000, sum(k order by s), count(distinct s) from t group by 1",
                "select id from t where (k, s) not in (select k + 1, s from t)"
            })
    void spillingChangesNoAnswer(String query) {
        List<String> inMemory = rows(query).stream().sorted().toList();
        session.execute("set work_mem = '64kB'");
        assertThat(rows(query).stream().sorted().toList())
                .hasSizeGreaterThan(1000)
                .isEqualTo(inMemory);
    }

    @Test
    void aSlidingFrameAgreesWithASubquery() {
        long seed = new Random().nextLong();
        Random random = new Random(seed);
        for (int i = 0; i < 10; i++) {
            int before = random.nextInt(120);
            int after = random.nextInt(120);
            String window = "(order by k range between %d preceding and %d following)".formatted(before, after);
            String around = "from t u where id <= 150 and u.k between t.k - %d and t.k + %d".formatted(before, after);
            assertThat(rows("select sum(id) over w, min(s) over w from t where id <= 150 window w as %s order by id"
                            .formatted(window)))
                    .as("seed %d", seed)
                    .isEqualTo(rows("select (select sum(id) %s), (select min(s) %s) from t where id <= 150 order by id"
                            .formatted(around, around)));
        }
    }

    @Test
    void aRowComparisonStartsAtItsPlaceInTheIndex() {
        session.execute("update t set k = 1");
        assertThat(plan("analyze select id from t where (k, id) > (1, 3000) order by k, id limit 5"))
                .containsPattern("Index scan of t using by_k: .*rows=5 ")
                .doesNotContain("Sort");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "with c as (select * from t) select * from c where k = 5",
                "select * from (select k, count(*) from t group by k) g where k = 5",
                "select * from (select k from t union select k from t) u where k in (5, 6)",
                "select * from (select k, rank() over (partition by k order by s) from t) w where k = 5",
                "select count(*) from t group by k having k = 5",
                "select * from t where (k, s) in (values (1, 'x'), (2, ''))",
                "select * from t where (k, id) > (select 700, 5)",
                "with recursive r (n) as (select 1 union select id from r join t on k = n) select * from r"
            })
    void conditionsReachTheIndex(String query) {
        String stepsRun = plan("analyze " + query).replaceAll(".*never run.*", "");
        assertThat(stepsRun).contains("using by_k").doesNotContain("Table scan");
    }

    @Test
    void aPreparedQueryKeepsNothingFromItsLastRun() {
        Prepared query = session.prepare("""
                with recursive r (n) as (select ? union select n + 1 from r where n < ?)
                select sum(n) over (order by n rows ? preceding) from r where (n, 1) > (?, ?) and n <= all (select ?)
                order by 1""");
        assertThat(rows(query.execute(1, 4, 1, 1, 1, 9))).containsExactly("2", "5", "7");
        assertThat(rows(query.execute(5, 9, 0, 5, 0, 6))).containsExactly("5", "6");
    }

    @Test
    void onlyExplainAnalyzeRunsItsStatement() {
        String write = "with gone as (delete from t where id > 10 returning id) select * from gone limit 1";
        assertThat(plan(write)).contains("With gone").doesNotContain("rows=");
        assertThat(rows("select count(*) from t")).containsExactly("4000");
        assertThat(plan("(analyze, costs off) " + write)).containsPattern("Delete from t +.rows=3990 loops=1");
        assertThat(rows("select count(*) from t")).containsExactly("10");
    }

    @Test
    void aLongUnionIsFlatAndOtherChainsMeetALimit() {
        assertThat(rows("select 1" + " union all select 1".repeat(5000))).hasSize(5001);
        assertFails(SqlState.STATEMENT_TOO_COMPLEX, () -> rows("select 1" + " except select 2".repeat(5000)));
        assertThat(rows(chain(Limits.QUERIES_IN_WITH, "", "select n + 1 from c%d")))
                .containsExactly("200");
        assertFails(
                SqlState.STATEMENT_TOO_COMPLEX, () -> rows(chain(Limits.QUERIES_IN_WITH + 1, "", "select n from c%d")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"row(x)", "row(x, x, x, x)", "row(array[x])"})
    void aRecordCannotGrowWithoutEnd(String wrapped) {
        assertFails(
                SqlState.PROGRAM_LIMIT_EXCEEDED,
                () -> rows("with recursive r (x) as (select row(1) union all select " + wrapped
                        + " from r) select count(*) from r"));
    }

    @Test
    void copiesOfQueriesDoNotDoubleWithoutEnd() {
        assertThat(rows(chain(40, "not materialized", "select a.n from c%1$d a, c%1$d b")))
                .containsExactly("1");
    }

    private static String chain(int length, String materialized, String step) {
        return IntStream.range(1, length)
                        .mapToObj(i -> ", c%d (n) as %s (%s)".formatted(i + 1, materialized, step.formatted(i)))
                        .collect(Collectors.joining("", "with c1 (n) as (select 1)", ""))
                + " select n from c" + length;
    }
}
