package dev.sengi.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Conditions with hundreds of arms: how they are read, and that they find the rows that testing each arm finds. */
class LongConditionTest extends SqlFixture {
    private static final long SEED = Long.getLong("sengi.seed", 17);

    @BeforeEach
    void createTables() {
        session.execute("""
create table lines (invoice int, line int, tag int, n int default 0, primary key (invoice, line));
create index on lines (tag) where n = 0;
insert into lines select g / 4, g % 4, nullif(g % 97, 0) from generate_series(0, 1999) g;
create table invoices (id int primary key, region int);
insert into invoices select g, g % 5 from generate_series(0, 499) g""");
    }

    private static String or(int arms, IntFunction<String> arm) {
        return IntStream.range(0, arms).mapToObj(arm).collect(Collectors.joining(") or (", "((", "))"));
    }

    private static String pairs(int count) {
        return or(count, i -> "invoice = " + i + " and line = 1");
    }

    private String plan(String sql, Object... parameters) {
        return String.join("\n", rows("explain " + sql, parameters));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "select * from lines where @",
                "select * from lines where 1 = 0 or @ order by invoice, line limit 3",
                "update lines set n = 1 where @",
                "delete from lines where @",
                "select * from lines where @ for update",
                "select * from invoices join lines on invoice = id where @"
            })
    void eachPairIsOneSearchAndNoRowIsTestedAgain(String sql) {
        String plan = plan(sql.replace("@", pairs(2000)));
        assertThat(plan).doesNotContain("Table scan of lines", "Filter");
        assertThat(plan.lines().filter(line -> line.contains("using lines_pkey")))
                .hasSize(2000);
    }

    @Test
    void theConditionsAroundAnOrCompleteItsKeys() {
        session.execute("insert into lines select 7, generate_series(100, 3000)");
        assertThat(plan("select * from lines where invoice = 7 and "
                        + or(40, i -> i == 0 ? "line is null" : "line = " + i)))
                .contains("lines.invoice = 7 and lines.line = 39");
        assertThat(plan("select * from lines where n = 0 and " + or(40, i -> "tag = " + i + " and line = 1")))
                .contains("lines_tag_idx: lines.tag = 39");
    }

    @Test
    void anOrOverTwoTablesReachesTheIndexOfOne() {
        session.execute("insert into lines select g, 0 from generate_series(1000, 40000) g");
        String sql = "select count(*) from invoices join lines on invoice = id where "
                + or(300, i -> "id = " + i + " and line = " + i % 5);
        assertThat(plan(sql)).doesNotContain("Table scan");
        assertThat(rows(sql)).containsExactly("240");
    }

    @Test
    void aLongListIsNotSearchedAgainForEachOuterRow() {
        String list = IntStream.range(0, 300).mapToObj(String::valueOf).collect(Collectors.joining(", "));
        String sql = "select count(*) from invoices a join invoices b using (region) where a.id in (@) and b.id in (@)"
                .replace("@", list);
        assertThat(plan(sql)).contains("Hash look-up");
        assertThat(rows(sql)).containsExactly("18000");
    }

    @Test
    void aRowThatSeveralArmsFindIsChangedOnce() {
        String overlapping = or(100, i -> "invoice between " + i + " and " + (i + 5));
        assertThat(session.execute("update lines set n = n + 1, line = line + 10 where " + overlapping)
                        .updateCount())
                .isEqualTo(420);
        assertThat(rows("select max(n), max(line) from lines")).containsExactly("1 13");
    }

    @Test
    void parametersMayChangeFromRunToRun() {
        for (String key : List.of("invoice = ? and line = ?", "tag = ? and line = ?")) {
            String condition = or(50, i -> key);
            Prepared planned = session.prepare("select count(*) from lines where " + condition);
            for (int round = 1; round < 4; round++) {
                int step = round;
                Object[] values = IntStream.range(0, 100)
                        .mapToObj(i -> i % 2 == 0 ? i * step : i % 3)
                        .toArray();
                assertThat(rows(planned.execute(values)))
                        .isEqualTo(rows("select count(*) from lines where coalesce(" + condition + ", false)", values));
            }
        }
    }

    @Test
    void aLongListMayHoldExpressionsAndWiderNumbers() {
        String sql = "select count(*) from lines where tag in (" + "?::numeric / 2, ".repeat(40) + "null)";
        assertThat(rows(sql, IntStream.range(0, 40).boxed().toArray()))
                .isEqualTo(rows("select count(*) from lines where tag < 20"));
    }

    @Test
    void randomArmsFindWhatTestingEachFinds() {
        Random random = new Random(SEED);
        session.execute("set work_mem = '64kB'");
        for (int round = 0; round < 60; round++) {
            int kinds = 1 + random.nextInt(9);
            String condition = or(2 + random.nextInt(60), i -> randomArm(random, kinds));
            String query = "select invoice, line from invoices " + (round % 3 == 0 ? "left " : "")
                    + "join lines on invoice = id " + (round % 2 == 0 ? "where" : "and") + " n = 0 and @ order by 1, 2";
            assertThat(rows(query.replace("@", condition)))
                    .as("seed %d: %s", SEED, condition)
                    .isEqualTo(rows(query.replace("@", "coalesce(" + condition + ", false)")));
        }
    }

    private static String randomArm(Random random, int kinds) {
        int key = random.nextInt(520);
        return switch (random.nextInt(kinds)) {
            case 0 -> "invoice = " + key + " and line = " + key % 5;
            case 1 -> "invoice in (" + key + ", 3, null) and line in (0, 2)";
            case 2 -> "invoice between " + key + " and " + (key + 40);
            case 3 -> key % 2 == 0 ? "null" : "invoice = null and line = 1";
            case 4 -> "invoice = '" + key + "' and (line = 0 or line > 2)";
            case 5 -> "tag = " + key % 97 + " and line <> 1";
            case 6 -> "region = " + key % 5 + " and invoice = " + key;
            case 7 -> "tag is null and line = " + key % 4;
            default -> "line = 1.0 and id = " + key + ".0";
        };
    }
}
