package dev.sengi.jdbc.convert;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.sql.spill.SpooledValue;
import dev.sengi.sql.spill.ValueSpool;
import dev.sengi.type.StreamedValue;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.SQLException;
import java.sql.Types;
import org.jspecify.annotations.Nullable;

/**
 * Values that come and go as streams. A parameter's stream is read at once, into the spool if it is long, so the caller
 * may close it straight away, and no lock is held while it is waited for.
 */
public final class Streams {
    private Streams() {}

    public static @Nullable Reader ascii(@Nullable InputStream in) {
        return in == null ? null : new InputStreamReader(in, US_ASCII.newDecoder());
    }

    public static Object keep(ValueSpool spool, InputStream in) throws SQLException {
        return keep(spool, Kind.BYTEA, in);
    }

    public static Object keep(ValueSpool spool, InputStream in, long length) throws SQLException {
        LimitedInput limited = new LimitedInput(in, checkedLength(length));
        Object value = keep(spool, Kind.BYTEA, limited);
        return complete(value, length - limited.left, length);
    }

    public static Object keep(ValueSpool spool, Reader in) throws SQLException {
        return keep(spool, Kind.TEXT, new TextInput(in, Long.MAX_VALUE));
    }

    public static Object keep(ValueSpool spool, Reader in, long length) throws SQLException {
        TextInput text = new TextInput(in, checkedLength(length));
        Object value = keep(spool, Kind.TEXT, text);
        return complete(value, text.taken(), length);
    }

    /** For {@code setObject}: keeps a stream of either kind, and leaves any other value as it is. */
    public static @Nullable Object keepIfStream(ValueSpool spool, @Nullable Object value) throws SQLException {
        if (value instanceof Blob blob) return keep(spool, blob.getBinaryStream());
        if (value instanceof Clob clob) return keep(spool, clob.getCharacterStream());
        if (value instanceof InputStream in) return keep(spool, in);
        return value instanceof Reader in ? keep(spool, in) : value;
    }

    public static @Nullable Object keepIfStream(ValueSpool spool, @Nullable Object value, long length)
            throws SQLException {
        if (value instanceof InputStream in) return keep(spool, in, length);
        return value instanceof Reader in ? keep(spool, in, length) : keepIfStream(spool, value);
    }

    /** Whether the value has that type of {@link Types} as it is. */
    static boolean hasType(SpooledValue value, int sqlType) throws SQLException {
        return sqlType == Types.OTHER
                || sqlType == Types.JAVA_OBJECT
                || JdbcTypes.fromCode(sqlType).kind().valueClass()
                        == value.kind().valueClass();
    }

    /** Loads the value, and releases it. */
    static Object take(SpooledValue value) throws SQLException {
        try {
            return load(value);
        } finally {
            value.release();
        }
    }

    public static Object load(StreamedValue value) throws SQLException {
        try {
            return value.load();
        } catch (SengiException e) {
            throw SqlExceptions.translate(e);
        }
    }

    public static InputStream open(StreamedValue value) throws SQLException {
        try {
            return value.open();
        } catch (SengiException e) {
            throw SqlExceptions.translate(e);
        }
    }

    public static Reader openText(StreamedValue text) throws SQLException {
        return new InputStreamReader(open(text), UTF_8);
    }

    /** Gives a question mark for each character beyond ASCII, as for a short text. */
    public static InputStream openAscii(StreamedValue text) throws SQLException {
        InputStream utf8 = open(text);
        return new BulkInput() {
            @Override
            protected int readSome(byte[] into, int offset, int length) throws IOException {
                int end = offset;
                while (end == offset) {
                    int count = utf8.read(into, offset, length);
                    if (count < 0) return -1;
                    for (int i = offset; i < offset + count; i++) {
                        boolean continuesCharacter = (into[i] & 0xC0) == 0x80;
                        if (!continuesCharacter) into[end++] = into[i] < 0 ? (byte) '?' : into[i];
                    }
                }
                return end - offset;
            }

            @Override
            public void close() throws IOException {
                utf8.close();
            }
        };
    }

    private static Object keep(ValueSpool spool, Kind kind, InputStream in) throws SQLException {
        try {
            return spool.keep(kind, in);
        } catch (IOException | UncheckedIOException e) {
            throw SqlExceptions.of(SqlState.IO_ERROR, "Cannot read the parameter's stream: " + e, e);
        } catch (SengiException e) {
            throw SqlExceptions.translate(e);
        }
    }

    private static long checkedLength(long length) throws SQLException {
        SqlExceptions.requireNotNegative("stream's length", length);
        if (length <= StreamedValue.MAX_BYTES) return length;
        throw SqlExceptions.of(
                SqlState.PROGRAM_LIMIT_EXCEEDED,
                "A stream of length " + length + " is too long for one value, whose limit is 1 GB. Store it in parts.");
    }

    private static Object complete(Object value, long actual, long promised) throws SQLException {
        if (actual == promised) return value;
        if (value instanceof SpooledValue spooled) spooled.release();
        throw SqlExceptions.invalid("The stream ended at " + actual + ", short of its length of " + promised + ".");
    }

    private static final class LimitedInput extends BulkInput {
        private final InputStream in;
        private long left;

        LimitedInput(InputStream in, long length) {
            this.in = in;
            this.left = length;
        }

        @Override
        protected int readSome(byte[] into, int offset, int length) throws IOException {
            int count = left == 0 ? -1 : in.read(into, offset, (int) Math.min(length, left));
            if (count > 0) left -= count;
            return count;
        }
    }
}
