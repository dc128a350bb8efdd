package dev.sengi.frameworks;

import java.sql.Types;
import org.hibernate.JDBCException;
import org.hibernate.dialect.Dialect;
import org.hibernate.dialect.PostgreSQLDialect;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolutionInfo;
import org.hibernate.exception.internal.SQLStateConversionDelegate;
import org.hibernate.exception.spi.SQLExceptionConversionDelegate;

/** PostgreSQL's dialect, with errors told apart as they are for PostgreSQL's driver, and without large objects. */
public final class HibernateDialect extends PostgreSQLDialect {
    public HibernateDialect(DialectResolutionInfo info) {
        super(info);
    }

    /** Typed as a plain dialect, so that checking the resolver's code does not load this class. */
    static Dialect of(DialectResolutionInfo info) {
        return new HibernateDialect(info);
    }

    /** A {@code @Lob} is kept in its row, since Sengi has no large objects for an {@code oid} to name. */
    @Override
    protected String columnType(int sqlTypeCode) {
        return switch (sqlTypeCode) {
            case Types.BLOB -> "bytea";
            case Types.CLOB, Types.NCLOB -> "text";
            default -> super.columnType(sqlTypeCode);
        };
    }

    /** Hibernate would go by the class of Sengi's exceptions first, which says less than their SQLSTATE. */
    @Override
    public SQLExceptionConversionDelegate buildSQLExceptionConversionDelegate() {
        SQLExceptionConversionDelegate ofPostgres = super.buildSQLExceptionConversionDelegate();
        SQLExceptionConversionDelegate byState = new SQLStateConversionDelegate(this);
        return (failure, message, sql) -> {
            JDBCException converted = ofPostgres.convert(failure, message, sql);
            return converted != null ? converted : byState.convert(failure, message, sql);
        };
    }
}
