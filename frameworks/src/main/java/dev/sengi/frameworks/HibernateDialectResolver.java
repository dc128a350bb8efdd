package dev.sengi.frameworks;

import org.hibernate.Version;
import org.hibernate.dialect.Dialect;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolutionInfo;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolver;
import org.jspecify.annotations.Nullable;

/** Gives Hibernate 6 and 7 their dialect for Sengi. */
public final class HibernateDialectResolver implements DialectResolver {
    private static final long serialVersionUID = 1L;

    static boolean knowsHibernate() {
        return Product.isKnown(Version.getVersionString(), 6, 7);
    }

    @Override
    public @Nullable Dialect resolveDialect(DialectResolutionInfo info) {
        return Product.NAME.equals(info.getDatabaseName()) && knowsHibernate() ? HibernateDialect.of(info) : null;
    }
}
