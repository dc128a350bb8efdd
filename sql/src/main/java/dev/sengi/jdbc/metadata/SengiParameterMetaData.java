package dev.sengi.jdbc.metadata;

import dev.sengi.jdbc.convert.JdbcTypes;
import dev.sengi.jdbc.support.SelfWrapper;
import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.schema.DataType;
import dev.sengi.sql.Prepared;
import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.sql.Types;
import org.jspecify.annotations.Nullable;

/** Describes parameters. Each has the type of its value, so one that is unset or untyped is of type "unknown". */
public final class SengiParameterMetaData extends SelfWrapper implements ParameterMetaData {
    private static final JdbcTypes.Facts UNKNOWN = new JdbcTypes.Facts(Types.OTHER, "unknown", Object.class, 0, 0, 0);

    private final @Nullable Object[] values;

    public SengiParameterMetaData(@Nullable Object[] values) {
        this.values = values;
    }

    @Override
    public int getParameterCount() {
        return values.length;
    }

    @Override
    public int getParameterType(int position) throws SQLException {
        return facts(position).code();
    }

    @Override
    public String getParameterTypeName(int position) throws SQLException {
        return facts(position).name();
    }

    @Override
    public String getParameterClassName(int position) throws SQLException {
        return facts(position).objectClass().getName();
    }

    @Override
    public int getPrecision(int position) throws SQLException {
        return facts(position).precision();
    }

    @Override
    public int getScale(int position) throws SQLException {
        return facts(position).scale();
    }

    @Override
    public boolean isSigned(int position) throws SQLException {
        return Number.class.isAssignableFrom(facts(position).objectClass());
    }

    @Override
    public int isNullable(int position) {
        return parameterNullableUnknown;
    }

    @Override
    public int getParameterMode(int position) {
        return parameterModeIn;
    }

    private JdbcTypes.Facts facts(int position) throws SQLException {
        Object value = values[SqlExceptions.index("parameter", position, values.length)];
        DataType type = Prepared.typeOf(value);
        return type == null ? UNKNOWN : JdbcTypes.of(type);
    }
}
