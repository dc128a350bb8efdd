package org.example.apps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import javax.sql.DataSource;
import org.example.apps.garden.Bed;
import org.example.apps.garden.Beds;
import org.example.apps.garden.Garden;
import org.example.apps.garden.Harvest;
import org.example.apps.garden.Harvests;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.JdbcTemplate;

class SpringBootTest {
    @EnableAutoConfiguration
    static class Plain {}

    @Test
    void theUrlAloneRunsFlywayJpaAndDataJdbc() throws SQLException {
        try (ConfigurableApplicationContext context = new SpringApplicationBuilder(Garden.class)
                .properties(
                        "spring.datasource.url=" + Sql.newDatabase(),
                        "spring.jpa.hibernate.ddl-auto=validate",
                        "spring.liquibase.enabled=false")
                .run()) {
            Beds beds = context.getBean(Beds.class);
            beds.save(Bed.named("north"));
            assertThat(assertThrows(DataIntegrityViolationException.class, () -> beds.save(Bed.named("north"))))
                    .hasMessageContaining("bed_name_once");
            Harvests harvests = context.getBean(Harvests.class);
            Harvest saved = harvests.save(new Harvest(null, "kale"));
            assertThat(harvests.findAll()).containsExactly(saved);
            assertThrows(
                    DuplicateKeyException.class,
                    () -> context.getBean(JdbcTemplate.class).update("insert into harvest (crop) values ('kale')"));
            try (Connection pooled = context.getBean(DataSource.class).getConnection();
                    Statement statement = pooled.createStatement()) {
                assertThat(assertThrows(SQLException.class, () -> statement.execute("listen news"))
                                .getSQLState())
                        .isEqualTo("0A000");
                assertThat(pooled.isClosed()).isFalse();
            }
        }
    }

    @Test
    void anotherDatabaseIsLeftAlone() {
        try (ConfigurableApplicationContext context = new SpringApplicationBuilder(Plain.class)
                .properties(
                        "spring.datasource.url=jdbc:h2:mem:other",
                        "spring.flyway.enabled=false",
                        "spring.liquibase.enabled=false")
                .run()) {
            assertThat(context.getEnvironment().getProperty("spring.data.jdbc.dialect"))
                    .isNull();
            assertThat(context.getBean(JdbcTemplate.class).queryForObject("select h2version()", String.class))
                    .isNotEmpty();
        }
    }
}
