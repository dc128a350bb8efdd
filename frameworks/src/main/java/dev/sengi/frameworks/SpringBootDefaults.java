package dev.sengi.frameworks;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

/**
 * Sets what Spring Boot would work out from a PostgreSQL URL, below every property that the application gives. It uses
 * Spring's own interfaces alone, which Boot 3 and Boot 4 share.
 */
public final class SpringBootDefaults implements ApplicationContextInitializer<ConfigurableApplicationContext> {
    /** Looks just before the configuration is read, when a test's dynamic properties are there too. */
    @Override
    public void initialize(ConfigurableApplicationContext context) {
        context.addBeanFactoryPostProcessor(new BeanDefinitionRegistryPostProcessor() {
            @Override
            public void postProcessBeanDefinitionRegistry(BeanDefinitionRegistry registry) {
                addTo(context.getEnvironment());
            }

            @Override
            public void postProcessBeanFactory(ConfigurableListableBeanFactory factory) {}
        });
    }

    private static void addTo(ConfigurableEnvironment environment) {
        Map<String, Object> defaults = new HashMap<>();
        for (String user : List.of("datasource", "flyway", "liquibase")) {
            if (namesSengi(environment, user)) defaults.put("spring." + user + ".driver-class-name", Product.DRIVER);
        }
        if (namesSengi(environment, "datasource")) {
            defaults.put("spring.datasource.hikari.exception-override-class-name", Product.HIKARI_OVERRIDE);
            defaults.put("spring.data.jdbc.dialect", "postgresql");
            defaults.put("spring.jooq.sql-dialect", "postgres");
            defaults.put("spring.test.database.replace", "none");
            for (String user : List.of("batch", "integration", "quartz", "session"))
                defaults.put("spring." + user + ".jdbc.platform", "postgresql");
        }
        if (!defaults.isEmpty())
            environment.getPropertySources().addLast(new MapPropertySource("sengiDefaults", defaults));
    }

    private static boolean namesSengi(ConfigurableEnvironment environment, String user) {
        try {
            return Product.isUrl(environment.getProperty("spring." + user + ".url"));
        } catch (IllegalArgumentException unresolvedPlaceholder) {
            return false;
        }
    }
}
