package dev.sengi.frameworks;

import liquibase.database.DatabaseConnection;
import liquibase.database.core.PostgresDatabase;
import liquibase.exception.DatabaseException;
import liquibase.util.LiquibaseUtil;
import org.jspecify.annotations.Nullable;

/** Has Liquibase 4 and 5 treat Sengi as PostgreSQL, so that change sets for {@code dbms: postgresql} run. */
public final class LiquibaseDatabase extends PostgresDatabase {
    @Override
    public boolean isCorrectDatabaseImplementation(DatabaseConnection connection) throws DatabaseException {
        return Product.NAME.equals(connection.getDatabaseProductName())
                && Product.isKnown(LiquibaseUtil.getBuildVersion(), 4, 5);
    }

    /** Liquibase keeps one class for each short name, and asks before it connects. Ours must not displace PostgreSQL's. */
    @Override
    public String getShortName() {
        return getConnection() == null ? "sengi" : super.getShortName();
    }

    @Override
    public @Nullable String getDefaultDriver(String url) {
        return Product.isUrl(url) ? Product.DRIVER : null;
    }

    /** Liquibase seeks constraints in {@code information_schema} by this name, and the driver reports none. */
    @Override
    protected String getConnectionCatalogName() {
        return "sengi";
    }
}
