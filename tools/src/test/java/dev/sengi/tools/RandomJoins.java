package dev.sengi.tools;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes tables of unlike sizes, and queries whose joins and subqueries leave a planner much to choose. */
final class RandomJoins {
    private static final List<String> TABLES = List.of("p", "q", "r", "s");
    /** Keys with many values, so that joins on them stay small. Only {@code id} and {@code n} are never null. */
    private static final List<String> KEYS = List.of("id", "id", "k", "k", "n", "d");

    private final Random random;
    private int aliasCount;
    private int keyRange;

    RandomJoins(long seed) {
        random = new Random(seed);
    }

    /** Statements that make the tables anew. Small ones stay below the size at which they are sampled unasked. */
    String tables(boolean small) {
        keyRange = small ? 30 : 500;
        StringBuilder sql = new StringBuilder("drop table if exists p, q, r, s cascade;");
        for (String table : TABLES) {
            sql.append(
                    "create table %s (id int primary key, k int, n bigint not null, d numeric, g int, t text, pad text);"
                            .formatted(table));
            int rows = table.equals("p")
                    ? keyRange
                    : (int) (keyRange * Double.parseDouble(pick("0", "0.03", "0.3", "1", "1.5")));
            sql.append(insert(table, 0, rows));
            for (String key : List.of("k", "n", "d", "g, k"))
                sql.append(random.nextBoolean() ? "create index on %s (%s);".formatted(table, key) : "");
        }
        return sql
                + "create view grouped as select k id, k, count(*) n, sum(d) d, min(g) g, max(t) t from p group by k;"
                + "create view united as select id, k, n, d, g, t from q union all select id, g, n, d, k % 5, t from r;";
    }

    /** Statements after which the statistics mislead. */
    String changes() {
        return "update %s set k = id %% 40 where g < 3; delete from %s where g = 1;"
                        .formatted(pick(TABLES), pick(TABLES))
                + insert(pick(TABLES), 2 * keyRange, keyRange / 12);
    }

    private String insert(String table, int firstId, int rows) {
        if (rows == 0) return "";
        int oneNullIn = Integer.parseInt(pick("5", "50", "1000000"));
        return IntStream.range(firstId, firstId + rows)
                .mapToObj(id -> "(%d, %s, %d, %s, %s, %s, repeat('x', 280))"
                        .formatted(
                                id,
                                orNull(oneNullIn, "" + random.nextInt(keyRange)),
                                random.nextInt(keyRange),
                                orNull(oneNullIn, random.nextInt(keyRange) + pick("", ".0", ".00", ".5")),
                                orNull(oneNullIn, "" + random.nextInt(1 + random.nextInt(6))),
                                orNull(oneNullIn, "'t" + random.nextInt(20) + "'")))
                .collect(Collectors.joining(", ", "insert into " + table + " values ", ";"));
    }

    private String orNull(int oneIn, String value) {
        return random.nextInt(oneIn) == 0 ? "null" : value;
    }

    /** A query whose rows have one right order. */
    String next() {
        List<String> aliases = new ArrayList<>();
        String from = from(1 + random.nextInt(random.nextInt(4) == 0 ? 9 : 4), aliases, List.of(), 2);
        String first = aliases.get(0);
        String last = aliases.get(aliases.size() - 1);
        String ids = aliases.stream().map(alias -> alias + ".id").collect(Collectors.joining(", "));
        return switch (random.nextInt(5)) {
            case 0 -> "select %s%s order by %s limit 7".formatted(ids, from, ids);
            case 1 -> "select %s.g, count(*), sum(%s.n)%s group by 1 order by 1".formatted(last, first, from);
            case 2 -> "select sum(%s), count(*)%s".formatted(aggregate(aliases), from);
            default -> "select count(*), sum(%s.id), sum(%s.n), count(%2$s.t)%s".formatted(first, last, from);
        };
    }

    /** From {@code from} to the end of {@code where}. Each item is tied to an earlier one, and the first to an outer one. */
    private String from(int items, List<String> aliases, List<String> outer, int depth) {
        StringBuilder sql = new StringBuilder(" from ");
        List<String> where = new ArrayList<>();
        for (int i = 0; i < items; i++) {
            String alias = "t" + aliasCount++;
            String item = pick("p", "p", "q", "r", "s", pick("p", "grouped", "united")) + " " + alias;
            if (i == 0) {
                sql.append(item);
                if (!outer.isEmpty()) where.add(link(alias, outer));
            } else if (random.nextInt(4) == 0) {
                String more = random.nextBoolean() ? "" : " and " + condition(List.of(alias, pick(aliases)), depth - 1);
                sql.append(" left join ")
                        .append(item)
                        .append(" on ")
                        .append(link(alias, aliases))
                        .append(more);
            } else {
                sql.append(" cross join ").append(item);
                where.add(link(alias, aliases));
            }
            aliases.add(alias);
        }
        List<String> visible = Stream.concat(aliases.stream(), outer.stream().filter(each -> random.nextInt(4) == 0))
                .toList();
        for (int left = random.nextInt(3); left > 0; left--) where.add(condition(visible, depth));
        return sql + (where.isEmpty() ? "" : " where " + String.join(" and ", where));
    }

    private String link(String alias, List<String> earlier) {
        String other = pick(earlier);
        String equality = key(List.of(alias)) + " = " + key(List.of(other)) + pick("", "", "", "", " + 1");
        return switch (random.nextInt(10)) {
            case 0 -> "%s and %s.g %s %s.g".formatted(equality, alias, pick("=", "=", "<>", "<="), other);
            case 1 ->
                "((%1$s and %2$s.g = 0 and %3$s.g < 2) or (%2$s.g > 0 and %1$s and %3$s.t like 't1%%'))"
                        .formatted(equality, alias, other);
            default -> equality;
        };
    }

    private String condition(List<String> aliases, int depth) {
        String alias = pick(aliases);
        return switch (random.nextInt(depth > 0 ? 13 : 6)) {
            case 0 -> alias + ".g " + pick("=", "<>", "<", ">=") + " " + random.nextInt(3);
            case 1 -> key(aliases) + " " + pick("=", "<", "<", ">") + " " + random.nextInt(keyRange);
            case 2 -> key(aliases) + pick(" is null", " is not null", " is not null");
            case 3 -> "(%1$s.t in ('t1', 't2', 't3') or %1$s.g = 0)".formatted(alias);
            case 4 -> key(aliases) + " <= " + key(aliases);
            case 5 -> "coalesce(" + alias + ".g, 0) < 3";
            case 6, 7 ->
                pick("", "not ") + "exists (select *" + inner(new ArrayList<>(), aliases, depth)
                        + pick("", "", " limit 1") + ")";
            case 8, 9, 10 -> in(aliases, depth);
            case 11 -> "(" + condition(aliases, depth) + " or " + alias + ".g = 1)";
            default -> alias + ".n " + pick("<", ">=", "=") + " " + aggregate(aliases);
        };
    }

    private String in(List<String> aliases, int depth) {
        List<String> own = new ArrayList<>();
        String from = inner(own, random.nextInt(3) == 0 ? aliases : List.of(), depth);
        String operator = pick(" in ", " not in ");
        return switch (random.nextInt(5)) {
            case 0 ->
                "(%s, %s.g)%s(select %s, %s.g%s)"
                        .formatted(key(aliases), pick(aliases), operator, key(own), pick(own), from);
            case 1 ->
                "%s%s(select %s%s group by 1 having count(*) > 1)".formatted(key(aliases), operator, key(own), from);
            default -> "%s%s(select %s%s%s)".formatted(key(aliases), operator, pick("", "distinct "), key(own), from);
        };
    }

    private String aggregate(List<String> outer) {
        List<String> own = new ArrayList<>();
        String from = inner(own, outer, 1);
        return "(select %s%s)"
                .formatted(
                        pick("count(*)", "max(#.n)", "round(sum(#.n * 0.5))", "count(distinct #.g) + 1")
                                .replace("#", pick(own)),
                        from);
    }

    private String inner(List<String> aliases, List<String> outer, int depth) {
        return from(1 + random.nextInt(3) / 2, aliases, outer, depth - 1);
    }

    private String key(List<String> aliases) {
        return pick(aliases) + "." + pick(KEYS);
    }

    private String pick(String... choices) {
        return pick(List.of(choices));
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
