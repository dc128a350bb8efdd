package dev.sengi.jdbc.metadata;

import dev.sengi.jdbc.convert.JdbcTypes;
import dev.sengi.jdbc.support.SelfWrapper;
import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.schema.DataType;
import dev.sengi.sql.Prepared;
import dev.sengi.type.JdbcProfile;
import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.sql.Types;
import org.jspecify.annotations.Nullable;

/** Describes parameters. Each has the type of its value, so one that is unset or untyped is of type "unknown". */
public final class SengiParameterMetaData extends SelfWrapper implements ParameterMetaData {
    private static final JdbcProfile UNKNOWN = new JdbcProfile(Types.OTHER, Object.class.getName(), 0, 0, 0);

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
        return profile(position).code();
    }

    @Override
    public String getParameterTypeName(int position) throws SQLException {
        DataType type = typeAt(position);
        return type == null ? "unknown" : JdbcTypes.nameOf(type);
    }

    @Override
    public String getParameterClassName(int position) throws SQLException {
        return profile(position).className();
    }

    @Override
    public int getPrecision(int position) throws SQLException {
        return profile(position).precision();
    }

    @Override
    public int getScale(int position) throws SQLException {
        return profile(position).scale();
    }

    @Override
    public boolean isSigned(int position) throws SQLException {
        DataType type = typeAt(position);
        return type != null && JdbcTypes.isNumber(type);
    }

    @Override
    public int isNullable(int position) {
        return parameterNullableUnknown;
    }

    @Override
    public int getParameterMode(int position) {
        return parameterModeIn;
    }

    private JdbcProfile profile(int position) throws SQLException {
        DataType type = typeAt(position);
        return type == null ? UNKNOWN : JdbcTypes.of(type);
    }

    private @Nullable DataType typeAt(int position) throws SQLException {
        return Prepared.typeOf(values[SqlExceptions.index("parameter", position, values.length)]);
    }
}
