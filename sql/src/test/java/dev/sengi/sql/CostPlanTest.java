package dev.sengi.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Which plan is chosen for tables that have rows, and so statistics. */
class CostPlanTest extends SqlFixture {
    @BeforeEach
    void createTables() {
        session.execute("""
                create table customers (id int primary key, name text, region int, referrer int);
                create table orders (id int primary key, customer int not null, state text, day date, total numeric);
                insert into customers select g, 'c' || g, g % 10, nullif(g % 50, 0) from generate_series(1, 2000) g;
                insert into orders
                select g, 1 + g % 1500, case when g % 500 = 0 then 'open' else 'done' end, date '2020-01-01' + g / 20, g % 97
                from generate_series(1, 12000) g;
                create index by_customer on orders (customer);
                create index by_state on orders (state);
                create view totals as select customer, sum(total) total from orders group by customer""");
    }

    private String plan(String sql, Object... parameters) {
        return String.join("\n", rows("explain (costs off) " + sql, parameters));
    }

    /** The most rows that any step gives. */
    private long mostRows(String sql) {
        Matcher counts = Pattern.compile("rows=(\\d+)").matcher(String.join("\n", rows("explain analyze " + sql)));
        return counts.results()
                .mapToLong(count -> Long.parseLong(count.group(1)))
                .max()
                .orElseThrow();
    }

    @Test
    void estimatesAreNearTheTrueRows() {
        for (String rest : List.of(
                "orders where state = 'open'",
                "orders where state <> 'open' and total < 10",
                "orders where day between '2020-02-01' and date '2020-02-01' + interval '9 days'",
                "orders where total in (1, 2, 3) or day > '2021-08-01'",
                "orders where extract(year from day) = 2021",
                "customers where name like 'c1%'",
                "customers where referrer is null",
                "orders o join customers c on c.id = o.customer where region = 3",
                "customers c where not exists (select from orders where customer = c.id)",
                "totals")) {
            String line = rows("explain analyze select * from " + rest).get(0);
            Matcher counts = Pattern.compile("\\(estimate=(\\d+)\\)  \\(rows=(\\d+) loops=1 time=")
                    .matcher(line);
            assertThat(counts.find()).as(line).isTrue();
            assertThat(Double.parseDouble(counts.group(1)) / Long.parseLong(counts.group(2)))
                    .as(line)
                    .isBetween(0.5, 2.0);
        }
    }

    @Test
    void aJoinStartsWhereFewRowsPassAndHashesTheSmallerSideWhereMany() {
        String join = "select count(*) from orders o join customers c on c.id = o.customer";
        assertThat(plan(join + " where name = 'c7'")).isEqualTo("""
                Aggregate
                  Join
                    Filter: c.name = 'c7'
                      Table scan of customers c
                    Index scan of orders o using by_customer: c.id = o.customer""");
        assertThat(plan(join)).containsPattern("hashing the (first.*\\n.*customers|second.*\\n.*orders)");
        assertThat(mostRows("select * from orders o join customers c on c.id = o.customer order by o.id desc limit 5"))
                .isEqualTo(5);
    }

    @Test
    void onlyAKnownCommonValueGivesUpItsIndex() {
        assertThat(plan("select * from orders where state = 'done'")).doesNotContain("by_state");
        assertThat(plan("select * from orders where state = 'open'")).contains("by_state");
        assertThat(plan("select * from orders where state = ?", "open")).contains("by_state");
        assertThat(plan("select * from orders where state = 'done' limit 1")).contains("by_state");
        assertThat(plan("select * from orders where state = 'done' and customer = 7"))
                .contains("by_customer");
    }

    @Test
    void subqueriesBecomeJoins() {
        Map.of(
                        "exists (select from orders o where o.total = c.id)", "Semi hash join",
                        "id not in (select customer from orders)", "Anti hash join",
                        "region not in (select referrer from customers)", "Null-aware anti hash join",
                        "id = 7 and region in (select customer from orders)", "Semi join",
                        "id in (select customer from orders where state = 'open')", "Distinct orders.customer")
                .forEach((condition, step) -> assertThat(plan("select * from customers c where " + condition))
                        .contains(step)
                        .doesNotContain("Subquery"));
    }

    @Test
    void notInKeepsItsNulls() {
        String count = "select count(*) from customers c where ";
        assertThat(rows(count + "id not in (select referrer from customers)")).containsExactly("0");
        assertThat(rows(count + "referrer not in (select id from customers where id > 40)"))
                .containsExactly("1600");
        assertThat(rows(count + "referrer not in (select id from customers where name = '')"))
                .containsExactly("2000");
        assertThat(rows(count + "0 not in (select referrer from customers d where d.id = c.id)"))
                .containsExactly("1960");
    }

    @Test
    void aCorrelatedAggregateIsGroupedOnceForManyRowsAndLookedUpForFew() {
        String counts = "select sum((select count(*) + 1 from orders where customer = c.id)) from customers c";
        assertThat(rows(counts)).containsExactly("14000");
        assertThat(rows("explain analyze " + counts))
                .anyMatch(line -> line.matches(".*Group by.*rows=1500 loops=1 .*"));
        assertThat(mostRows(counts + " where id < 3")).isEqualTo(16);
    }

    @Test
    void anAggregateThatFailsForAnotherGroupIsNotComputedForIt() {
        assertThat(
                        rows(
                                "select count((select sum(1 / (customer - 9)) from orders where customer = c.id)) from customers c where id > 9"))
                .containsExactly("1491");
    }

    @Test
    void conditionsReachIntoViews() {
        for (String rest : List.of(
                "totals where customer = 7 or customer = 8",
                "customers c join totals t on t.customer = c.id where c.id = 7",
                "customers c left join totals t on t.customer = c.id where c.id = 7",
                "customers c join totals t on t.customer = c.id where c.id between 7 and 8",
                "customers c left join totals t on t.customer = c.id order by c.id limit 2"))
            assertThat(mostRows("select * from " + rest)).as(rest).isLessThanOrEqualTo(16);
    }

    @Test
    void anEqualityInEveryArmOfAnOrJoins() {
        assertThat(mostRows("""
                select * from customers c, orders o
                where (c.id = o.customer and region = 1 and total < 5) or (total > 90 and c.id = o.customer and region = 2)""")).isLessThanOrEqualTo(12000);
    }

    @Test
    void aPlanMadeOnEmptyTablesGivesWayOnceTheyAreFull() {
        session.execute("create table a (x int); create table b (x int); analyze");
        Prepared explain = session.prepare("explain select * from a join b using (x)");
        assertThat(rows(explain.execute())).allMatch(line -> line.endsWith("(estimate=1)"));

        session.execute(
                "begin; insert into a select generate_series(1, 5000); insert into b select generate_series(1, 9000)");
        assertThat(rows(explain.execute()).get(0)).startsWith("Hash join").endsWith("(estimate=5000)");
        session.execute("commit; analyze");
        session.execute("delete from a where x > 100");
        assertThat(rows(explain.execute()).get(0)).endsWith("(estimate=100)");
    }

    @Test
    void manyTablesAreJoinedInAnyShape() {
        for (int tables : List.of(12, 40, 64)) {
            for (IntUnaryOperator partner : List.<IntUnaryOperator>of(i -> 0, i -> i - 1, i -> i / 2)) {
                String joins = IntStream.range(1, tables)
                        .mapToObj(i -> " join customers t%d on t%1$d.id = t%d.%s"
                                .formatted(i, partner.applyAsInt(i), i % 2 == 0 ? "id" : "referrer"))
                        .collect(Collectors.joining());
                String query = "select count(*) from customers t0" + joins + " where t0.id = 7";
                assertThat(mostRows(query)).as(query).isEqualTo(1);
            }
        }
    }

    @Test
    void aSearchThatMayFindFewRowsIsFollowedByLookUps() {
        session.execute("create index on orders (day)");
        String join = "select * from customers c join orders o on c.id = o.customer ";
        assertThat(plan(join + "where day > '2020-03-01'")).contains("Hash join");
        assertThat(plan(join + "where day > now() - interval '1 hour'")).doesNotContain("Table scan");
        session.execute("create index on customers (name); update orders set customer = 7 where id < 600; analyze");
        assertThat(plan(join + "where name = 'c7' and day > ?", LocalDate.EPOCH))
                .contains("by_customer");
        assertThat(plan(join + "where state = ?", "open")).doesNotContain("Table scan");
        assertThat(plan(join + "join unnest(array[1, 2]) wanted on wanted = c.id"))
                .doesNotContain("Table scan");
    }
}
