package dev.sengi.frameworks;

import org.hibernate.JDBCException;
import org.hibernate.dialect.Dialect;
import org.hibernate.dialect.PostgreSQLDialect;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolutionInfo;
import org.hibernate.exception.internal.SQLStateConversionDelegate;
import org.hibernate.exception.spi.SQLExceptionConversionDelegate;

/** PostgreSQL's dialect, with errors told apart as they are for PostgreSQL's driver. */
public final class HibernateDialect extends PostgreSQLDialect {
    public HibernateDialect(DialectResolutionInfo info) {
        super(info);
    }

    /** Typed as a plain dialect, so that checking the resolver's code does not load this class. */
    static Dialect of(DialectResolutionInfo info) {
        return new HibernateDialect(info);
    }

    /** Hibernate would go by the class of Sengi's exceptions first, which says less than their SQLSTATE. */
    @Override
    public SQLExceptionConversionDelegate buildSQLExceptionConversionDelegate() {
        SQLExceptionConversionDelegate ofPostgres = super.buildSQLExceptionConversionDelegate();
        SQLExceptionConversionDelegate byState =
                new SQLStateConversionDelegate(this::getViolatedConstraintNameExtractor);
        return (failure, message, sql) -> {
            JDBCException converted = ofPostgres.convert(failure, message, sql);
            return converted != null ? converted : byState.convert(failure, message, sql);
        };
    }
}
