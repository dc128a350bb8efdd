package dev.sengi.type;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Text as a client sends it, which must be sound UTF-8 without a zero. */
public final class ClientText {
    private ClientText() {}

    /** Takes all that remains of a buffer on the heap. */
    public static String read(ByteBuffer in) {
        String text = read(in.array(), in.arrayOffset() + in.position(), in.remaining());
        in.position(in.limit());
        return text;
    }

    public static String read(byte[] bytes, int offset, int length) {
        String text = new String(bytes, offset, length, UTF_8);
        // The quick decoder hides a fault as this character, which the text may also hold in earnest.
        if (text.indexOf('\uFFFD') >= 0) {
            byte[] again = text.getBytes(UTF_8);
            if (!Arrays.equals(again, 0, again.length, bytes, offset, offset + length)) throw invalid();
        }
        if (text.indexOf(0) >= 0) throw invalid();
        return text;
    }

    public static SengiException invalid() {
        return new SengiException(
                SqlState.CHARACTER_NOT_IN_REPERTOIRE,
                "invalid byte sequence for encoding \"UTF8\"; send text as UTF-8, without a zero byte");
    }
}
