package dev.sengi.frameworks;

import java.sql.Connection;
import java.sql.Types;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.ResourceProvider;
import org.flywaydb.core.api.configuration.Configuration;
import org.flywaydb.core.internal.database.DatabaseType;
import org.flywaydb.core.internal.database.base.BaseDatabaseType;
import org.flywaydb.core.internal.database.base.Database;
import org.flywaydb.core.internal.jdbc.JdbcConnectionFactory;
import org.flywaydb.core.internal.jdbc.StatementInterceptor;
import org.flywaydb.core.internal.license.VersionPrinter;
import org.flywaydb.core.internal.parser.Parser;
import org.flywaydb.core.internal.parser.ParsingContext;

/**
 * Has Flyway 10 to 13 run its PostgreSQL module on Sengi. Flyway loads this class for every database, and that module may
 * be absent, so it is found by name and only when Sengi is met.
 */
public final class FlywayDatabaseType extends BaseDatabaseType {
    private static final String POSTGRES_TYPE = "org.flywaydb.database.postgresql.PostgreSQLDatabaseType";

    @Override
    public String getName() {
        return Product.NAME;
    }

    @Override
    public int getNullType() {
        return Types.NULL;
    }

    @Override
    public boolean handlesJDBCUrl(String url) {
        return Product.isUrl(url) && knowsFlyway();
    }

    @Override
    public String getDriverClass(String url, ClassLoader classLoader) {
        return Product.DRIVER;
    }

    @Override
    public boolean handlesDatabaseProductNameAndVersion(String name, String version, Connection connection) {
        // Flyway passes the name with the version behind it.
        return name.startsWith(Product.NAME) && knowsFlyway();
    }

    @Override
    public Database<?> createDatabase(
            Configuration configuration, JdbcConnectionFactory connections, StatementInterceptor interceptor) {
        return postgres().createDatabase(configuration, connections, interceptor);
    }

    @Override
    public Parser createParser(Configuration configuration, ResourceProvider resources, ParsingContext context) {
        return postgres().createParser(configuration, resources, context);
    }

    private static boolean knowsFlyway() {
        return Product.isKnown(VersionPrinter.getVersion(), 10, 13);
    }

    private static DatabaseType postgres() {
        try {
            return Class.forName(POSTGRES_TYPE, true, DatabaseType.class.getClassLoader())
                    .asSubclass(DatabaseType.class)
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new FlywayException(
                    "Flyway needs its PostgreSQL module for Sengi. Add the dependency org.flywaydb:flyway-database-postgresql.",
                    e);
        }
    }
}
