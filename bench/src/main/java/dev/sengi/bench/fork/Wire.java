package dev.sengi.bench.fork;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.PrintStream;
import java.io.Serializable;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** Objects as lines of text, marked so that they can share standard output with whatever the JVM logs there. */
final class Wire {
    private static final String MARK = "@sengi-bench ";

    /** The reply to a task that threw. */
    record Failure(String message) implements Serializable {}

    private Wire() {}

    static void send(PrintStream out, Object message) throws IOException {
        var bytes = new ByteArrayOutputStream();
        try (var objects = new ObjectOutputStream(bytes)) {
            objects.writeObject(message);
        }
        out.println(MARK + Base64.getEncoder().encodeToString(bytes.toByteArray()));
        out.flush();
    }

    /** Returns null once the other side has gone. */
    static @Nullable Object receive(BufferedReader in) throws IOException {
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            int mark = line.indexOf(MARK);
            if (mark >= 0) {
                return decode(line.substring(mark + MARK.length()));
            }
            System.err.println(line);
        }
        return null;
    }

    private static Object decode(String text) throws IOException {
        try (var objects = new ObjectInputStream(
                new ByteArrayInputStream(Base64.getDecoder().decode(text)))) {
            return objects.readObject();
        } catch (ClassNotFoundException e) {
            throw new IOException("The benchmark was rebuilt while it ran", e);
        }
    }
}
