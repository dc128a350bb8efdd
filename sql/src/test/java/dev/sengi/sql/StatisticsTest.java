package dev.sengi.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.engine.Engine;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What {@code analyze} finds, when it runs by itself, and what becomes of its file. */
class StatisticsTest {
    private static final String FILE = "statistics";
    private static final String ROWS = "select reltuples from pg_class where relname = 't'";
    private static final String TABLE = """
            create table t (id int, batch int, kind text, rare int, doc json, body text);
            insert into t
            select g, g / 5, case when g % 2 = 0 then 'even' else 'k' || g % 999 end, case when g % 4 = 0 then g % 12 end, '{}', repeat('x', 300)
            from generate_series(1, 20000) g""";

    @TempDir
    Path directory;

    private interface Work {
        void run(SqlSession session) throws Exception;
    }

    private void open(boolean readOnly, boolean background, Work work) throws Exception {
        try (Store store = Engine.open(
                        directory, new StoreOptions(true, readOnly, 8 << 20, 1 << 20, 16 << 20, true, background));
                SqlSession session = new SqlSession(store)) {
            work.run(session);
        }
    }

    private static List<String> rows(SqlSession session, String sql) {
        return SqlFixture.rows(session.prepare(sql).execute());
    }

    private static double number(SqlSession session, String sql) {
        return Double.parseDouble(rows(session, sql).get(0));
    }

    @Test
    void aSampleOfPagesIsNotMisledByEqualValuesSideBySide() throws Exception {
        open(false, false, session -> {
            session.execute(TABLE);
            assertThat(rows(session, ROWS)).containsExactly("-1");
            session.execute("analyze t");

            assertThat(number(session, ROWS)).isBetween(19_000.0, 21_000.0);
            assertThat(number(session, "select n_distinct from pg_stats where attname = 'id'"))
                    .isBetween(-1.0, -0.99);
            assertThat(number(session, "select n_distinct from pg_stats where attname = 'batch'"))
                    .isBetween(-0.25, -0.15);
            assertThat(number(session, "select histogram_bounds[51] from pg_stats where attname = 'id'"))
                    .isBetween(9500.0, 10_500.0);
            assertThat(rows(session, """
                    select attname, round(null_frac::numeric, 1), most_common_vals[1], round(most_common_freqs[1]::numeric, 1)
                    from pg_stats where attname in ('kind', 'doc') order by 1""")).containsExactly("doc 0.0 null null", "kind 0.0 even 0.5");
            assertThat(number(session, "select null_frac from pg_stats where attname = 'rare'"))
                    .isBetween(0.73, 0.77);
        });
    }

    @Test
    void theyOutlastAClosingAndFollowTheTablesDefinition() throws Exception {
        String all = "select * from pg_stats order by attname";
        List<String> before = new ArrayList<>();
        open(false, false, session -> {
            session.execute(
                    TABLE
                            + "; create type mood as enum ('sad', 'glad'); create table m (a mood, b timestamptz, c bytea, d int[])");
            session.execute("insert into m select 'sad', now(), 'ab', '{1,null}' from generate_series(1, 3)");
            session.execute("vacuum analyze");
            before.addAll(rows(session, all));
        });
        open(false, false, session -> {
            assertThat(rows(session, all)).hasSize(10).isEqualTo(before);
            session.execute(
                    "alter table t drop id; alter table t rename kind to sort; alter type mood rename value 'sad' to 'low'");
            assertThat(rows(session, "select most_common_vals[1] from pg_stats where attname = 'sort'"))
                    .containsExactly("even");
            assertThat(rows(session, "select count(*) from m join t on a = 'low' and batch = 0"))
                    .containsExactly("12");
            session.execute("truncate t");
            assertThat(rows(session, ROWS)).containsExactly("-1");
            session.execute("drop table t, m");
        });
        assertThat(directory.resolve(FILE)).doesNotExist();
    }

    @Test
    void aDamagedFileMeansNoStatistics() throws Exception {
        open(false, false, session -> session.execute(TABLE));
        open(false, false, session -> session.execute("analyze"));
        byte[] sound = Files.readAllBytes(directory.resolve(FILE));
        byte[] flipped = sound.clone();
        flipped[sound.length / 2] ^= 1;
        for (byte[] damaged : List.of(flipped, Arrays.copyOf(sound, 100), new byte[2], new byte[0])) {
            Files.write(directory.resolve(FILE), damaged);
            open(false, false, session -> {
                assertThat(rows(session, ROWS)).containsExactly("-1");
                assertThat(rows(session, "select count(*) from t a join t b on a.id = b.batch"))
                        .containsExactly("19996");
            });
            assertThat(directory.resolve(FILE)).hasBinaryContent(sound);
        }
    }

    @Test
    void aReadOnlyOpeningSamplesWithoutWriting() throws Exception {
        open(false, false, session -> session.execute(TABLE));
        open(true, false, session -> {
            session.execute("analyze");
            assertThat(number(session, ROWS)).isPositive();
        });
        assertThat(directory.resolve(FILE)).doesNotExist();
    }

    @Test
    @Timeout(120)
    void updatesAreNoticedWithoutBeingAsked() throws Exception {
        open(false, false, session -> session.execute(TABLE));
        open(false, false, session -> session.execute("analyze"));
        open(false, false, session -> session.execute("update t set rare = 1 where id % 4 = 1"));
        open(false, true, session -> {
            while (number(session, "select null_frac from pg_stats where attname = 'rare'") > 0.6) Thread.sleep(100);
            assertThat(rows(session, "select most_common_vals[1] from pg_stats where attname = 'rare'"))
                    .containsExactly("1");
        });
    }

    @Test
    void everyTypeIsSampledAndReadBack() throws Exception {
        List<String> values = List.of(
                "g % 2 = 0",
                "g::int2",
                "g::int8",
                "g::real",
                "'NaN'::float8",
                "(g / 3.0)",
                "'Infinity'::numeric",
                "g::varchar(9)",
                "g::char(4)",
                "('X' || g)::citext",
                "g::text::bytea",
                "md5(g::text)::uuid",
                "('10.0.0.' || g)::inet",
                "date '2020-01-01' + g",
                "'infinity'::date",
                "time '10:00' + g * interval '1s'",
                "to_timestamp(g)",
                "to_timestamp(g)::timestamp",
                "g * interval '1 mon'",
                "to_json(g)",
                "jsonb_build_object('a', g)",
                "array[g, null]",
                "array[to_json(g)]",
                "repeat(md5(g::text), 9000)");
        String columns = IntStream.range(0, values.size())
                .mapToObj(i -> values.get(i) + " as c" + i)
                .collect(Collectors.joining(", "));
        String all = "select * from pg_stats order by attname";
        List<String> before = new ArrayList<>();
        open(false, false, session -> {
            session.execute("create table t as select " + columns
                    + " from generate_series(1, 20) g, generate_series(1, 2) n where n = 1 or g < 5; analyze");
            before.addAll(rows(session, all));
        });
        open(
                false,
                false,
                session -> assertThat(rows(session, all)).hasSameSizeAs(values).isEqualTo(before));
    }

    @Test
    void onlyAStatementThatReadsMuchStopsToSample() throws Exception {
        open(false, false, session -> {
            session.execute(TABLE + "; alter table t add primary key (id)");
            assertThat(rows(session, "select b.id from t a join t b on b.id = a.batch where a.id = 50"))
                    .containsExactly("10");
            assertThat(rows(session, ROWS)).containsExactly("-1");

            assertThat(rows(session, "select count(*) from t a join t b on b.id = a.batch"))
                    .containsExactly("19996");
            assertThat(number(session, ROWS)).isPositive();
        });
    }
}
