package dev.sengi.jdbc.metadata;

import dev.sengi.jdbc.convert.JdbcTypes;
import dev.sengi.jdbc.support.SelfWrapper;
import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.schema.DataType;
import dev.sengi.type.JdbcProfile;
import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.util.List;

/** Describes parameters. Each has the type of its value, or if it is unset or untyped, the one that its place calls for. */
public final class SengiParameterMetaData extends SelfWrapper implements ParameterMetaData {

    private final List<DataType> types;

    public SengiParameterMetaData(List<DataType> types) {
        this.types = types;
    }

    @Override
    public int getParameterCount() {
        return types.size();
    }

    @Override
    public int getParameterType(int position) throws SQLException {
        return profile(position).code();
    }

    @Override
    public String getParameterTypeName(int position) throws SQLException {
        return JdbcTypes.nameOf(typeAt(position));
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
        return JdbcTypes.isNumber(typeAt(position));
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
        return JdbcTypes.of(typeAt(position));
    }

    private DataType typeAt(int position) throws SQLException {
        return types.get(SqlExceptions.index("parameter", position, types.size()));
    }
}
