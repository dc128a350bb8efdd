package dev.sengi.tools;

import java.util.List;
import java.util.Random;

/**
 * Makes tables that are large enough for batches, helpers and spilling, and queries that filter, compute, join, group
 * and sort them. The values include nulls, sums and products beyond a long, numerics of mixed scales, and long text.
 */
final class RandomReports {
    private final Random random;
    private final boolean mayFail;

    /** @param mayFail whether expressions may overflow or divide by zero, for some row */
    RandomReports(long seed, boolean mayFail) {
        random = new Random(seed);
        this.mayFail = mayFail;
    }

    /** Statements that make the tables anew. */
    String tables() {
        return table("f", 5000) + table("d", 1500) + "analyze;";
    }

    private String table(String name, int rows) {
        int odd = random.nextInt(rows);
        List<String> values = List.of(
                "g",
                orNull(draw(7)),
                orNull(draw(2000) + " - 50"),
                orNull(
                        "case when g %% 97 = 0 then %s - 9223372036854775807 when g %% 5 = 0 then 9223372036854775807 - %s else %s end"
                                .formatted(draw(3), draw(9), draw(3000))),
                orNull("(" + draw(8000) + " - 400) / 4.0"),
                orNull(
                        "case when g between %1$d and %1$d + 40 then (array['NaN', '0.125', '1e30', '-7.0001'])[1 + g %% 4]::numeric else %2$s end"
                                .formatted(odd, draw(900))),
                orNull("(" + draw(400) + " - 30) / 4.0"),
                orNull(
                        "repeat((array['', 'a', 'ab', 'é', 'b ', 'abcdefg', 'abcdefgh'])[1 + %s], case when g %% 50 = 0 then 30 else 1 + %s end)"
                                .formatted(draw(7), draw(2))),
                orNull("(array['', 'a', 'ab', 'b', 'éa'])[1 + " + draw(5) + "]"),
                orNull("'ab' || " + draw(1200)),
                orNull("case when g = %d then 'infinity' else date '2020-01-01' + %s end".formatted(odd, draw(90))),
                orNull("timestamp '2020-01-01' + " + draw(300) + " * interval '8 hours'"),
                orNull("time '00:00' + " + draw(24) + " * interval '1 hour'"),
                orNull(draw(2) + " = 0"),
                "repeat('x', 150)");
        return ("drop table if exists %1$s; create table %1$s (id int, s smallint, i int, k bigint, n numeric(12, 2), m numeric, x float8,"
                        + " t text, c char(4), v varchar(12), day date, at timestamp, clock time, b boolean, pad text);"
                        + "insert into %1$s select %2$s from generate_series(1, %3$d) g;"
                        + "delete from %1$s where id %% 41 = 0; alter table %1$s drop pad; alter table %1$s add added int default 3;"
                        + "update %1$s set added = s where id %% 29 = 0;")
                .formatted(name, String.join(", ", values), rows);
    }

    /** A number below the bound that depends on the row. */
    private String draw(int bound) {
        return "(g::bigint * (g + %d) %% 1000003 %% %d)::int".formatted(1000 + random.nextInt(900_000), bound);
    }

    private String orNull(String value) {
        return random.nextInt(4) == 0 ? value : "case when " + draw(12) + " > 0 then " + value + " end";
    }

    /** A query whose rows have one right order. */
    String next() {
        return switch (random.nextInt(9)) {
            case 0 -> "select id, %s, %s from f%s order by id".formatted(value("f"), value("f"), where("f"));
            case 1 ->
                "select %s, %s, %s from f%s".formatted(aggregate("f"), aggregate("f"), aggregate("f"), where("f"));
            case 2 ->
                "select %s, %s, %s, %s from f%s group by 1, 2%s order by 1, 2"
                        .formatted(
                                key("f"),
                                key("f"),
                                aggregate("f"),
                                aggregate("f"),
                                where("f"),
                                pick("", " having count(*) > 1"));
            case 3 ->
                "select id, %s from f%s order by %s%s, id%s"
                        .formatted(
                                value("f"),
                                where("f"),
                                key("f"),
                                pick("", " desc", " nulls first", " desc nulls last"),
                                pick("", " limit 7", " limit 300 offset 20"));
            case 4 -> "select distinct %s, %s from f%s order by 1, 2".formatted(key("f"), key("f"), where("f"));
            case 5 ->
                "select %s, count(*), %s, %s from %s group by 1 order by 1"
                        .formatted(key(pick("f", "d")), aggregate("f"), aggregate("d"), join());
            case 6 ->
                "select f.id, d.id, %s, %s from %s order by 1, 2 limit 2000".formatted(value("f"), value("d"), join());
            case 7 -> pick(semiJoin("f", "d"), semiJoin("d", "f"));
            default ->
                "select total, count(*) from (select %s, count(*) total, %s from f group by 1) g group by 1 order by 1"
                        .formatted(key("f"), aggregate("f"));
        };
    }

    /** A query without a sort, whose rows come in the table's order up to the first that fails. */
    String streaming() {
        return "select id, %s, %s from f%s%s"
                .formatted(value("f"), value("f"), where("f"), pick("", "", " limit 3", " limit 900"));
    }

    private String join() {
        return pick("f join d", "f left join d", "d left join f", "f full join d") + " on " + equality() + residual()
                + where(pick("f", "d"));
    }

    private String equality() {
        return pick(
                "f.i = d.i",
                "f.i = d.id",
                "f.id = d.k",
                "f.n = d.m",
                "f.m = d.i",
                "f.v = d.v",
                "f.x = d.x and f.c = d.c",
                "f.day = d.at and f.t = d.t",
                "f.id + 1 = d.id and f.b = d.b",
                "f.k = d.k and f.i = d.i + 1");
    }

    private String residual() {
        return pick(
                "",
                "",
                " and f.s <> d.s",
                " and (f.n > d.n or " + condition("d", 0) + ")",
                " and " + condition(pick("f", "d"), 1));
    }

    private String semiJoin(String outer, String inner) {
        String column = pick("i", "id", "v", "n");
        String test = pick(
                pick("", "not ") + "exists (select from %s where %s%s)".formatted(inner, equality(), residual()),
                "%1$s.%2$s %3$s (select %2$s from %4$s%5$s)"
                        .formatted(
                                outer,
                                column,
                                pick("in", "not in"),
                                inner,
                                pick(where(inner), " where " + column + " is not null")));
        return "select id, %s from %s where %s order by id".formatted(value(outer), outer, test);
    }

    private String where(String table) {
        return pick(
                "", " where " + condition(table, 2), " where " + condition(table, 1) + " and " + condition(table, 0));
    }

    private String condition(String table, int depth) {
        String compared = pick(" = ", " <> ", " < ", " <= ", " > ", " >= ");
        return switch (random.nextInt(depth > 0 ? 12 : 9)) {
            case 0, 1 -> number(table, depth) + compared + number(table, 0);
            case 2 -> text(table) + compared + pick(text(table), "'ab'", "'b '", "'é'");
            case 3 ->
                table
                        + pick(".day", ".at", ".at::timestamptz")
                        + compared
                        + pick(
                                "date '2020-02-01'",
                                "timestamp '2020-02-01 08:00'",
                                table + ".at",
                                "timestamptz '2020-02-01 08:00+03'");
            case 4 -> key(table) + pick(" is null", " is not null");
            case 5 ->
                text(table)
                        + pick(" like ", " not like ")
                        + pick("'a%'", "'%b'", "'%b%1%'", "'_b%'", "'ab'", "'a%b%b'");
            case 6 ->
                pick(
                        table + ".s in (1, 3, null)",
                        table + ".c not in ('a', 'ab')",
                        table + ".n between 10 and 900.5",
                        table + ".i not between 5 and 700");
            case 7 -> table + pick(".b", ".x > 20.25", ".x <= " + table + ".i", ".clock < '09:00'");
            case 8 -> table + ".i" + compared + "(select avg(s) * 100 from d)";
            case 9 -> "not (" + condition(table, depth - 1) + ")";
            default -> "(" + condition(table, depth - 1) + pick(" and ", " or ") + condition(table, depth - 1) + ")";
        };
    }

    private String number(String table, int depth) {
        if (depth == 0)
            return pick(
                    table + pick(".s", ".i", ".n", ".m", ".added", ".k::numeric"),
                    table + pick(".i", ".n"),
                    pick("2", "300", "17.5"));
        String left = number(table, depth - 1);
        String right = number(table, depth - 1);
        if (mayFail && random.nextInt(3) == 0)
            return pick(
                            "(%1$s.id / (%1$s.i - 77))",
                            "(%1$s.i * %1$s.id * 400)",
                            "(%1$s.k + %1$s.s)",
                            "(%1$s.n / %1$s.i)",
                            "(%1$s.v || '0')::int",
                            "(%1$s.id * 9)::smallint")
                    .formatted(table);
        return switch (random.nextInt(6)) {
            case 0 -> "case when %s then %s else %s end".formatted(condition(table, 0), left, right);
            case 1 -> "coalesce(%s, %s)".formatted(left, right);
            case 2 -> "(%s * %s::numeric)".formatted(left, right);
            case 3 ->
                pick(
                                "(%1$s.i / 7)",
                                "(%1$s.k %% 10)",
                                "(%1$s.s * %1$s.i)",
                                "case %1$s.s when 0 then 0 else %1$s.id / %1$s.s end",
                                "length(%1$s.t)")
                        .formatted(table);
            default -> "(" + left + pick(" + ", " - ") + right + ")";
        };
    }

    private String text(String table) {
        return table + pick(".t", ".c", ".v");
    }

    /** Of equal values it has only one spelling, so it does not matter which row stands for a group. */
    private String key(String table) {
        return pick(
                table
                        + pick(
                                ".s", ".i", ".k", ".n", ".m", ".x", ".t", ".c", ".v", ".day", ".at", ".clock", ".b",
                                ".added", ".id"),
                table
                        + pick(
                                ".s", ".i", ".k", ".n", ".m", ".x", ".t", ".c", ".v", ".day", ".at", ".clock", ".b",
                                ".added", ".id"),
                pick(
                                "extract(month from %s.at)",
                                "substr(%s.v, 1, 4)", "(%s.id / 3)", "(%s.n * 1e17)", "coalesce(%s.t, 'none')")
                        .formatted(table));
    }

    private String value(String table) {
        return pick(
                key(table), number(table, 2), "(" + condition(table, 1) + ")", "(" + table + ".x + " + table + ".s)");
    }

    private String aggregate(String table) {
        String call = switch (random.nextInt(7)) {
            case 0 -> pick("count(*)", "count(" + key(table) + ")");
            case 1, 2 -> pick("sum(", "avg(") + pick(number(table, 1), table + ".k", table + ".x") + ")";
            case 3 ->
                pick("min(", "max(") + table + pick(".i", ".k", ".n", ".m", ".t", ".c", ".day", ".x", ".clock") + ")";
            case 4 -> "count(distinct " + key(table) + ")";
            case 5 -> "sum(distinct " + table + pick(".n", ".k") + ")";
            default -> "bool_or(" + condition(table, 0) + ")";
        };
        return call + (random.nextInt(5) == 0 ? " filter (where " + condition(table, 0) + ")" : "");
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
