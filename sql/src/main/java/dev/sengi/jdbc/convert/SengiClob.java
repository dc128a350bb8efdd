package dev.sengi.jdbc.convert;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sengi.jdbc.support.SqlExceptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.Writer;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A copy of a text value, in memory. Changing it changes nothing in the database. Positions count from 1. */
public final class SengiClob implements NClob {
    private @Nullable StringBuilder text;

    public SengiClob(String value) {
        text = new StringBuilder(value);
    }

    @Override
    public long length() throws SQLException {
        return text().length();
    }

    @Override
    public String getSubString(long position, int length) throws SQLException {
        SqlExceptions.requireNotNegative("length", length);
        int start = index(position);
        return text().substring(start, start + Math.min(length, text().length() - start));
    }

    /** A part that must lie within the value. */
    String exactly(long position, long length) throws SQLException {
        if (length < 0 || length > length() - index(position))
            throw SqlExceptions.invalid("The value has no part of length " + length + " at position " + position + ".");
        return getSubString(position, (int) length);
    }

    @Override
    public Reader getCharacterStream() throws SQLException {
        return new StringReader(text().toString());
    }

    @Override
    public Reader getCharacterStream(long position, long length) throws SQLException {
        return new StringReader(exactly(position, length));
    }

    @Override
    public InputStream getAsciiStream() throws SQLException {
        return new ByteArrayInputStream(text().toString().getBytes(US_ASCII));
    }

    @Override
    public long position(String pattern, long start) throws SQLException {
        int found = start > length() ? -1 : text().indexOf(pattern, index(start));
        return found < 0 ? -1 : found + 1L;
    }

    @Override
    public long position(Clob pattern, long start) throws SQLException {
        return position(pattern.getSubString(1, (int) pattern.length()), start);
    }

    @Override
    public int setString(long position, String source) throws SQLException {
        int start = index(position);
        text().replace(start, start + source.length(), source);
        return source.length();
    }

    @Override
    public int setString(long position, String source, int offset, int length) throws SQLException {
        return setString(position, source.substring(offset, offset + length));
    }

    @Override
    public OutputStream setAsciiStream(long position) throws SQLException {
        Writer characters = setCharacterStream(position);
        return new OutputStream() {
            @Override
            public void write(int b) throws IOException {
                characters.write(b & 0xFF);
            }

            @Override
            public void write(byte[] source, int offset, int length) throws IOException {
                characters.write(new String(source, offset, length, ISO_8859_1));
            }
        };
    }

    @Override
    public Writer setCharacterStream(long position) throws SQLException {
        long first = index(position) + 1L;
        return new Writer() {
            private long next = first;

            @Override
            public void write(char[] source, int offset, int length) throws IOException {
                try {
                    next += setString(next, new String(source, offset, length));
                } catch (SQLException e) {
                    throw new IOException(e);
                }
            }

            @Override
            public void flush() {}

            @Override
            public void close() {}
        };
    }

    @Override
    public void truncate(long length) throws SQLException {
        text().setLength(index(length + 1));
    }

    @Override
    public void free() {
        text = null;
    }

    /** The place just past the end is a position too. */
    private int index(long position) throws SQLException {
        if (position >= 1 && position <= length() + 1) return (int) position - 1;
        throw SqlExceptions.invalid("Position " + position + " is outside a value of length " + length() + ".");
    }

    private StringBuilder text() throws SQLException {
        if (text == null) throw SqlExceptions.closed("Blob or Clob");
        return text;
    }
}
