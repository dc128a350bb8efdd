package dev.sengi.jdbc.convert;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sengi.type.Values;
import java.io.IOException;
import java.io.Reader;
import java.nio.ByteBuffer;

/** The UTF-8 of a reader's text, up to a number of characters. What no column can hold is refused as it passes. */
public final class TextInput extends BulkInput {
    private static final int BUFFER_CHARS = 8192;

    private final Reader in;
    private final long limit;
    private final char[] chars = new char[BUFFER_CHARS + 1];
    private ByteBuffer encoded = ByteBuffer.allocate(0);
    private long taken;

    public TextInput(Reader in, long limit) {
        this.in = in;
        this.limit = limit;
    }

    /** How many characters have been read. */
    long taken() {
        return taken;
    }

    @Override
    protected int readSome(byte[] into, int offset, int length) throws IOException {
        while (!encoded.hasRemaining()) {
            if (!encodeMore()) return -1;
        }
        int count = Math.min(length, encoded.remaining());
        encoded.get(into, offset, count);
        return count;
    }

    private boolean encodeMore() throws IOException {
        int count = taken == limit ? -1 : in.read(chars, 0, (int) Math.min(BUFFER_CHARS, limit - taken));
        if (count < 0) return false;
        if (count > 0 && Character.isHighSurrogate(chars[count - 1]) && taken + count < limit) {
            int low = in.read();
            if (low >= 0) chars[count++] = (char) low;
        }
        String part = new String(chars, 0, count);
        Values.checkText(part, taken);
        taken += count;
        encoded = ByteBuffer.wrap(part.getBytes(UTF_8));
        return true;
    }
}
