package dev.sengi.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.Database;
import dev.sengi.Sengi;
import dev.sengi.engine.SharedStore;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which simple queries share a plan. A plan gives the same list of columns for as long as it lasts. */
class SimpleQueriesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '"', textBlock = """
            select n from t where id = %d # true
            select n from t where id = -%d and name = 'a' limit 1 # true
            update t set n = n + %d, name = 'b' where id = 1 returning n # true
            insert into t values (%d, 2, 'c') returning id # true
            delete from t where id = '%d' returning id # true
            select id from t where n = %d # false
            select id from t where id > %d # false
            select id + %d from t where id = 1 # false
            select id from t where id = 1 order by n, %d - 0 # false
            """)
    void onlyThoseWhosePlanCannotDependOnTheirLiterals(String shape, boolean shared) {
        try (Database database = Sengi.inMemory();
                SqlSession session = new SqlSession(SharedStore.of(database))) {
            session.execute(
                    "create table t (id int primary key, n int, name text); create unique index on t (n) where n < 2");
            SimpleQueries queries = new SimpleQueries(session);
            Set<List<ResultColumn>> plans = Collections.newSetFromMap(new IdentityHashMap<>());
            for (int i = 1; i <= 10; i++)
                plans.add(queries.get(shape.formatted(i)).execute(0).columns());
            assertThat(plans).hasSize(shared ? 2 : 10);
        }
    }
}
