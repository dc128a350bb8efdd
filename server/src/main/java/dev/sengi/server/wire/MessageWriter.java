package dev.sengi.server.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.nio.ByteBuffer;

/** Gathers messages, and sends them when it is told to or has enough. A client that does not read holds up its caller. */
public final class MessageWriter {
    private static final int FIRST_BYTES = 8 << 10;
    private static final int SEND_BYTES = 32 << 10;
    private static final int KEPT_BYTES = 4 * SEND_BYTES;
    private static final int MAX_BYTES = Integer.MAX_VALUE - 16;

    private final ClientSocket socket;
    private ByteBuffer buffer = ByteBuffer.allocate(FIRST_BYTES);
    /** Where the unfinished message starts; -1 if there is none. */
    private int messageStart = -1;

    private boolean partlySent;

    public MessageWriter(ClientSocket socket) {
        this.socket = socket;
    }

    /** Starts a message, in place of one that a failure left unfinished. */
    public MessageWriter begin(char type) {
        if (partlySent) throw new ClientGoneException(null);
        if (messageStart >= 0) buffer.position(messageStart);
        messageStart = buffer.position();
        return int8(type).int32(0);
    }

    public void end() {
        buffer.putInt(messageStart + 1, buffer.position() - messageStart - 1);
        messageStart = -1;
        if (buffer.position() >= SEND_BYTES) flush();
    }

    /** Starts a message that is too long to hold, and is sent by {@link #flush} as it is written. */
    public void beginStreamed(char type, long bodyBytes) {
        if (bodyBytes > MAX_BYTES) throw tooLong();
        begin(type).buffer.putInt(messageStart + 1, (int) bodyBytes + Integer.BYTES);
        messageStart = -1;
        partlySent = true;
    }

    public void endStreamed() {
        partlySent = false;
    }

    /** A message without a body. */
    public void send(char type) {
        begin(type).end();
    }

    public MessageWriter int8(int value) {
        room(Byte.BYTES).put((byte) value);
        return this;
    }

    public MessageWriter int16(int value) {
        room(Short.BYTES).putShort((short) value);
        return this;
    }

    public MessageWriter int32(int value) {
        room(Integer.BYTES).putInt(value);
        return this;
    }

    public MessageWriter bytes(byte[] value) {
        room(value.length).put(value);
        return this;
    }

    /** Text that ends with a zero byte, and so can hold none. */
    public MessageWriter string(String value) {
        return bytes(value.replace('\0', ' ').getBytes(UTF_8)).int8(0);
    }

    private ByteBuffer room(int count) {
        if (buffer.remaining() >= count) return buffer;
        long needed = (long) buffer.position() + count;
        if (needed > MAX_BYTES) throw tooLong();
        ByteBuffer grown =
                ByteBuffer.allocate((int) Math.min(MAX_BYTES, Math.max(needed + FIRST_BYTES, 2L * buffer.capacity())));
        buffer = grown.put(buffer.flip());
        return buffer;
    }

    private static SengiException tooLong() {
        return new SengiException(
                SqlState.PROGRAM_LIMIT_EXCEEDED, "a row of 2 GB or more cannot be sent; select fewer columns");
    }

    public void flush() {
        int count = buffer.position();
        byte[] bytes = buffer.array();
        buffer = bytes.length > KEPT_BYTES ? ByteBuffer.allocate(FIRST_BYTES) : buffer.clear();
        socket.write(bytes, 0, count);
    }
}
