package dev.sengi.jdbc;

import dev.sengi.jdbc.convert.LegacyTimes;
import dev.sengi.jdbc.convert.ParameterConversions;
import dev.sengi.jdbc.convert.Streams;
import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.schema.DataType;
import dev.sengi.sql.Prepared;
import dev.sengi.sql.TypedNull;
import dev.sengi.sql.UntypedText;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.Calendar;
import org.jspecify.annotations.Nullable;

/** Brings JDBC's many setters down to one. */
abstract class ParameterSetters extends AbstractStatement implements PreparedStatement {
    private final boolean untypedStrings;

    ParameterSetters(SengiConnection connection) {
        super(connection);
        untypedStrings = connection.untypedStrings();
    }

    private @Nullable Object asAskedFor(@Nullable Object parameter) {
        return untypedStrings && parameter instanceof String text ? new UntypedText(text) : parameter;
    }

    /** Takes a parameter as {@link Prepared} does. */
    abstract void set(int position, @Nullable Object value) throws SQLException;

    @Override
    public void setNull(int position, int sqlType) throws SQLException {
        set(position, ParameterConversions.nullOf(sqlType));
    }

    @Override
    public void setNull(int position, int sqlType, String typeName) throws SQLException {
        set(
                position,
                "uuid".equalsIgnoreCase(typeName)
                        ? new TypedNull(DataType.UUID)
                        : ParameterConversions.nullOf(sqlType));
    }

    @Override
    public void setBoolean(int position, boolean value) throws SQLException {
        set(position, value);
    }

    @Override
    public void setByte(int position, byte value) throws SQLException {
        set(position, (short) value);
    }

    @Override
    public void setShort(int position, short value) throws SQLException {
        set(position, value);
    }

    @Override
    public void setInt(int position, int value) throws SQLException {
        set(position, value);
    }

    @Override
    public void setLong(int position, long value) throws SQLException {
        set(position, value);
    }

    @Override
    public void setFloat(int position, float value) throws SQLException {
        set(position, value);
    }

    @Override
    public void setDouble(int position, double value) throws SQLException {
        set(position, value);
    }

    @Override
    public void setBigDecimal(int position, @Nullable BigDecimal value) throws SQLException {
        set(position, ParameterConversions.ofDecimal(value));
    }

    @Override
    public void setString(int position, @Nullable String value) throws SQLException {
        set(position, value == null ? ParameterConversions.nullOf(Types.VARCHAR) : asAskedFor(value));
    }

    @Override
    public void setNString(int position, @Nullable String value) throws SQLException {
        setString(position, value);
    }

    @Override
    public void setBytes(int position, byte @Nullable [] value) throws SQLException {
        set(position, value == null ? ParameterConversions.nullOf(Types.BINARY) : ParameterConversions.of(value));
    }

    @Override
    public void setDate(int position, @Nullable Date value) throws SQLException {
        setDate(position, value, null);
    }

    @Override
    public void setDate(int position, @Nullable Date value, @Nullable Calendar calendar) throws SQLException {
        set(
                position,
                value == null ? ParameterConversions.nullOf(Types.DATE) : LegacyTimes.toDateParameter(value, calendar));
    }

    @Override
    public void setTimestamp(int position, @Nullable Timestamp value) throws SQLException {
        setTimestamp(position, value, null);
    }

    @Override
    public void setTimestamp(int position, @Nullable Timestamp value, @Nullable Calendar calendar) throws SQLException {
        set(position, value == null ? null : LegacyTimes.toBoundParameter(value, calendar));
    }

    @Override
    public void setObject(int position, @Nullable Object value) throws SQLException {
        if (value instanceof Timestamp time) setTimestamp(position, time);
        else set(position, asAskedFor(ParameterConversions.of(Streams.keepIfStream(sessionLock.spool(), value))));
    }

    @Override
    public void setObject(int position, @Nullable Object value, int sqlType) throws SQLException {
        if (sqlType == Types.TIMESTAMP && value instanceof Timestamp time) setTimestamp(position, time);
        else
            set(
                    position,
                    asAskedFor(ParameterConversions.of(Streams.keepIfStream(sessionLock.spool(), value), sqlType)));
    }

    @Override
    public void setObject(int position, @Nullable Object value, int sqlType, int scale) throws SQLException {
        set(position, ParameterConversions.of(Streams.keepIfStream(sessionLock.spool(), value, scale), sqlType, scale));
    }

    @Override
    public void setObject(int position, @Nullable Object value, SQLType type) throws SQLException {
        setObject(position, value, type.getVendorTypeNumber());
    }

    @Override
    public void setObject(int position, @Nullable Object value, SQLType type, int scale) throws SQLException {
        setObject(position, value, type.getVendorTypeNumber(), scale);
    }

    @Override
    public void setBinaryStream(int position, @Nullable InputStream in) throws SQLException {
        set(position, in == null ? null : Streams.keep(sessionLock.spool(), in));
    }

    @Override
    public void setBinaryStream(int position, @Nullable InputStream in, int length) throws SQLException {
        setBinaryStream(position, in, (long) length);
    }

    @Override
    public void setBinaryStream(int position, @Nullable InputStream in, long length) throws SQLException {
        set(position, in == null ? null : Streams.keep(sessionLock.spool(), in, length));
    }

    @Override
    public void setCharacterStream(int position, @Nullable Reader in) throws SQLException {
        set(position, in == null ? null : Streams.keep(sessionLock.spool(), in));
    }

    @Override
    public void setCharacterStream(int position, @Nullable Reader in, int length) throws SQLException {
        setCharacterStream(position, in, (long) length);
    }

    @Override
    public void setCharacterStream(int position, @Nullable Reader in, long length) throws SQLException {
        set(position, in == null ? null : Streams.keep(sessionLock.spool(), in, length));
    }

    @Override
    public void setNCharacterStream(int position, @Nullable Reader in) throws SQLException {
        setCharacterStream(position, in);
    }

    @Override
    public void setNCharacterStream(int position, @Nullable Reader in, long length) throws SQLException {
        setCharacterStream(position, in, length);
    }

    @Override
    public void setAsciiStream(int position, @Nullable InputStream in) throws SQLException {
        setCharacterStream(position, Streams.ascii(in));
    }

    @Override
    public void setAsciiStream(int position, @Nullable InputStream in, int length) throws SQLException {
        setCharacterStream(position, Streams.ascii(in), length);
    }

    @Override
    public void setAsciiStream(int position, @Nullable InputStream in, long length) throws SQLException {
        setCharacterStream(position, Streams.ascii(in), length);
    }

    @Deprecated
    @Override
    public void setUnicodeStream(int position, InputStream in, int length) throws SQLException {
        throw SqlExceptions.unsupported("setUnicodeStream; use setCharacterStream");
    }

    @Override
    public void setTime(int position, Time value) throws SQLException {
        setTime(position, value, null);
    }

    @Override
    public void setTime(int position, Time value, @Nullable Calendar calendar) throws SQLException {
        setObject(
                position,
                value == null
                        ? null
                        : LegacyTimes.toTimeParameter(value, calendar).text(),
                Types.OTHER);
    }

    @Override
    public void setBlob(int position, @Nullable Blob value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public void setBlob(int position, InputStream in) throws SQLException {
        setBinaryStream(position, in);
    }

    @Override
    public void setBlob(int position, InputStream in, long length) throws SQLException {
        setBinaryStream(position, in, length);
    }

    @Override
    public void setClob(int position, @Nullable Clob value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public void setClob(int position, Reader in) throws SQLException {
        setCharacterStream(position, in);
    }

    @Override
    public void setClob(int position, Reader in, long length) throws SQLException {
        setCharacterStream(position, in, length);
    }

    @Override
    public void setNClob(int position, @Nullable NClob value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public void setNClob(int position, Reader in) throws SQLException {
        setCharacterStream(position, in);
    }

    @Override
    public void setNClob(int position, Reader in, long length) throws SQLException {
        setCharacterStream(position, in, length);
    }

    @Override
    public void setArray(int position, @Nullable Array value) throws SQLException {
        setObject(position, value);
    }

    @Override
    public void setRef(int position, Ref value) throws SQLException {
        throw SqlExceptions.unsupported("references");
    }

    @Override
    public void setRowId(int position, RowId value) throws SQLException {
        throw SqlExceptions.unsupported("row ids");
    }

    @Override
    public void setSQLXML(int position, SQLXML value) throws SQLException {
        throw SqlExceptions.unsupported("XML values");
    }

    @Override
    public void setURL(int position, URL value) throws SQLException {
        throw SqlExceptions.unsupported("URL values");
    }
}
