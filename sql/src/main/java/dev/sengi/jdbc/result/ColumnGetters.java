package dev.sengi.jdbc.result;

import dev.sengi.error.SqlState;
import dev.sengi.jdbc.convert.Conversions;
import dev.sengi.jdbc.convert.LegacyTimes;
import dev.sengi.jdbc.convert.SengiBlob;
import dev.sengi.jdbc.convert.SengiClob;
import dev.sengi.jdbc.convert.Streams;
import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.json.Jsonb;
import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.StreamedValue;
import dev.sengi.type.Values;
import dev.sengi.util.NamedOid;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.ZoneId;
import java.util.Calendar;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Brings JDBC's many getters down to one. */
abstract class ColumnGetters extends LabelledResultSet {
    /** The current row's value, as the engine has it. */
    abstract @Nullable Object held(int column) throws SQLException;

    /** The same, loaded if it is long. */
    private @Nullable Object value(int column) throws SQLException {
        Object value = held(column);
        if (value instanceof Jsonb || value instanceof NamedOid) return value.toString();
        return value instanceof StreamedValue streamed ? Streams.load(streamed) : value;
    }

    abstract DataType typeOf(int column);

    /** The zone in which an instant is shown as text. */
    abstract ZoneId timeZone();

    @Override
    public @Nullable Object getObject(int column) throws SQLException {
        // Loaded for this call alone, so it needs no copy.
        if (held(column) instanceof StreamedValue streamed) return Streams.load(streamed);
        Object value = value(column);
        if (value instanceof List) return array(column);
        return value == null ? null : Conversions.toDefaultObject(value);
    }

    @Override
    public <T> @Nullable T getObject(int column, @Nullable Class<T> type) throws SQLException {
        if (type != null && held(column) instanceof StreamedValue streamed) {
            if (type == InputStream.class) return type.cast(getBinaryStream(column));
            if (type == Reader.class) return type.cast(getCharacterStream(column));
            if (type.isAssignableFrom(streamed.kind().valueClass())) return type.cast(Streams.load(streamed));
        }
        if (type == null) throw SqlExceptions.invalid("The type to read is null.");
        if (type == Blob.class) return type.cast(getBlob(column));
        if (type == Clob.class || type == NClob.class) return type.cast(getNClob(column));
        if (type == Array.class || (type == Object.class && held(column) instanceof List))
            return type.cast(array(column));
        if (type.isArray() && type != byte[].class) {
            SengiArray array = array(column);
            return array == null ? null : type.cast(array.toJavaArray(type.getComponentType()));
        }
        Object value = value(column);
        return value == null ? null : Conversions.to(type, value, timeZone());
    }

    @Override
    public @Nullable Object getObject(int column, @Nullable Map<String, Class<?>> map) throws SQLException {
        if (map != null && !map.isEmpty()) throw SqlExceptions.unsupported("user-defined types");
        return getObject(column);
    }

    @Override
    public @Nullable String getString(int column) throws SQLException {
        Object value = value(column);
        return value == null ? null : Values.toText(value, timeZone());
    }

    @Override
    public @Nullable String getNString(int column) throws SQLException {
        return getString(column);
    }

    @Override
    public boolean getBoolean(int column) throws SQLException {
        Object value = value(column);
        return value != null && Conversions.toBoolean(value);
    }

    @Override
    public byte getByte(int column) throws SQLException {
        return (byte) integer(column, Byte.MIN_VALUE, Byte.MAX_VALUE);
    }

    @Override
    public short getShort(int column) throws SQLException {
        return (short) integer(column, Short.MIN_VALUE, Short.MAX_VALUE);
    }

    @Override
    public int getInt(int column) throws SQLException {
        return (int) integer(column, Integer.MIN_VALUE, Integer.MAX_VALUE);
    }

    @Override
    public long getLong(int column) throws SQLException {
        return integer(column, Long.MIN_VALUE, Long.MAX_VALUE);
    }

    private long integer(int column, long min, long max) throws SQLException {
        Object value = value(column);
        return value == null ? 0 : Conversions.toInteger(value, min, max);
    }

    @Override
    public float getFloat(int column) throws SQLException {
        Object value = value(column);
        return value == null ? 0 : Conversions.toFloat(value);
    }

    @Override
    public double getDouble(int column) throws SQLException {
        Object value = value(column);
        return value == null ? 0 : Conversions.toDouble(value);
    }

    @Override
    public @Nullable BigDecimal getBigDecimal(int column) throws SQLException {
        return held(column) instanceof BigDecimal number ? number : getObject(column, BigDecimal.class);
    }

    @Deprecated
    @Override
    public @Nullable BigDecimal getBigDecimal(int column, int scale) throws SQLException {
        BigDecimal value = getBigDecimal(column);
        return value == null ? null : value.setScale(scale, RoundingMode.HALF_UP);
    }

    @Override
    public byte @Nullable [] getBytes(int column) throws SQLException {
        return getObject(column, byte[].class);
    }

    @Override
    public @Nullable Date getDate(int column) throws SQLException {
        return getDate(column, null);
    }

    @Override
    public @Nullable Date getDate(int column, @Nullable Calendar calendar) throws SQLException {
        Object value = value(column);
        return value == null ? null : LegacyTimes.toDate(Conversions.toTemporal(value), calendar);
    }

    @Override
    public @Nullable Time getTime(int column) throws SQLException {
        return getTime(column, null);
    }

    @Override
    public @Nullable Time getTime(int column, @Nullable Calendar calendar) throws SQLException {
        Object value = value(column);
        return value == null ? null : Conversions.toTime(value, calendar);
    }

    @Override
    public @Nullable Timestamp getTimestamp(int column) throws SQLException {
        return getTimestamp(column, null);
    }

    @Override
    public @Nullable Timestamp getTimestamp(int column, @Nullable Calendar calendar) throws SQLException {
        Object value = value(column);
        return value == null ? null : LegacyTimes.toTimestamp(Conversions.toTemporal(value), calendar);
    }

    @Override
    public @Nullable InputStream getBinaryStream(int column) throws SQLException {
        if (held(column) instanceof StreamedValue value) return Streams.open(value);
        byte[] bytes = getBytes(column);
        return bytes == null ? null : new ByteArrayInputStream(bytes);
    }

    @Override
    public @Nullable InputStream getAsciiStream(int column) throws SQLException {
        if (held(column) instanceof StreamedValue value && value.kind() == Kind.TEXT) return Streams.openAscii(value);
        String text = getString(column);
        return text == null ? null : new ByteArrayInputStream(text.getBytes(StandardCharsets.US_ASCII));
    }

    @Override
    public @Nullable Reader getCharacterStream(int column) throws SQLException {
        if (held(column) instanceof StreamedValue value && value.kind() == Kind.TEXT) return Streams.openText(value);
        String text = getString(column);
        return text == null ? null : new StringReader(text);
    }

    @Override
    public @Nullable Reader getNCharacterStream(int column) throws SQLException {
        return getCharacterStream(column);
    }

    @Deprecated
    @Override
    public InputStream getUnicodeStream(int column) throws SQLException {
        throw SqlExceptions.unsupported("getUnicodeStream; use getCharacterStream");
    }

    @Override
    public @Nullable Blob getBlob(int column) throws SQLException {
        requireContents(column);
        byte[] bytes = getBytes(column);
        return bytes == null ? null : new SengiBlob(bytes);
    }

    @Override
    public @Nullable Clob getClob(int column) throws SQLException {
        return getNClob(column);
    }

    @Override
    public @Nullable NClob getNClob(int column) throws SQLException {
        requireContents(column);
        String text = getString(column);
        return text == null ? null : new SengiClob(text);
    }

    @Override
    public @Nullable Array getArray(int column) throws SQLException {
        return array(column);
    }

    private @Nullable SengiArray array(int column) throws SQLException {
        Object value = value(column);
        if (value == null) return null;
        SqlType<?> element = SqlTypes.of(typeOf(column)).elementType();
        if (element == null)
            throw SqlExceptions.of(
                    SqlState.DATATYPE_MISMATCH,
                    "Column " + column + " is of type " + typeOf(column) + ", which is no array.");
        return new SengiArray(element.internalName(), element.type(), (List<?>) value, timeZone());
    }

    /** To PostgreSQL's driver a number would be the oid of a large object, so its digits must not pass for the contents. */
    private void requireContents(int column) throws SQLException {
        if (held(column) instanceof Number)
            throw SqlExceptions.unsupported("large objects by oid; keep the value in a bytea or text column");
    }

    @Override
    public Ref getRef(int column) throws SQLException {
        throw SqlExceptions.unsupported("references");
    }

    @Override
    public RowId getRowId(int column) throws SQLException {
        throw SqlExceptions.unsupported("row ids");
    }

    @Override
    public SQLXML getSQLXML(int column) throws SQLException {
        throw SqlExceptions.unsupported("XML values");
    }

    @Override
    public URL getURL(int column) throws SQLException {
        throw SqlExceptions.unsupported("URL values");
    }
}
