package dev.sengi.server.wire;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.type.ClientText;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Cuts a client's bytes into messages, and a message into fields. A message is a type, a length of four bytes that counts
 * itself, and a body. A stated length takes no memory until its bytes have come. A fault within a body leaves the next
 * message readable; a fault in the framing is {@linkplain #isOutOfStep final}.
 */
public final class MessageReader {
    /** Until it has proved itself, a client gets so much for each of its few messages. */
    public static final int MAX_STARTUP_BYTES = 4096;

    /** PostgreSQL's limit, beyond which a length is taken for garbage. */
    public static final int MAX_LENGTH = 1 << 30;

    private static final int BUFFER_BYTES = 16 << 10;
    private static final int HEADER_BYTES = 1 + Integer.BYTES;

    /** Where the bytes come from. It gives at least one, or throws. */
    public interface ByteSource {
        int read(byte[] into, int offset, int length);
    }

    private final ByteSource source;
    private final byte[] buffer = new byte[BUFFER_BYTES];
    private final ByteBuffer window = ByteBuffer.wrap(buffer);
    private int start;
    private int end;
    /** How much of the present message's body has not been taken from the buffer or the client. */
    private int unread;

    private ByteBuffer body = window.limit(0);
    private boolean outOfStep;

    public MessageReader(ClientSocket socket) {
        this(socket::read);
    }

    public MessageReader(ByteSource source) {
        this.source = source;
    }

    /** Passes what is left of the last message, and gives the next one's type. */
    public int next() {
        body = window.limit(0);
        while (unread > 0) {
            require(1);
            int passed = Math.min(unread, end - start);
            start += passed;
            unread -= passed;
        }
        require(HEADER_BYTES);
        int type = Byte.toUnsignedInt(buffer[start++]);
        readLength(MAX_LENGTH);
        return type;
    }

    /** Reads and loads a message of the start-up, which has no type. */
    public void nextUntyped() {
        require(Integer.BYTES);
        readLength(MAX_STARTUP_BYTES);
        load(MAX_STARTUP_BYTES);
    }

    private void readLength(int most) {
        int length = window.clear().getInt(start);
        start += Integer.BYTES;
        if (length < Integer.BYTES || length > most)
            throw lostStep("invalid message length " + length + "; the most is " + most);
        unread = length - Integer.BYTES;
    }

    /** The failure after which nothing more can be read. */
    public SengiException lostStep(String message) {
        outOfStep = true;
        return violation(message);
    }

    public boolean isOutOfStep() {
        return outOfStep;
    }

    /** Makes the message's fields readable. One over the limit is refused before its bytes are waited for. */
    public void load(int limit) {
        int length = unread;
        if (length > limit) {
            throw new SengiException(
                    SqlState.PROGRAM_LIMIT_EXCEEDED,
                    "a message of " + length + " bytes is over the limit of " + limit
                            + "; send less at a time, or use COPY");
        }
        if (length <= BUFFER_BYTES) {
            require(length);
            body = window.limit(start + length).position(start);
            start += length;
            unread = 0;
            return;
        }
        byte[] bytes = new byte[BUFFER_BYTES];
        for (int filled = 0; filled < length; ) {
            if (filled == bytes.length) bytes = Arrays.copyOf(bytes, (int) Math.min(length, 4L * filled));
            filled += readBody(bytes, filled, bytes.length - filled);
        }
        body = ByteBuffer.wrap(bytes);
    }

    /** Takes some of a body that is not loaded. Returns 0 at its end. */
    public int readBody(byte[] into, int offset, int length) {
        int count = Math.min(length, unread);
        if (count == 0) return 0;
        if (start == end && count >= BUFFER_BYTES) {
            count = source.read(into, offset, count);
        } else {
            require(1);
            count = Math.min(count, end - start);
            System.arraycopy(buffer, start, into, offset, count);
            start += count;
        }
        unread -= count;
        return count;
    }

    private void require(int count) {
        if (end - start >= count) return;
        System.arraycopy(buffer, start, buffer, 0, end - start);
        end -= start;
        start = 0;
        while (end < count) end += source.read(buffer, end, buffer.length - end);
    }

    /** Whether bytes have come that belong to no message read so far. */
    public boolean hasBuffered() {
        return end - start > unread;
    }

    /** Whether the next message has come already, and is of that type. */
    public boolean nextIs(char type) {
        return unread == 0 && end - start >= HEADER_BYTES && buffer[start] == type;
    }

    public int int8() {
        return Byte.toUnsignedInt(having(Byte.BYTES).get());
    }

    /** Unsigned. */
    public int int16() {
        return Short.toUnsignedInt(having(Short.BYTES).getShort());
    }

    public int int32() {
        return having(Integer.BYTES).getInt();
    }

    /** Text that ends with a zero byte. */
    public String string() {
        byte[] bytes = body.array();
        int from = body.position();
        int to = from;
        while (to < body.limit() && bytes[to] != 0) to++;
        if (to == body.limit()) throw violation("invalid string in message");
        body.position(to + 1);
        return to == from ? "" : ClientText.read(bytes, from, to - from);
    }

    /** A view that is good until the next message. */
    public ByteBuffer bytes(int count) {
        ByteBuffer view = having(count).slice(body.position(), count);
        body.position(body.position() + count);
        return view;
    }

    public ByteBuffer rest() {
        return bytes(body.remaining());
    }

    /** Refuses a message that has more than its fields, and lets go of a long one. */
    public void finish() {
        if (body.hasRemaining()) throw violation("invalid message format");
        body = window.limit(0);
    }

    private ByteBuffer having(int count) {
        if (count < 0 || count > body.remaining()) throw violation("insufficient data left in message");
        return body;
    }

    public static SengiException violation(String message) {
        return new SengiException(SqlState.PROTOCOL_VIOLATION, message);
    }
}
