package dev.sengi.sql.copy;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.io.InputStream;
import java.io.Reader;
import java.util.function.Consumer;

/** The other end of {@code copy}: a shell, or a server's connection. It is called on the session's thread. */
public interface CopyClient {
    /**
     * Starts a {@code copy from}, and returns its text. The session reads to the end, or to a line of {@code \.}, or
     * until the statement fails, and does not close it.
     */
    Reader copyIn(int columns);

    /** Starts a {@code copy to}, and returns what takes each row, with its line feed. */
    Consumer<String> copyOut(int columns);

    /** As {@link #copyIn}, in the binary format. */
    default InputStream copyBinaryIn(int columns) {
        throw onlyText();
    }

    /** As {@link #copyOut}, in the binary format. */
    default Consumer<byte[]> copyBinaryOut(int columns) {
        throw onlyText();
    }

    private static SengiException onlyText() {
        return new SengiException(
                SqlState.FEATURE_NOT_SUPPORTED,
                "COPY in binary format is not supported here; use text or csv, or go through the server");
    }
}
