package org.example.apps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.time.LocalTime;
import java.util.List;
import org.example.apps.garden.Bed;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.hibernate.dialect.Dialect;
import org.hibernate.dialect.H2Dialect;
import org.hibernate.dialect.PostgreSQLDialect;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.exception.ConstraintViolationException;
import org.junit.jupiter.api.Test;

class HibernateTest {
    private static SessionFactory open(String url, String schemaAction) {
        return new Configuration()
                .addAnnotatedClass(Bed.class)
                .setProperty("jakarta.persistence.jdbc.url", url)
                .setProperty("hibernate.hbm2ddl.auto", schemaAction)
                .setProperty("hibernate.hbm2ddl.halt_on_error", "true")
                .buildSessionFactory();
    }

    private static Dialect dialectOf(SessionFactory factory) {
        return factory.unwrap(SessionFactoryImplementor.class).getJdbcServices().getDialect();
    }

    @Test
    void makesUpdatesAndValidatesItsSchemaAsOnPostgres() {
        String url = Sql.newDatabase();
        Bed north = Bed.named("north");
        north.watered = LocalTime.of(6, 30);
        north.crops = List.of("kale", "a, \"b\"");
        try (SessionFactory factory = open(url, "update")) {
            assertThat(dialectOf(factory)).isInstanceOf(PostgreSQLDialect.class);
            factory.inTransaction(session -> session.persist(north));
        }
        open(url, "update").close();
        try (SessionFactory factory = open(url, "validate")) {
            Bed read = factory.fromTransaction(session -> session.find(Bed.class, north.id));
            assertThat(read).usingRecursiveComparison().isEqualTo(north);
        }
    }

    @Test
    void violationsHaveTheirKindAndTheirConstraintsName() {
        try (SessionFactory factory = open(Sql.newDatabase(), "create-only")) {
            factory.inTransaction(session -> session.persist(Bed.named("north")));
            ConstraintViolationException twice = assertThrows(
                    ConstraintViolationException.class,
                    () -> factory.inTransaction(session -> session.persist(Bed.named("north"))));
            assertThat(twice.getConstraintName()).isEqualTo("bed_name_once");
            ConstraintViolationException orphan = assertThrows(
                    ConstraintViolationException.class,
                    () -> factory.inTransaction(
                            session -> session.createNativeMutationQuery("update bed set neighbour_id = -1")
                                    .executeUpdate()));
            assertThat(orphan.getConstraintName()).startsWith("fk");
            // Hibernate 6 has no such kind, for PostgreSQL either.
            boolean hasKind = List.of(ConstraintViolationException.ConstraintKind.values())
                    .toString()
                    .contains("FOREIGN_KEY");
            assertThat(orphan.getKind().name()).isEqualTo(hasKind ? "FOREIGN_KEY" : "OTHER");
        }
    }

    @Test
    void anotherDatabaseKeepsItsDialect() {
        try (SessionFactory factory = open("jdbc:h2:mem:hibernate", "none")) {
            assertThat(dialectOf(factory)).isInstanceOf(H2Dialect.class);
        }
    }
}
