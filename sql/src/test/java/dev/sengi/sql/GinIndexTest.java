package dev.sengi.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A GIN index changes no answer: a table that has some is held against a twin that has none. */
class GinIndexTest extends SqlFixture {
    private static final long SEED = Long.getLong("sengi.seed", 15);

    private final SplittableRandom random = new SplittableRandom(SEED);

    private void run(String sql) {
        session.execute(sql).close();
    }

    private void onBoth(String sql) {
        run(sql.replace("TABLE", "indexed"));
        run(sql.replace("TABLE", "plain"));
    }

    private String word() {
        int number = random.nextInt(1 + random.nextInt(30));
        return (number % 7 == 6 ? "long".repeat(900) : "w") + number;
    }

    private String some(int most, Supplier<String> item) {
        return Stream.generate(item).limit(random.nextInt(most + 1)).collect(Collectors.joining(","));
    }

    private String array(int most) {
        return "'{" + some(most, () -> random.nextInt(20) == 0 ? "null" : word()) + "}'";
    }

    private String document(int depth, int most) {
        return switch (random.nextInt(depth == 0 ? 3 : 8)) {
            case 0 -> '"' + word() + '"';
            case 1 -> random.nextInt(3) + (random.nextBoolean() ? "" : ".00");
            case 2 -> List.of("null", "true", "false").get(random.nextInt(3));
            case 3, 4 -> "[" + some(most, () -> document(depth - 1, most)) + "]";
            default -> "{" + some(most, () -> '"' + word() + "\":" + document(depth - 1, most)) + "}";
        };
    }

    private String condition() {
        return switch (random.nextInt(9)) {
            case 0 -> "tags @> " + array(2);
            case 1 -> "tags && " + array(3);
            case 2 -> array(2) + " <@ tags";
            case 3 -> "doc ?? '" + word() + "'";
            case 4 -> "doc ??| " + array(3);
            case 5 -> "doc ??& " + array(2);
            case 6 -> "doc @> '" + document(2, 1) + "'";
            case 7 -> "paths @> '" + document(2, 1) + "'";
            default -> "id > 300 and doc -> 'w0' @> '" + document(1, 1) + "'";
        };
    }

    private void insertRows(int from, int count) {
        onBoth("insert into TABLE (id, tags, doc) values "
                + IntStream.range(from, from + count)
                        .mapToObj(
                                id -> "(%d, %s, '%s')".formatted(id, id % 50 == 0 ? "null" : array(6), document(2, 4)))
                        .collect(Collectors.joining(",")));
    }

    @Test
    void randomConditionsFindTheRowsThatAScanFinds() {
        onBoth("create table TABLE (id int, tags text[], doc jsonb, paths jsonb generated always as (doc) stored)");
        insertRows(0, 600);
        run("create index on indexed using gin (tags, doc); create index on indexed using gin (paths jsonb_path_ops)");
        run("create index concurrently on indexed using gin ((doc -> 'w0')) where id > 100");
        int served = 0;
        for (int round = 0; round < 300; round++) {
            String where = " where " + condition()
                    + (random.nextBoolean() ? "" : (random.nextBoolean() ? " and " : " or ") + condition());
            assertThat(rows("select id from indexed" + where + " order by id"))
                    .as("seed %d:%s", SEED, where)
                    .isEqualTo(rows("select id from plain" + where + " order by id"));
            if (rows("explain select id from indexed" + where).toString().contains("Index scan")) served++;
            if (round % 30 != 0) continue;
            onBoth("update TABLE set tags = " + array(6) + ", doc = '" + document(2, 4) + "' where id % 9 = 0 and "
                    + condition());
            onBoth("delete from TABLE where id % 11 = 0 and " + condition());
            run("vacuum");
            insertRows(1000 + round * 2, 40);
        }
        assertThat(served).isGreaterThan(280);
    }

    @Test
    void onlyTheListedRowsAreRead() {
        run("create table t (id int, tags int[]); create index on t using gin (tags); create sequence tested");
        run("insert into t select i, array[0, 1 + i % 1000] from generate_series(1, 5000) i");
        assertThat(rows("select count(*) from t where nextval('tested') > 0 and tags @> array[0, ?::int]", 7))
                .containsExactly("5");
        assertThat(rows("select currval('tested')")).containsExactly("5");
    }
}
