package org.example.apps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.sql.SQLException;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;

class FlywayTest {
    @Test
    void migratesValidatesAndCleans() throws SQLException {
        String url = Sql.newDatabase();
        Flyway flyway = Flyway.configure()
                .dataSource(url, null, null)
                .cleanDisabled(false)
                .load();
        assertThat(flyway.migrate().migrationsExecuted).isEqualTo(2);
        flyway.validate();
        assertThat(Sql.first(url, "select count(*) from ripe")).isEqualTo("0");
        flyway.clean();
        assertThat(assertThrows(SQLException.class, () -> Sql.first(url, "select from bed"))
                        .getSQLState())
                .isEqualTo("42P01");
        assertThat(flyway.migrate().migrationsExecuted).isEqualTo(2);
    }

    @Test
    void anotherDatabaseKeepsItsType() {
        assertThat(Flyway.configure()
                        .dataSource("jdbc:h2:mem:flyway", null, null)
                        .load()
                        .info()
                        .pending())
                .hasSize(2);
    }
}
