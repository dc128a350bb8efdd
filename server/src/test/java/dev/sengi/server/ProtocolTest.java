package dev.sengi.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The messages of a client that has been let in, and their answers. */
class ProtocolTest {
    @AutoClose
    private final TestServer served = new TestServer();

    @AutoClose
    private final RawClient client = served.client();

    @BeforeEach
    void createTable() {
        client.query(
                "create table t (id int primary key, name varchar(5)); insert into t values (1, 'a'), (2, 'b'), (3, 'c')");
    }

    private void assertRowCount(int expected) {
        assertThat(client.query("select count(*) from t")).contains("D " + expected);
    }

    @Test
    void aSimpleQueryAnswersEachStatementAndIsOneTransaction() {
        assertThat(client.query(
                        "insert into t values (4); select id, name from t where id = 4; select 1 / (id - 1) from t"))
                .containsExactly("C INSERT 0 1", "T id:23|name:1043", "D 4|null", "C SELECT 1", "E ERROR 22012", "Z I");
        assertRowCount(3);
        assertThat(client.query("insert into t values (4); commit; selec")).containsExactly("E ERROR 42601", "Z I");
        assertRowCount(3);
        assertThat(client.query(" -- nothing")).containsExactly("I", "Z I");
        assertThat(client.query("lock t; select pg_sleep(0)"))
                .containsExactly("C LOCK TABLE", "T pg_sleep:2278", "D", "C SELECT 1", "Z I");
        assertThat(client.query("vacuum; select 1")).containsExactly("E ERROR 25001", "Z I");
        assertThat(client.query("select $1")).containsExactly("E ERROR 42P02", "Z I");
    }

    @Test
    void aCommitThatFailsTakesThePlaceOfTheTag() {
        client.query("create table d (id int unique deferrable initially deferred)");
        assertThat(client.query("insert into d values (1), (1)")).containsExactly("E ERROR 23505", "Z I");
        assertThat(client.run("insert into d values (1), (1)").sync())
                .containsExactly("1", "2", "C INSERT 0 2", "E ERROR 23505", "Z I");
    }

    @Test
    void aPipelineSkipsToSyncAfterAnErrorAndKeepsNothing() {
        client.run("insert into t values ($1)", "4")
                .run("insert into t values ($1)", "1")
                .run("insert into t values (5)")
                .send('Q', "select 1");
        assertThat(client.sync()).containsExactly("1", "2", "C INSERT 0 1", "1", "2", "E ERROR 23505", "Z I");
        assertRowCount(3);
        client.run("insert into t values ($1)", "4").run("insert into t values ($1)", "four");
        assertThat(client.sync()).containsExactly("1", "2", "C INSERT 0 1", "1", "E ERROR 22P02", "Z I");
        assertRowCount(3);
        assertThat(client.run("begin").run("select nothing").sync()).endsWith("E ERROR 42703", "Z E");
        assertThat(client.run("select 1").sync()).containsExactly("E ERROR 25P02", "Z E");
        assertThat(client.run("commit").sync()).containsExactly("1", "2", "C ROLLBACK", "Z I");
    }

    @Test
    void aPipelineFailsWithAPortalThatItLeftHalfRead() {
        client.run("insert into t values (4)")
                .parse("s", "select 1 / (5000 - n) from generate_series(1, 5000) n")
                .bind("p", "s")
                .execute("p", 1);
        assertThat(client.run("insert into t values (5)").sync()).endsWith("s", "E ERROR 22012", "Z I");
        assertRowCount(3);
    }

    @Test
    void describesTheTypesThatItInfers() {
        client.parse("s", "select name, $3 from t where id = $1 and $2 > now() limit $4", 20)
                .send('D', 'S', "s");
        assertThat(client.sync()).containsExactly("1", "t 20|1184|25|20", "T name:1043|?column?:25", "Z I");
        assertThat(client.parse("", "delete from t where id = $1 or id = $1")
                        .send('D', 'S', "")
                        .sync())
                .containsExactly("1", "t 23", "n", "Z I");
        assertThat(client.parse("s", "select 1").sync()).containsExactly("E ERROR 42P05", "Z I");
        assertThat(client.parse("", "select 1; select 2").sync()).containsExactly("E ERROR 42601", "Z I");
        assertThat(client.bind("", "s", "1").sync()).containsExactly("E ERROR 08P01", "Z I");
        assertThat(client.send('C', 'S', "s").bind("", "s").sync()).containsExactly("3", "E ERROR 26000", "Z I");
        assertThat(client.run("").sync()).containsExactly("1", "2", "I", "Z I");
        assertThat(client.run("select $1::regclass, '{\"a\":1}'::jsonb ? $2", "t", "a")
                        .sync())
                .contains("D t|t");
    }

    @Test
    void aStatementFollowsItsTablesButKeepsItsColumns() {
        client.query("create type mood as enum ('sad')");
        client.parse("all", "select * from t")
                .parse("mood", "select $1::mood")
                .run("select * from t where id = $1", "1")
                .sync();
        client.query("alter table t add more int; alter type mood add value 'glad'");
        assertThat(client.bind("", "mood", "glad").execute("", 0).sync()).contains("D glad");
        assertThat(client.bind("", "all").execute("", 0).sync()).containsExactly("2", "E ERROR 0A000", "Z I");
        assertThat(client.run("select * from t where id = $1", "1").sync()).contains("D 1|a|null");
    }

    @Test
    void portalsGiveTheirRowsInTurnsAndEndWithTheTransaction() {
        client.run("begin")
                .parse("s", "select id from t where id > $1 order by id")
                .bind("p", "s", "0")
                .bind("q", "s", "1")
                .sync();
        assertThat(client.execute("p", 2).execute("q", 1).sync()).containsExactly("D 1", "D 2", "s", "D 2", "s", "Z T");
        assertThat(client.execute("p", 2).execute("q", 0).execute("q", 0).sync())
                .containsExactly("D 3", "C SELECT 1", "D 3", "C SELECT 1", "C SELECT 0", "Z T");
        assertThat(client.run("commit").execute("p", 1).sync()).endsWith("E ERROR 34000", "Z I");
        assertThat(client.run("insert into t values (9)").execute("", 0).sync()).endsWith("E ERROR 55000", "Z I");
    }

    @Test
    void aPortalOrCursorIsNotReadToItsEndForNothing() {
        String endless = "select * from generate_series(1, 1e15::bigint)";
        client.run("begin").parse("", endless).bind("p", "").execute("p", 1).sync();
        assertThat(client.execute("p", 1).run("commit").sync())
                .containsExactly("D 2", "s", "1", "2", "C COMMIT", "Z I");
        assertThat(client.parse("", endless).bind("", "").execute("", 1).sync()).endsWith("s", "Z I");
        assertThat(client.query("begin; declare c cursor for " + endless + "; move 2000 c; fetch c; close c; end"))
                .contains("C MOVE 2000", "D 2001", "C FETCH 1", "Z I");
    }

    @Test
    void cursorsAndPreparedStatementsAreSharedWithSql() {
        assertThat(client.run("declare c cursor with hold for select id from t where id > $1 order by id", "1")
                        .sync())
                .endsWith("C DECLARE CURSOR", "Z I");
        assertThat(client.send('D', 'P', "c").execute("c", 1).run("fetch all c").sync())
                .containsExactly("T id:23", "D 2", "s", "1", "2", "D 3", "C FETCH 1", "Z I");
        client.parse("s", "select $1 + 1").sync();
        assertThat(client.query("execute s(2 * 3)")).contains("D 7");
        assertThat(
                        client.query(
                                "select name, parameter_types from pg_prepared_statements union all select name, null from pg_cursors"))
                .contains("D s|{integer}", "D c|null");
        client.query("discard all");
        assertThat(client.query("deallocate s")).contains("E ERROR 26000");
        assertThat(client.query("close c")).contains("E ERROR 34000");
    }

    @Test
    void anErrorHasItsFields() {
        client.query("insert into t values (1)");
        assertThat(client.errorFields)
                .containsAllEntriesOf(Map.of(
                        'M',
                        "duplicate key value violates unique constraint \"t_pkey\"",
                        'D',
                        "Key (id)=(1) already exists.",
                        's',
                        "public",
                        't',
                        "t",
                        'n',
                        "t_pkey"));
        client.query("insert into t values (null, 'x')");
        assertThat(client.errorFields)
                .containsAllEntriesOf(Map.of('c', "id", 'D', "Failing row contains (null, x)."))
                .doesNotContainKey('n');
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "select '😀', ^nope from t",
                "select 1; select * from ^nope",
                "select ^nope(1)",
                "select id ^+ true from t",
                "select * from t where id = ^'x'",
                "select 1 from t t ^t",
                "delete from ^nope"
            })
    void anErrorPointsAtItsPlace(String marked) {
        client.query(marked.replace("^", ""));
        assertThat(client.errorFields)
                .containsEntry('P', String.valueOf(1 + marked.codePointCount(0, marked.indexOf('^'))));
    }

    @Test
    void tellsOfNoticesAndOfSettingsThatChange() {
        assertThat(client.query("drop table if exists nope")).containsExactly("N NOTICE 00000", "C DROP TABLE", "Z I");
        assertThat(client.query("begin; set timezone = 'Asia/Tokyo'")).endsWith("S TimeZone Asia/Tokyo", "Z T");
        assertThat(client.query("rollback")).containsExactly("C ROLLBACK", "S TimeZone UTC", "Z I");
        assertThat(client.query("set intervalstyle = iso_8601")).contains("S IntervalStyle iso_8601");
        assertThat(client.query("select '1 year -2 days 03:00:04.5'::interval, array['0'::interval]::text"))
                .contains("D P1Y-2DT3H4.5S|{PT0S}");
    }

    @Test
    void copiesBothWaysInPiecesOfAnySize() {
        assertThat(client.send('Q', "copy t from stdin").next()).isEqualTo("G");
        for (byte each : "4\té😀\n5\t\\N\n".getBytes(UTF_8)) client.send('d', (Object) new byte[] {each});
        assertThat(client.send('H').send('c').untilReady()).containsExactly("C COPY 2", "Z I");
        assertThat(client.run("copy (select * from t where id > 3) to stdout (format csv)")
                        .sync())
                .containsExactly("1", "2", "H", "d 4,é😀", "d 5,", "c", "C COPY 2", "Z I");
    }

    @Test
    void aCopyThatFailsKeepsNothing() {
        client.send('Q', "copy t from stdin")
                .send('d', (Object) "4\tx\n\\.\n".getBytes(UTF_8))
                .send('f', "no");
        assertThat(client.untilReady()).containsExactly("G", "E ERROR 57014", "Z I");
        client.run("copy t from stdin")
                .send('S')
                .send('d', (Object) "4\tx\n1\tx\n".getBytes(UTF_8))
                .send('c');
        assertThat(client.sync()).containsExactly("1", "2", "G", "E ERROR 23505", "Z I");
        assertThat(client.errorFields).containsAllEntriesOf(Map.of('n', "t_pkey", 'W', "COPY t, line 2"));
        client.send('Q', "copy t from stdin")
                .send('d', (Object) new byte[] {'4', '\t', (byte) 0xFF, '\n'})
                .send('c');
        assertThat(client.untilReady()).containsExactly("G", "E ERROR 22021", "Z I");
        assertRowCount(3);
    }

    @Test
    void aFaultInAMessageFailsItAloneButOneInTheFramingEndsTheConnection() {
        assertThat(client.send('B', "").sync()).containsExactly("E ERROR 08P01", "Z I");
        assertThat(client.send('Q', (Object) new byte[] {(byte) 0xC3, 0}).untilReady())
                .containsExactly("E ERROR 22021", "Z I");
        client.parse("", "select $1::int").send('B', "", "", (short) 1, (short) 1, (short) 1, 2, (short) 7, (short) 0);
        assertThat(client.sync()).containsExactly("1", "E ERROR 22P03", "Z I");
        assertThat(client.send('?').untilReady()).containsExactly("E FATAL 08P01", RawClient.CLOSED);
    }

    @Test
    void theTimeoutOfAStatementCoversAllItsRows() {
        client.query("set statement_timeout = 200");
        client.send('Q', "select pg_sleep(0.00001) from generate_series(1, 1e15::bigint)");
        assertThat(client.untilReady()).endsWith("E ERROR 57014", "Z I");
    }

    /** From its second use on, each of these shapes runs on one plan, if it runs on it at all. */
    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '"', textBlock = """
            select name from t where id = %s # 1; 2; 9; 2.0; 2.5; 3000000000; -1; '3'; 'x'; '1'; 99999999999999999999
            select name from t where id = -%s # 1; 2; 2147483648; 2147483649; 0
            update t set name = %s where id = 9 # 'a'; 'b'; 'c'; 'too long'; 1; 2; 3; 1234567
            update t set id = id + %s where id = 1 returning id # 0; 10; 1; 2147483647; 0.4; 0.6
            insert into t values (%s, 'it''s') returning * # 4; 5; 5; 3000000000; 6.5; '8'; '9'; 'x'
            select id, name from t where id = 1 order by name, %s # 1; 2; 3; 4
            select (%s)::varchar(1), id from t where id = 1 # 1; 22; 33
            """)
    void aQueryMeansTheSameWhateverCameBeforeIt(String shape, String literals) {
        int unique = 0;
        for (String literal : literals.split("; ", -1)) {
            String sql = shape.formatted(literal);
            assertThat(undone(sql)).as(sql).isEqualTo(undone(sql + " -- " + unique++));
        }
    }

    private List<String> undone(String sql) {
        client.query("begin");
        client.errorFields.clear();
        List<String> answer = client.query(sql);
        answer.add(client.errorFields.toString());
        client.query("rollback");
        return answer;
    }

    @Test
    void aSharedPlanFollowsItsTable() {
        for (int id = 1; id <= 3; id++) client.query("select * from t where id = '" + id + "'");
        client.query("alter table t alter id type text; insert into t values ('04')");
        assertThat(client.query("select * from t where id = '04'"))
                .containsExactly("T id:25|name:1043", "D 04|null", "C SELECT 1", "Z I");
    }
}
