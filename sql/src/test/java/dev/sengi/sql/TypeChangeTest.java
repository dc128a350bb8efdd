package dev.sengi.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.schema.Isolation;
import dev.sengi.spi.Session;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a change of type does that PostgreSQL's answers cannot show. */
class TypeChangeTest extends SqlFixture {
    private void run(String sql) {
        session.execute(sql).close();
    }

    private int file() {
        try (Session other = store.openSession()) {
            other.begin(Isolation.READ_COMMITTED, true);
            return other.findTable("t").fileId();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            varchar(3)   | varchar(9)                     | false
            varchar(3)   | text using c::text             | false
            text         | varchar                        | false
            numeric(4,1) | numeric(6,1)                   | false
            numeric(4,1) | numeric                        | false
            timestamp(3) | timestamp                      | false
            timestamp    | timestamp(6)                   | false
            varchar(9)   | varchar(3)                     | true
            text         | varchar(9)                     | true
            varchar(3)   | varchar(9) using lower(c)      | true
            numeric(4,1) | numeric(6,2)                   | true
            timestamp    | timestamp(0)                   | true
            int          | bigint                         | true
            """)
    void aTableIsRewrittenOnlyIfAValueMayChange(String from, String to, boolean rewrites) {
        run("create table t (c " + from + " unique)");
        int before = file();
        run("alter table t alter c type " + to);
        assertThat(file() != before).isEqualTo(rewrites);
    }

    @Test
    void anOlderSnapshotSeesItsOwnRowsInTheNewType() {
        run("create table t (id int primary key, c text); insert into t values (1, '1'), (2, '2'), (3, 'x')");
        try (SqlSession reader = new SqlSession(store)) {
            reader.execute("begin isolation level repeatable read; select 1").close();
            run(
                    "update t set c = '5' where id = 1; delete from t where id > 1; alter table t alter c type int using c::int * 10");
            assertThat(rows(reader.execute("select id, c + 1 from t order by id")))
                    .containsExactly("1 11", "2 21");
        }
        assertThat(rows("select * from t")).containsExactly("1 50");
    }
}
