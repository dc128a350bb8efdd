package org.example.apps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.sql.DriverManager;
import java.sql.SQLException;
import liquibase.Liquibase;
import liquibase.database.Database;
import liquibase.database.DatabaseFactory;
import liquibase.database.core.PostgresDatabase;
import liquibase.database.jvm.JdbcConnection;
import liquibase.resource.ClassLoaderResourceAccessor;
import org.junit.jupiter.api.Test;

class LiquibaseTest {
    static {
        // It would otherwise report its use over the network.
        System.setProperty("liquibase.analytics.enabled", "false");
    }

    @Test
    void runsAndRollsBackChangeSetsForPostgres() throws Exception {
        String url = Sql.newDatabase();
        Database database = DatabaseFactory.getInstance()
                .findCorrectDatabaseImplementation(new JdbcConnection(DriverManager.getConnection(url)));
        try (Liquibase liquibase = new Liquibase("changes/seeds.yaml", new ClassLoaderResourceAccessor(), database)) {
            liquibase.update("");
            assertThat(
                            Sql.first(
                                    url,
                                    "select data_type from information_schema.columns where table_name = 'seed' and column_name = 'id'"))
                    .isEqualTo("uuid");
            assertThat(Sql.first(url, "select facts ->> 'sown' from seed")).isEqualTo("March");
            liquibase.rollback(2, "");
            assertThat(assertThrows(SQLException.class, () -> Sql.first(url, "select from seed"))
                            .getSQLState())
                    .isEqualTo("42P01");
        }
    }

    @Test
    void postgresKeepsItsOwnClass() {
        assertThat(DatabaseFactory.getInstance().getDatabase("postgresql")).isExactlyInstanceOf(PostgresDatabase.class);
        assertThat(DatabaseFactory.getInstance().findDefaultDriver("jdbc:postgresql://127.0.0.1/shop"))
                .isEqualTo("org.postgresql.Driver");
    }
}
