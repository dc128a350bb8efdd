package dev.sengi.type;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.Utf8;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import java.sql.Types;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * What the types of text share. In a key, text is its UTF-8, which sorts by code point, and then 00. A type with another
 * order replaces {@link #compare}, {@link #hashKey} and {@link #writeKey}.
 *
 * <pre>
 * 80 + n  up to 127 bytes  n of UTF-8
 * 07      any other        varint length, UTF-8
 * </pre>
 */
public abstract class StringType extends SqlType<String> {
    private static final int STORAGE_CODE = 0;
    static final int SHORT_TAG = 0x80;
    static final int LONG_TAG = 0x07;
    private static final int MAX_SHORT_BYTES = 127;

    protected StringType(DataType type, int oid, String... names) {
        super(type, oid, TypeCategory.STRING, STORAGE_CODE, names);
    }

    @Override
    public String fit(String value, DataType limited, @Nullable String column) {
        return Texts.fit(Texts.checked(value), limited, column);
    }

    @Override
    protected String parse(String text, ZoneId zone) {
        return text;
    }

    @Override
    public int compare(String a, String b) {
        return Texts.compare(a, b);
    }

    @Override
    protected void writeKey(String value, ByteWriter out) {
        if (value.indexOf('\0') >= 0) {
            throw new SengiException(
                    SqlState.CHARACTER_NOT_IN_REPERTOIRE, "Text cannot hold the character U+0000; use bytea for it.");
        }
        out.utf8(value, Utf8.length(value));
        out.u8(0);
    }

    @Override
    protected String readKey(DataType limited, ByteReader in, int flip) {
        return new String(in.terminated(flip), UTF_8);
    }

    @Override
    protected final void claimTags(RowCodec.Tags tags) {
        tags.counted(LONG_TAG);
        tags.upTo(SHORT_TAG, MAX_SHORT_BYTES);
    }

    @Override
    protected final void write(String value, ByteWriter out) {
        int bytes = Utf8.length(value);
        if (bytes <= MAX_SHORT_BYTES) {
            out.u8(SHORT_TAG + bytes);
        } else {
            out.u8(LONG_TAG);
            out.varint(bytes);
        }
        out.utf8(value, bytes);
    }

    @Override
    protected final int storedBytes(String value) {
        int bytes = Utf8.length(value);
        return bytes <= MAX_SHORT_BYTES ? 1 + bytes : RowCodec.countedSize(bytes);
    }

    @Override
    protected final String read(int tag, int bytes, ByteReader in) {
        return in.utf8(bytes);
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        int length = limited.precision() == 0 ? JdbcProfile.UNLIMITED : limited.precision();
        return new JdbcProfile(Types.VARCHAR, String.class.getName(), length, 0, length);
    }
}
