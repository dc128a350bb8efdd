package dev.sengi.server.connection;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.server.wire.MessageReader;
import dev.sengi.server.wire.MessageWriter;
import dev.sengi.sql.copy.CopyClient;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.function.Consumer;

/** Carries the rows of a {@code copy} in CopyData messages. A client's are read as they come, and may have any length. */
final class CopyChannel implements CopyClient {
    private enum Mode {
        NONE,
        RECEIVING,
        SENDING
    }

    private final MessageReader in;
    private final MessageWriter out;
    private Mode mode = Mode.NONE;

    CopyChannel(MessageReader in, MessageWriter out) {
        this.in = in;
        this.out = out;
    }

    @Override
    public Reader copyIn(int columns) {
        return new InputStreamReader(receive(columns, false), UTF_8.newDecoder());
    }

    @Override
    public InputStream copyBinaryIn(int columns) {
        return receive(columns, true);
    }

    @Override
    public Consumer<String> copyOut(int columns) {
        start(Mode.SENDING, columns, false);
        return line -> send(line.getBytes(UTF_8));
    }

    @Override
    public Consumer<byte[]> copyBinaryOut(int columns) {
        start(Mode.SENDING, columns, true);
        return this::send;
    }

    private void start(Mode direction, int columns, boolean binary) {
        mode = direction;
        out.begin(direction == Mode.RECEIVING ? 'G' : 'H').int8(binary ? 1 : 0).int16(columns);
        for (int i = 0; i < columns; i++) out.int16(binary ? 1 : 0);
        out.end();
    }

    private void send(byte[] row) {
        out.begin('d').bytes(row).end();
    }

    private InputStream receive(int columns, boolean binary) {
        start(Mode.RECEIVING, columns, binary);
        out.flush();
        return new InputStream() {
            @Override
            public int read() {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
            }

            @Override
            public int read(byte[] into, int offset, int length) {
                while (mode == Mode.RECEIVING) {
                    int count = in.readBody(into, offset, length);
                    if (count > 0 || length == 0) return count;
                    nextData();
                }
                return -1;
            }
        };
    }

    /** Moves on to the next CopyData, or past CopyDone. */
    private void nextData() {
        int type = in.next();
        // A client that does not know that its statement is a copy sends these after it.
        while (type == 'H' || type == 'S') type = in.next();
        if (type == 'c') {
            mode = Mode.NONE;
        } else if (type == 'f') {
            in.load(MessageReader.MAX_STARTUP_BYTES);
            throw new SengiException(SqlState.QUERY_CANCELED, "COPY from stdin failed: " + in.string());
        } else if (type != 'd') {
            throw in.lostStep("unexpected message type " + type + " during COPY from stdin");
        }
    }

    /** Ends a copy whose statement has run. A client may still fail one that ended with a line of {@code \.}. */
    void finish() {
        while (mode == Mode.RECEIVING) nextData();
        if (mode == Mode.SENDING) out.send('c');
        mode = Mode.NONE;
    }

    /** The error ends it for the client, and what that has sent meanwhile is dropped. */
    void abandon() {
        mode = Mode.NONE;
    }
}
