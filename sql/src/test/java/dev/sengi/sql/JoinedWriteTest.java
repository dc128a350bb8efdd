package dev.sengi.sql;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** How writes that join find their rows. */
class JoinedWriteTest extends SqlFixture {
    @Test
    void addressesAndKeysAreLookedUpAndNotSearchedFor() {
        session.execute("create table t (id int primary key, v int)");
        assertThat(rows("explain delete from t where ctid in (select ctid from t u order by id limit 10)"))
                .anyMatch(line -> line.contains("Rows by address of t"))
                .noneMatch(line -> line.contains("Table scan"));
        assertThat(rows("explain delete from t where ctid = any (array(select ctid from t u order by id limit 10))"))
                .noneMatch(line -> line.contains("Table scan"));
        assertThat(rows("explain update t set v = 1 from t u where u.id = 5 and t.ctid = u.ctid"))
                .noneMatch(line -> line.contains("Table scan"));
        assertThat(
                        rows(
                                "explain merge into t using (values (1)) s (id) on t.id = s.id when not matched then insert values (s.id)"))
                .anyMatch(line -> line.contains("using t_pkey"));
    }

    @Test
    void aJoinThatSpillsStillKnowsEachRowsAddress() {
        session.execute("set work_mem = 64; create table t (id int, v text);"
                + "insert into t select n, 'old' from generate_series(1, 5000) n");
        String merge = "merge into t using generate_series(2501, 7500) n on t.id = n"
                + " when matched and n % 2 = 0 then delete when matched then update set v = 'changed'"
                + " when not matched then insert values (n, 'new')";
        assertThat(session.execute(merge).tag()).isEqualTo("MERGE 5000");
        assertThat(session.execute("update t set v = u.v || '!' from t u where u.id = t.id and t.v = 'new'")
                        .tag())
                .isEqualTo("UPDATE 2500");
        assertThat(rows("select v, count(*) from t group by v order by v"))
                .containsExactly("changed 1250", "new! 2500", "old 2500");
    }
}
