package dev.sengi.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The same rows with and without indexes or a subquery, and with and without spilling, must give the same answers. */
class RandomQueryTest extends SqlFixture {
    private static final long SEED = Long.getLong("seed", 1);

    private final Random random = new Random(SEED);

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private String number() {
        return random.nextInt(12) == 0 ? pick("null", "2.5", "'3'", "5000000000") : "" + random.nextInt(8);
    }

    private String condition(String table) {
        String column = table + pick(".a", ".b", ".c", ".a + " + table + ".b");
        return switch (random.nextInt(8)) {
            case 0 -> column + pick(" is null", " is not null");
            case 1 -> column + " in (" + number() + ", " + number() + ", " + number() + ")";
            case 2 -> column + " between " + number() + " and " + number();
            case 3 -> table + ".s like '" + pick("", "a", "ab", "é", "a\\_", "b_") + pick("%'", "'");
            case 4 -> "(" + condition(table) + " or " + condition(table) + ")";
            case 5 -> column + " in (select b from $ where a = " + number() + ")";
            default -> column + pick(" = ", " = ", " < ", " <= ", " > ", " >= ", " <> ") + number();
        };
    }

    private String query() {
        String where = " where " + condition("x") + (random.nextBoolean() ? " and " + condition("x") : "");
        String key = pick("a", "b", "c", "s", "a + b");
        String direction = pick("", " desc", " nulls first", " desc nulls last");
        String equality = "y." + pick("a", "b", "c", "id") + " = x." + pick("a", "b", "c") + pick("", " and y.s = x.s");
        return switch (random.nextInt(6)) {
            case 0 -> "select id from $ x" + where + " order by id";
            case 1 -> "select " + key + " from $ x" + where + " order by 1" + direction + pick("", " limit 5");
            case 2 ->
                "select a, b from $ x" + where + " order by a" + direction + ", b" + pick("", " desc") + " limit 30";
            case 3 -> "select min(" + key + "), max(" + key + ") from $ x" + pick("", where);
            case 4 ->
                "select count(*), sum(x.id), sum(y.id) from $ x" + pick(" left", "") + " join $ y on " + equality
                        + " and " + condition("y") + where;
            default -> "select id, (select max(y.b) from $ y where " + equality + ") from $ x" + where + " order by id";
        };
    }

    @Test
    void indexesChangeNoAnswer() {
        String rows = IntStream.range(0, 200)
                .mapToObj(id -> "(" + id + ", " + value() + ", " + value() + ", " + value() + ", "
                        + pick("null", "''", "'a'", "'ab'", "'a_'", "'abc'", "'b'", "'bé'", "'é'") + ")")
                .collect(Collectors.joining(", "));
        for (String table : List.of("plain", "indexed")) {
            session.execute("create table " + table + " (id int not null, a int, b bigint, c numeric, s text)");
            session.execute("insert into " + table + " values " + rows);
        }
        session.execute("create unique index on indexed (id)");
        for (String index : List.of(
                "(a, b desc)",
                "(b desc nulls last, a)",
                "(c nulls first)",
                "(s desc)",
                "((a + b))",
                "(c) where a > 3",
                "(b) where a in (1, 2) and c is not null")) {
            session.execute("create index on indexed " + index);
        }
        for (int i = 0; i < 800; i++) {
            String query = query();
            assertThat(rows(query.replace("$", "indexed")))
                    .as("seed %d: %s", SEED, query)
                    .isEqualTo(rows(query.replace("$", "plain")))
                    .isEqualTo(rows(query.replace("$ where", "plain where").replace("$", subquery())));
        }
    }

    /** All the rows, by way of a subquery that may or may not be merged into the query around it. */
    private String subquery() {
        return pick(
                "(select * from indexed)",
                "(select * from indexed offset 0)",
                "(select id, a + 0 a, b, coalesce(c, null) c, s from indexed where id >= 0)",
                "(select * from (select s, c, b * 1 b, a, id from indexed) i)",
                "(select i.id, i.a, j.b, j.c, i.s from indexed i left join indexed j on j.id = i.id)");
    }

    private String value() {
        return random.nextInt(8) == 0 ? "null" : "" + random.nextInt(8);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "select id, s from t order by s desc, id",
                "select id from t order by s, id limit 900 offset 50",
                "select distinct k, s from t order by 1, 2",
                "select k, count(*), avg(id), max(s), count(distinct s) from t group by k order by k",
                "select a.id, b.id from t a left join t b on b.k = a.id order by 1, 2",
                "select id from t where id in (select k from t) order by id desc",
                "select id from t where k not in (select id * 2 from t) order by id",
                "select id from t order by s, id for update",
                "update t set k = k returning id, s"
            })
    void spillingChangesNoAnswer(String query) {
        session.execute("create table t (id int primary key, k int, s text)");
        session.execute(
                "insert into t select g, nullif(g * 7 % 2003, 5), md5((g % 1500)::text) from generate_series(1, 4000) g");
        session.execute("begin");
        List<String> inMemory = rows(query);
        session.execute("rollback; set work_mem = 64");
        assertThat(rows(query)).hasSizeGreaterThan(800).isEqualTo(inMemory);
    }
}
