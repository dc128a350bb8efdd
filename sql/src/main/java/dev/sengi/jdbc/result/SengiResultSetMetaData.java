package dev.sengi.jdbc.result;

import dev.sengi.jdbc.convert.JdbcTypes;
import dev.sengi.jdbc.support.SelfWrapper;
import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.schema.Column;
import dev.sengi.schema.SchemaNames;
import dev.sengi.sql.ResultColumn;
import dev.sengi.type.JdbcProfile;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;

/** Describes a result's columns. */
public final class SengiResultSetMetaData extends SelfWrapper implements ResultSetMetaData {
    private final List<ResultColumn> columns;

    public SengiResultSetMetaData(List<ResultColumn> columns) {
        this.columns = columns;
    }

    @Override
    public int getColumnCount() {
        return columns.size();
    }

    @Override
    public String getColumnLabel(int column) throws SQLException {
        return at(column).name();
    }

    /** The label, as from PostgreSQL's driver. */
    @Override
    public String getColumnName(int column) throws SQLException {
        return getColumnLabel(column);
    }

    @Override
    public String getTableName(int column) throws SQLException {
        return SchemaNames.localName(Objects.requireNonNullElse(at(column).table(), ""));
    }

    @Override
    public String getSchemaName(int column) throws SQLException {
        String table = at(column).table();
        return table == null ? "" : Objects.requireNonNullElse(SchemaNames.schemaOf(table), SchemaNames.PUBLIC);
    }

    @Override
    public String getCatalogName(int column) {
        return "";
    }

    @Override
    public int getColumnType(int column) throws SQLException {
        return profile(column).code();
    }

    @Override
    public String getColumnTypeName(int column) throws SQLException {
        return JdbcTypes.nameOf(at(column).type());
    }

    @Override
    public String getColumnClassName(int column) throws SQLException {
        return profile(column).className();
    }

    @Override
    public int getPrecision(int column) throws SQLException {
        return profile(column).precision();
    }

    @Override
    public int getScale(int column) throws SQLException {
        return profile(column).scale();
    }

    @Override
    public int getColumnDisplaySize(int column) throws SQLException {
        return profile(column).width();
    }

    @Override
    public boolean isSigned(int column) throws SQLException {
        return JdbcTypes.isNumber(at(column).type());
    }

    @Override
    public boolean isCaseSensitive(int column) throws SQLException {
        return JdbcTypes.isText(at(column).type());
    }

    @Override
    public boolean isAutoIncrement(int column) throws SQLException {
        Column source = at(column).source();
        return source != null && source.identity() != Column.Identity.NONE;
    }

    @Override
    public int isNullable(int column) throws SQLException {
        Column source = at(column).source();
        if (source == null) return columnNullableUnknown;
        return source.nullable() ? columnNullable : columnNoNulls;
    }

    @Override
    public boolean isReadOnly(int column) throws SQLException {
        return at(column).source() == null;
    }

    @Override
    public boolean isWritable(int column) throws SQLException {
        return !isReadOnly(column);
    }

    @Override
    public boolean isDefinitelyWritable(int column) {
        return false;
    }

    @Override
    public boolean isSearchable(int column) {
        return true;
    }

    @Override
    public boolean isCurrency(int column) {
        return false;
    }

    private ResultColumn at(int column) throws SQLException {
        return columns.get(SqlExceptions.index("column", column, columns.size()));
    }

    private JdbcProfile profile(int column) throws SQLException {
        return JdbcTypes.of(at(column).type());
    }
}
