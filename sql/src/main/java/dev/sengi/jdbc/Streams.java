package dev.sengi.jdbc;

import dev.sengi.error.SqlState;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Reads a parameter that comes as a stream. Values are held whole, so it is read at once. */
final class Streams {
    private static final int BUFFER_CHARS = 8192;

    private Streams() {}

    static @Nullable Reader ascii(@Nullable InputStream in) {
        return in == null ? null : new InputStreamReader(in, StandardCharsets.US_ASCII.newDecoder());
    }

    static byte[] readAll(InputStream in) throws SQLException {
        return readUpTo(in, Integer.MAX_VALUE);
    }

    static byte[] read(InputStream in, long length) throws SQLException {
        byte[] bytes = readUpTo(in, checkedLength(length));
        checkComplete(bytes.length, length);
        return bytes;
    }

    static String readAll(Reader in) throws SQLException {
        return readUpTo(in, Integer.MAX_VALUE);
    }

    static String read(Reader in, long length) throws SQLException {
        String text = readUpTo(in, checkedLength(length));
        checkComplete(text.length(), length);
        return text;
    }

    private static byte[] readUpTo(InputStream in, int limit) throws SQLException {
        try {
            return in.readNBytes(limit);
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    private static String readUpTo(Reader in, int limit) throws SQLException {
        StringBuilder text = new StringBuilder();
        char[] buffer = new char[Math.min(limit, BUFFER_CHARS)];
        try {
            while (text.length() < limit) {
                int count = in.read(buffer, 0, Math.min(buffer.length, limit - text.length()));
                if (count < 0) break;
                text.append(buffer, 0, count);
            }
        } catch (IOException e) {
            throw unreadable(e);
        }
        return text.toString();
    }

    private static int checkedLength(long length) throws SQLException {
        Errors.requireNotNegative("stream's length", length);
        if (length <= Integer.MAX_VALUE) return (int) length;
        throw Errors.of(
                SqlState.PROGRAM_LIMIT_EXCEEDED, "A stream of length " + length + " is too long for one value.");
    }

    private static void checkComplete(int actual, long promised) throws SQLException {
        if (actual < promised)
            throw Errors.invalid("The stream ended at " + actual + ", short of its length of " + promised + ".");
    }

    private static SQLException unreadable(IOException cause) {
        return Errors.of(SqlState.IO_ERROR, "Cannot read the parameter's stream: " + cause, cause);
    }
}
