package dev.sengi.frameworks;

import java.util.Map;
import java.util.stream.Stream;
import org.hibernate.boot.registry.StandardServiceRegistryBuilder;
import org.hibernate.service.spi.ServiceContributor;

/** Where Hibernate makes a HikariCP pool for Sengi, gives it {@link HikariKeepsConnection}. */
public final class HibernatePoolSettings implements ServiceContributor {
    private static final String HIKARI = "hibernate.hikari.";
    private static final String OVERRIDE = HIKARI + "exceptionOverrideClassName";

    @Override
    public void contribute(StandardServiceRegistryBuilder builder) {
        if (!HibernateDialectResolver.knowsHibernate()) return;
        Map<String, Object> settings = builder.getSettings();
        boolean isSengi = Stream.of("jakarta.persistence.jdbc.url", "hibernate.connection.url", HIKARI + "jdbcUrl")
                .map(settings::get)
                .anyMatch(Product::isUrl);
        // Any such setting makes Hibernate choose that pool, so the first must be the user's.
        boolean usesHikari = settings.keySet().stream().anyMatch(key -> key.startsWith(HIKARI));
        if (isSengi && usesHikari && !settings.containsKey(OVERRIDE))
            builder.applySetting(OVERRIDE, Product.HIKARI_OVERRIDE);
    }
}
