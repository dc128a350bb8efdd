package dev.sengi.jdbc.convert;

import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;

/** A stream that is defined by its reading of several bytes. */
public abstract class BulkInput extends InputStream {
    /** Reads at least one byte, of a length that is not zero. Returns how many, or -1 at the end. */
    protected abstract int readSome(byte[] into, int offset, int length) throws IOException;

    @Override
    public final int read(byte[] into, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, into.length);
        return length == 0 ? 0 : readSome(into, offset, length);
    }

    @Override
    public final int read() throws IOException {
        byte[] one = new byte[1];
        return readSome(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }
}
