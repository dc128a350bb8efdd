package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import java.sql.Types;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** A type whose values are strings in a language of their own. They are stored as text is, and cannot be compared. */
public abstract class UnorderedTextType extends SqlType<String> {
    UnorderedTextType(DataType type, int oid, String name) {
        this(type, oid, TypeCategory.OTHER, name);
    }

    UnorderedTextType(DataType type, int oid, TypeCategory category, String name) {
        super(type, oid, category, SqlTypes.TEXT.storageCode(), name);
    }

    /** A string from Java has not been through {@link #parse}. */
    @Override
    public final String fit(String value, DataType limited, @Nullable String column) {
        return parse(value, ZoneOffset.UTC);
    }

    @Override
    public final boolean isOrdered() {
        return false;
    }

    @Override
    public final int compare(String a, String b) {
        throw unordered();
    }

    @Override
    protected final void writeKey(String value, ByteWriter out) {
        throw unordered();
    }

    @Override
    protected final String readKey(DataType limited, ByteReader in, int flip) {
        throw unordered();
    }

    private SengiException unordered() {
        return new SengiException(
                SqlState.UNDEFINED_FUNCTION, "could not identify an equality operator for type " + this + "; cast it");
    }

    @Override
    protected final void write(String value, ByteWriter out) {
        SqlTypes.TEXT.write(value, out);
    }

    @Override
    protected final int storedBytes(String value) {
        return SqlTypes.TEXT.storedBytes(value);
    }

    @Override
    public final JdbcProfile jdbcProfile(DataType limited) {
        return new JdbcProfile(Types.OTHER, String.class.getName(), JdbcProfile.UNLIMITED, 0, JdbcProfile.UNLIMITED);
    }
}
