package dev.sengi.sql;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** A select list that is a table's whole row shares that table's slot, also when sort keys are added to it. */
class WholeRowTest extends SqlFixture {
    @Test
    void aComputedSortKeyStaysOutOfTheResult() {
        session.execute("create table t (id int primary key, n int); insert into t values (1, 20), (2, 30), (3, 10)");
        assertThat(rows("select * from t order by -n")).containsExactly("2 30", "1 20", "3 10");
        assertThat(rows("select * from (select * from t order by -n limit 2) s join t using (id) order by id"))
                .containsExactly("1 20 20", "2 30 30");
        assertThat(rows("select * from t order by (select count(*) from t u where u.n < t.n)"))
                .containsExactly("3 10", "1 20", "2 30");
    }
}
