package dev.sengi.jdbc.convert;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.sql.Blob;
import java.sql.SQLException;

/** A copy of a {@code bytea} value, in memory. Changing it changes nothing in the database. */
public final class SengiBlob implements Blob {
    /** A character for each byte, which Java keeps in one byte, so that the rules for positions are the Clob's. */
    private final SengiClob bytes;

    public SengiBlob(byte[] value) {
        bytes = new SengiClob(new String(value, ISO_8859_1));
    }

    @Override
    public long length() throws SQLException {
        return bytes.length();
    }

    @Override
    public byte[] getBytes(long position, int length) throws SQLException {
        return bytes.getSubString(position, length).getBytes(ISO_8859_1);
    }

    @Override
    public InputStream getBinaryStream() throws SQLException {
        return new ByteArrayInputStream(getBytes(1, (int) length()));
    }

    @Override
    public InputStream getBinaryStream(long position, long length) throws SQLException {
        return new ByteArrayInputStream(bytes.exactly(position, length).getBytes(ISO_8859_1));
    }

    @Override
    public long position(byte[] pattern, long start) throws SQLException {
        return bytes.position(new String(pattern, ISO_8859_1), start);
    }

    @Override
    public long position(Blob pattern, long start) throws SQLException {
        return position(pattern.getBytes(1, (int) pattern.length()), start);
    }

    @Override
    public int setBytes(long position, byte[] source) throws SQLException {
        return setBytes(position, source, 0, source.length);
    }

    @Override
    public int setBytes(long position, byte[] source, int offset, int length) throws SQLException {
        return bytes.setString(position, new String(source, offset, length, ISO_8859_1));
    }

    @Override
    public OutputStream setBinaryStream(long position) throws SQLException {
        return bytes.setAsciiStream(position);
    }

    @Override
    public void truncate(long length) throws SQLException {
        bytes.truncate(length);
    }

    @Override
    public void free() {
        bytes.free();
    }
}
