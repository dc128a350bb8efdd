package dev.sengi.tools;

import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes tables, and nested queries over them of every kind of join, set operation, subquery and frame. */
final class RandomQueries {
    private static final List<String> TABLES = List.of("x", "y", "z");
    private static final List<String> EDGES =
            List.of("unbounded preceding", "%d preceding", "current row", "%d following", "unbounded following");

    /** An item of {@code from}, and the names that it brings into view. Each has the integer columns a and b. */
    private record Item(String sql, List<String> aliases) {}

    private final Random random;
    private int aliasCount;
    private boolean withIsKnown;

    RandomQueries(long seed) {
        random = new Random(seed);
    }

    /** Statements that make the tables anew. */
    String tables() {
        StringBuilder sql = new StringBuilder("drop table if exists x, y, z, wide;");
        for (String table : TABLES) {
            sql.append("create table %1$s (a int, b int); insert into %1$s values ".formatted(table))
                    .append(rows(1 + random.nextInt(6), i -> value(5) + ", " + value(5)));
        }
        return sql
                + "create index on x (a %s, b %s); create index on y (b);"
                        .formatted(pick("asc", "desc"), pick("asc", "desc"))
                + "create table wide (id int, p int, k int, n numeric); insert into wide values "
                + rows(45, i -> i + ", " + value(2) + ", " + value(14) + ", " + pick(value(9), "1.50"));
    }

    private static String rows(int count, IntFunction<String> row) {
        return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("), (", "(", ");"));
    }

    /** A query whose rows have one right order. */
    String next() {
        if (random.nextInt(3) == 0) return overFrames();
        withIsKnown = false;
        String with = "with w (a, b) as %s (%s) "
                .formatted(pick("", "materialized", "not materialized"), query(1, List.of()));
        withIsKnown = true;
        return with + "select * from (" + query(3, List.of()) + ") s order by 1, 2";
    }

    private String overFrames() {
        String unit = pick("rows", "range", "groups");
        boolean rows = unit.equals("rows");
        int start = random.nextInt(EDGES.size() - 1);
        int end = random.nextInt(Math.max(start, 1), EDGES.size());
        String order = "k " + pick("", "desc", "nulls first", "desc nulls last") + (rows ? ", id" : "");
        String exclusion = pick("no others", "no others", "current row", "group", "ties");
        return "select id, sum(n) over o, avg(id) over o, min(id) filter (where id % 3 > 0) over o, count(n) over o, sum(id::float8) over o, "
                + (rows
                        ? "first_value(id) over o, last_value(id) over o, nth_value(id, 3) over o"
                        : "cume_dist() over o")
                + " from wide window o as (%s order by %s %s between %s and %s exclude %s) order by id"
                        .formatted(pick("", "partition by p"), order, unit, edge(start), edge(end), exclusion);
    }

    private String edge(int index) {
        return EDGES.get(index).replace("%d", pick("0", "1", "3", "12"));
    }

    private String query(int depth, List<String> outer) {
        if (depth > 0 && random.nextInt(5) == 0) {
            return "(%s) %s %s (%s)"
                    .formatted(
                            query(depth - 1, outer),
                            pick("union", "intersect", "except"),
                            pick("", "all"),
                            query(depth - 1, outer));
        }
        Item item = item(depth, outer);
        List<String> all = both(item.aliases, outer);
        String from = " from " + item.sql + (random.nextInt(depth > 0 ? 2 : 4) == 0 ? " where " + condition(all) : "");
        String key = column(item.aliases);
        String outputs = output(item.aliases, all) + ", " + output(item.aliases, all);
        return switch (random.nextInt(9)) {
            case 0 -> "select distinct " + outputs + from;
            case 1 -> "select " + key + ", count(*)::int" + from + " group by 1" + pick("", " having " + key + " > 1");
            case 2 -> "select distinct on (1) " + key + ", " + column(all) + from + " order by 1, 2";
            case 3 ->
                "select %s, (rank() over (partition by %s order by %s))::int%s"
                        .formatted(key, column(item.aliases), column(all), from);
            case 4 -> "select " + outputs + from + " order by 1, 2 limit 3";
            default -> "select " + outputs + from;
        };
    }

    private String output(List<String> own, List<String> all) {
        return pick(
                column(own), column(own), column(all), column(all) + " + 1", "2", "coalesce(" + column(own) + ", 0)");
    }

    private Item item(int depth, List<String> outer) {
        String alias = "t" + aliasCount++;
        int kind = depth == 0 ? 9 : random.nextInt(10);
        if (kind < 4) return join(depth - 1, outer);
        if (kind < 7) return new Item("lateral (" + query(depth - 1, outer) + ") " + alias + " (a, b)", List.of(alias));
        return new Item((withIsKnown && random.nextInt(4) == 0 ? "w" : pick(TABLES)) + " " + alias, List.of(alias));
    }

    private Item join(int depth, List<String> outer) {
        String type = pick("inner", "left", "right", "full");
        Item left = item(depth, outer);
        Item right = item(depth, type.equals("inner") || type.equals("left") ? both(outer, left.aliases) : outer);
        List<String> aliases = both(left.aliases, right.aliases);
        String on = column(left.aliases) + " = " + column(right.aliases);
        // PostgreSQL refuses a full join once it has simplified its equality away.
        if (!type.equals("full") && random.nextInt(3) == 0) on += " and " + condition(aliases);
        return new Item("(%s %s join %s on %s)".formatted(left.sql, type, right.sql, on), aliases);
    }

    private String condition(List<String> aliases) {
        String row = "(%1$s.a, %1$s.b) ".formatted(pick(aliases));
        String operator = pick("<", "<=", ">", ">=", "=", "<>");
        return switch (random.nextInt(8)) {
            case 0 -> column(aliases) + " = " + column(aliases);
            case 1 -> column(aliases) + " " + operator + " " + random.nextInt(5);
            case 2 -> column(aliases) + pick(" is null", " is not null");
            case 3 -> row + operator + " (" + value(5) + ", " + pick(value(5), column(aliases)) + ")";
            case 4 -> "coalesce(" + column(aliases) + ", 1) = 1";
            case 5 -> row + pick("in", "not in", "> any", "<= all") + " (" + query(0, List.of()) + ")";
            case 6 -> row + operator + " (select min(a), max(b) from " + pick(TABLES) + ")";
            default -> "exists (" + query(0, aliases) + ")";
        };
    }

    private String column(List<String> aliases) {
        return pick(aliases) + pick(".a", ".b");
    }

    private String value(int bound) {
        return random.nextInt(6) == 0 ? "null" : Integer.toString(random.nextInt(bound));
    }

    private static List<String> both(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    private String pick(String... choices) {
        return pick(List.of(choices));
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
