package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.BadSqlGrammarException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.SimpleJdbcInsert;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;

/** HikariCP, Jdbi and Spring, with no plug-in or setting for Sengi. */
@Timeout(60)
class LibrariesTest {
    private static final String INSERT = "insert into users (name) values (?)";

    private HikariDataSource pool;
    private JdbcTemplate spring;

    @BeforeEach
    void openPool(@TempDir Path directory) {
        HikariConfig config = new HikariConfig();
        config.setJdbcUrl("jdbc:sengi:" + directory);
        config.setMaximumPoolSize(4);
        pool = new HikariDataSource(config);
        spring = new JdbcTemplate(pool);
        spring.execute(
                "create table users (id bigserial primary key, name text not null unique, seen timestamptz, token uuid)");
    }

    @AfterEach
    void closePool() {
        pool.close();
    }

    private List<String> names() {
        return spring.queryForList("select name from users order by name", String.class);
    }

    @Test
    void ofThreadsThatRaceThroughAPoolOneWinsEachKey() throws Exception {
        List<Callable<Integer>> inserts = new ArrayList<>();
        for (int i = 0; i < 80; i++) {
            String name = "user " + i / 8;
            inserts.add(() -> spring.update(INSERT + " on conflict do nothing", name));
        }
        ExecutorService threads = Executors.newFixedThreadPool(8);
        int inserted = 0;
        try {
            for (Future<Integer> count : threads.invokeAll(inserts)) inserted += count.get();
        } finally {
            threads.shutdown();
        }
        assertThat(inserted).isEqualTo(10);
        assertThat(names()).hasSize(10);
    }

    @Test
    void aPoolResetsAConnectionThatComesBackMidTransaction(@TempDir Path directory) throws SQLException {
        HikariConfig config = new HikariConfig();
        config.setDataSourceClassName(SengiDataSource.class.getName());
        config.addDataSourceProperty("url", "jdbc:sengi:" + directory);
        config.setMaximumPoolSize(1);
        try (HikariDataSource single = new HikariDataSource(config)) {
            try (Connection connection = single.getConnection()) {
                connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
                connection.setAutoCommit(false);
                Answers.to("create table t (n int)", connection);
            }
            try (Connection connection = single.getConnection()) {
                assertThat(connection.getAutoCommit()).isTrue();
                assertThat(connection.getTransactionIsolation()).isEqualTo(Connection.TRANSACTION_READ_COMMITTED);
                JdbcFixture.fails("42P01", () -> Answers.to("select * from t", connection));
            }
        }
    }

    @Test
    void springTranslatesFailures() {
        spring.update(INSERT, "ash");
        assertThatThrownBy(() -> spring.update(INSERT, "ash")).isInstanceOf(DuplicateKeyException.class);
        assertThatThrownBy(() -> spring.batchUpdate(INSERT, List.of(new Object[] {"birch"}, new Object[] {"ash"})))
                .isInstanceOf(DuplicateKeyException.class);
        assertThatThrownBy(() -> spring.update(INSERT, (Object) null))
                .isExactlyInstanceOf(DataIntegrityViolationException.class);
        assertThatThrownBy(() -> spring.execute("select * from nobody")).isInstanceOf(BadSqlGrammarException.class);
        assertThat(names()).containsExactly("ash");
    }

    @Test
    void springInsertsFromMetaDataAndNestsTransactions() {
        SimpleJdbcInsert insert =
                new SimpleJdbcInsert(spring).withTableName("users").usingGeneratedKeyColumns("id");
        TransactionTemplate nested = new TransactionTemplate(new JdbcTransactionManager(pool));
        nested.setPropagationBehavior(TransactionDefinition.PROPAGATION_NESTED);
        UUID token = new UUID(1, 2);
        OffsetDateTime seen = OffsetDateTime.parse("2024-05-06T07:08:09+02:00");
        nested.executeWithoutResult(outer -> {
            assertThat(insert.executeAndReturnKey(Map.of("name", "ash", "token", token, "seen", seen)))
                    .isEqualTo(1L);
            assertThatThrownBy(() -> nested.executeWithoutResult(inner -> spring.update(INSERT, "ash")))
                    .isInstanceOf(DuplicateKeyException.class);
            spring.update(INSERT, "birch");
        });
        assertThat(names()).containsExactly("ash", "birch");
        assertThat(spring.queryForObject("select seen from users where token = ?", OffsetDateTime.class, token))
                .isEqualTo(seen);
    }

    @Test
    void jdbiBindsBatchesAndMaps() {
        Instant seen = Instant.parse("2024-05-06T07:08:09.123456Z");
        UUID token = new UUID(3, 4);
        try (Handle handle = Jdbi.create(pool).open()) {
            List<Long> ids = handle.inTransaction(tx -> {
                PreparedBatch batch =
                        tx.prepareBatch("insert into users (name, seen, token) values (:name, :seen, :token)");
                batch.bind("name", "ash")
                        .bind("seen", seen)
                        .bind("token", token)
                        .add();
                batch.bind("name", "birch")
                        .bindByType("seen", null, Instant.class)
                        .bind("token", (UUID) null)
                        .add();
                return batch.executePreparedBatch("id").mapTo(Long.class).list();
            });
            assertThat(ids).containsExactly(1L, 2L);
            assertThat(handle.createQuery("select seen from users where id in (<ids>) order by id")
                            .bindList("ids", ids)
                            .mapTo(Instant.class)
                            .list())
                    .containsExactly(seen, null);
            assertThat(handle.select("select name, token from users where token = ?", token)
                            .mapToMap()
                            .one())
                    .isEqualTo(Map.of("name", "ash", "token", token));
        }
    }
}
