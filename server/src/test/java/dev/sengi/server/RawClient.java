package dev.sengi.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.ongres.scram.common.ScramFunctions;
import com.ongres.scram.common.ScramMechanism;
import com.ongres.scram.common.StringPreparation;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Speaks the protocol a message at a time, and words each answer as a line: its type, and what matters of its body. */
final class RawClient implements AutoCloseable {
    static final int VERSION = 3 << 16;
    static final String CLOSED = "closed";

    final Map<Character, String> errorFields = new HashMap<>();
    int processId;
    int cancelKey;

    private final Socket socket;
    private final DataInputStream in;
    private final ByteArrayOutputStream pending = new ByteArrayOutputStream();

    RawClient(int port) {
        try {
            socket = new Socket(InetAddress.getLoopbackAddress(), port);
            socket.setSoTimeout(30_000);
            socket.setTcpNoDelay(true);
            in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A string ends with a zero, a character takes one byte, a short two, and an integer four. */
    static byte[] fields(Object... fields) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (Object field : fields) {
            if (field instanceof String text) out.writeBytes((text + '\0').getBytes(UTF_8));
            else if (field instanceof Character letter) out.write(letter);
            else if (field instanceof Short number)
                out.writeBytes(ByteBuffer.allocate(2).putShort(number).array());
            else if (field instanceof Integer number)
                out.writeBytes(ByteBuffer.allocate(4).putInt(number).array());
            else out.writeBytes((byte[]) field);
        }
        return out.toByteArray();
    }

    static byte[] message(char type, Object... fields) {
        byte[] body = fields(fields);
        return fields(type, body.length + 4, body);
    }

    RawClient raw(Object... fields) {
        pending.writeBytes(fields(fields));
        return this;
    }

    RawClient send(char type, Object... fields) {
        return raw(message(type, fields));
    }

    RawClient untyped(Object... fields) {
        byte[] body = fields(fields);
        return raw(body.length + 4, body);
    }

    RawClient parse(String name, String sql, Integer... types) {
        return send('P', name, sql, (short) types.length, fields((Object[]) types));
    }

    /** With text in and out. */
    RawClient bind(String portal, String statement, String... values) {
        Object[] counted = Stream.of(values)
                .map(value -> value.getBytes(UTF_8))
                .map(bytes -> fields(bytes.length, bytes))
                .toArray();
        return send('B', portal, statement, (short) 0, (short) values.length, fields(counted), (short) 0);
    }

    RawClient execute(String portal, int limit) {
        return send('E', portal, limit);
    }

    RawClient run(String sql, String... values) {
        return parse("", sql).bind("", "", values).execute("", 0);
    }

    List<String> sync() {
        return send('S').untilReady();
    }

    List<String> query(String sql) {
        return send('Q', sql).untilReady();
    }

    RawClient flush() {
        try {
            pending.writeTo(socket.getOutputStream());
        } catch (IOException closedByTheServer) {
            // The next read says so.
        }
        pending.reset();
        return this;
    }

    /** Sends no more, but goes on reading. */
    void endOutput() throws IOException {
        flush();
        if (!socket.isClosed()) socket.shutdownOutput();
    }

    List<String> logIn(String password, Object... parameters) {
        untyped(VERSION, "user", "anyone", fields(parameters), "");
        assertThat(next()).startsWith("R 10 SCRAM-SHA-256");
        return prove(password);
    }

    List<String> prove(String password) {
        String first = "n=,r=0123456789";
        send('p', "SCRAM-SHA-256", first.length() + 3, ("n,," + first).getBytes(UTF_8));
        String challenge = next().substring("R 11 ".length());
        String[] parts = challenge.split(",", -1);
        ScramMechanism sha = ScramMechanism.SCRAM_SHA_256;
        byte[] key = ScramFunctions.clientKey(
                sha,
                ScramFunctions.saltedPassword(
                        sha,
                        StringPreparation.POSTGRESQL_PREPARATION,
                        password.toCharArray(),
                        Base64.getDecoder().decode(parts[1].substring(2)),
                        Integer.parseInt(parts[2].substring(2))));
        String last = "c=biws," + parts[0];
        byte[] proof = ScramFunctions.clientProof(
                key,
                ScramFunctions.clientSignature(
                        sha, ScramFunctions.storedKey(sha, key), first + "," + challenge + "," + last));
        return send('p', (Object) (last + ",p=" + Base64.getEncoder().encodeToString(proof)).getBytes(UTF_8))
                .untilReady();
    }

    /** The answers up to ReadyForQuery, or to the connection's end. */
    List<String> untilReady() {
        List<String> lines = new ArrayList<>();
        String line;
        do {
            line = next();
            lines.add(line);
        } while (!line.startsWith("Z") && !line.equals(CLOSED));
        return lines;
    }

    char nextByte() throws IOException {
        flush();
        return (char) in.readUnsignedByte();
    }

    String next() {
        try {
            char type = nextByte();
            byte[] body = new byte[in.readInt() - 4];
            in.readFully(body);
            return (type + " " + word(type, ByteBuffer.wrap(body))).strip();
        } catch (EOFException | SocketException e) {
            return CLOSED;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private String word(char type, ByteBuffer body) {
        return switch (type) {
            case 'R' -> body.getInt() + " " + rest(body);
            case 'v' -> body.getInt() + " " + body.getInt() + " " + rest(body);
            case 'K' -> {
                processId = body.getInt();
                cancelKey = body.getInt();
                yield "";
            }
            case 'E', 'N' -> {
                errorFields.clear();
                for (byte code = body.get(); code != 0; code = body.get()) errorFields.put((char) code, string(body));
                yield errorFields.get('S') + " " + errorFields.get('C');
            }
            case 'T' ->
                each(body, () -> {
                    String name = string(body);
                    int oid = body.getInt(body.position() + 6);
                    body.position(body.position() + 18);
                    return name + ":" + oid;
                });
            case 't' -> each(body, () -> String.valueOf(body.getInt()));
            case 'D' ->
                each(body, () -> {
                    int length = body.getInt();
                    return length < 0 ? "null" : text(body, length);
                });
            case 'G', 'H' -> "";
            default -> rest(body);
        };
    }

    private static String each(ByteBuffer body, Supplier<String> item) {
        return Stream.generate(item).limit(body.getShort()).collect(Collectors.joining("|"));
    }

    private static String string(ByteBuffer body) {
        int length = 0;
        while (body.get(body.position() + length) != 0) length++;
        String text = text(body, length);
        body.get();
        return text;
    }

    private static String rest(ByteBuffer body) {
        return text(body, body.remaining()).replace('\0', ' ');
    }

    private static String text(ByteBuffer body, int length) {
        byte[] bytes = new byte[length];
        body.get(bytes);
        return new String(bytes, UTF_8);
    }

    /** Goes without a word. */
    @Override
    public void close() throws IOException {
        socket.close();
    }
}
