package dev.sengi.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.error.SqlState;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which plan is chosen, for tables that are still empty, as a prepared statement's often are. */
class PlanTest extends SqlFixture {
    @BeforeEach
    void createTables() {
        session.execute("""
                create table users (id bigint primary key, email varchar(80) unique, team int, score int, gone date);
                create index by_team on users (team, score desc);
                create index by_lower on users (lower(email));
                create index live_scores on users (score) where gone is null;
                create table teams (id int primary key, name text);
                create table plain (x int, y numeric)""");
    }

    private String plan(String sql) {
        Prepared explain = session.prepare("explain (costs off) " + sql);
        return String.join("\n", rows(explain.execute(new Object[explain.parameterCount()])));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
            select * from users where email = ?                          # users_email_key
            select * from users where 5 = id and team = 1                # users_pkey
            select * from users where id between ? and ? order by id     # users_pkey
            select * from users where id in (1, 2, ?) order by id desc   # users_pkey backwards
            select * from users where id = 1 or id = 2                   # users_pkey
            select * from users where email like 'ash%'                  # users_email_key
            select * from users where email like ?                       # users_email_key
            select * from users where lower(email) = 'ash'               # by_lower
            select * from users where team is null                       # by_team
            select * from users where team = 1 and score > 5             # by_team
            select * from users where score = 1 and gone is null         # live_scores
            select * from users order by id limit 5                      # users_pkey
            select * from users order by id desc nulls last limit 5      # users_pkey backwards
            select * from users order by team desc, score limit 5        # by_team backwards
            select * from users where team = ? order by score limit 5    # by_team backwards
            select * from (select id n from users) s where n = ?         # users_pkey
            select min(id) from users                                    # users_pkey
            select max(score) from users where team = 3                  # by_team
            select max(lower(email)) from users                          # by_lower backwards
            update users set score = ? where id = ?                      # users_pkey
            delete from users where id in (select x from plain)          # users_pkey
            """)
    void anIndexServesWithoutASort(String sql, String index) {
        assertThat(plan(sql))
                .containsPattern("(?m)Index scan of users using " + index + "(:|$)")
                .doesNotContain("Sort", "Table scan of users");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "select * from users where score = 1",
                "select * from users where email like '%ash'",
                "select * from users where email ilike 'ash%'",
                "select * from users where id = random()::int",
                "select * from users where id = team",
                "select * from users order by team, score",
                "select * from users order by team nulls first"
            })
    void anIndexThatDoesNotFitIsLeftAlone(String sql) {
        assertThat(plan(sql)).contains("Table scan of users").doesNotContain("Index");
    }

    @Test
    void eachArmOfAnOrUsesItsOwnIndex() {
        assertThat(plan("select * from users where id = ? or email = ?"))
                .contains("users_pkey", "users_email_key")
                .doesNotContain("Table scan");
    }

    @Test
    void aLeftJoinThatCannotKeepItsNullsMayStartOnTheRight() {
        assertThat(plan("select * from teams t left join users u on u.team = t.id where u.id = 1"))
                .doesNotContain("Table scan", "Left");
    }

    @Test
    void anInvalidIndexIsNeverRead() {
        session.execute("insert into plain values (1), (1)");
        assertFails(SqlState.UNIQUE_VIOLATION, () -> session.execute("create unique index concurrently on plain (x)"));
        assertThat(plan("select * from plain where x = 1")).doesNotContain("Index");
    }

    @Test
    void aJoinStartsAtItsNarrowestTableAndLooksUpTheRest() {
        assertThat(plan("select * from teams t join users u on u.team = t.id where u.email = ?"))
                .isEqualTo("""
                Join
                  Index scan of users u using users_email_key: u.email = ?1
                  Index scan of teams t using teams_pkey: u.team = t.id""");
    }

    @Test
    void aJoinKeepsTheOrderOfItsFirstIndex() {
        assertThat(plan("select * from teams t join users u on u.team = t.id order by u.id desc limit 3"))
                .doesNotContain("Sort");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "select * from plain a, plain b where a.x = b.y",
                "select * from plain a left join plain b on b.x = a.x + 1 and b.y > 0",
                "select * from plain a, plain b, plain c where a.x = c.x and c.y = b.y",
                "select * from plain a left join plain b on a.x = b.x, plain c where c.x = b.x and c.y = 1",
                "select * from plain a left join (plain b join plain c on b.y = c.y) on c.x = a.x",
                "select * from plain a join (select x, count(*) from plain group by x) b using (x)",
                "select * from plain a where not exists (select 1 from plain b where b.x = a.x)",
                "select (select max(y) from plain b where b.x = a.x) from plain a"
            })
    void anEqualityWithoutAnIndexIsAHashLookUp(String sql) {
        String plan = plan(sql);
        long scans = plan.lines().filter(line -> line.contains("Table scan")).count();
        assertThat(plan.lines().filter(line -> line.contains("Hash look-up")))
                .as(plan)
                .hasSize((int) scans - 1);
    }

    @Test
    void anIndexOnPartOfAJoinKeyGivesWayToAHash() {
        session.execute("create table wide (kind int, n int); create index on wide (kind)");
        String join = "select count(*) from wide a join wide b using (kind, n)";
        assertThat(plan(join)).contains("Index look-up, or hash");

        session.execute("insert into wide select 1, generate_series(1, 30000)");
        String lookUps = "select count((select b.n from wide b where b.kind = a.kind and b.n = a.n)) from wide a";
        assertThat(plan(lookUps)).contains("Index look-up, or hash");
        assertThat(rows(lookUps)).containsExactly("30000");
        assertThat(rows(join)).containsExactly("30000");
    }
}
