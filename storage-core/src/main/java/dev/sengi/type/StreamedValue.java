package dev.sengi.type;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType.Kind;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * Stands in a row for a long text or bytea that is not in memory. It can be carried along, stored and read as a stream.
 * No operator or function takes one: whatever reads a value for an expression must {@link #load} it.
 */
public abstract class StreamedValue {
    /** A shorter value is simply held. */
    public static final int MIN_BYTES = 256 * 1024;
    /** The limit of any value, however it is held. */
    public static final int MAX_BYTES = 1 << 30;

    private final Kind kind;
    private final int length;

    protected StreamedValue(Kind kind, int length) {
        this.kind = kind;
        this.length = length;
    }

    /** {@code TEXT} or {@code BYTEA}. */
    public final Kind kind() {
        return kind;
    }

    /** How many bytes {@link #open} gives. */
    public final int length() {
        return length;
    }

    /** The bytes from their start; for text, its UTF-8. */
    public abstract InputStream open();

    /** The whole value, as a {@code String} or a {@code byte[]}. */
    public abstract Object load();

    /** Loads a streamed value, and leaves any other as it is. */
    public static @Nullable Object whole(@Nullable Object value) {
        return value instanceof StreamedValue streamed ? streamed.load() : value;
    }

    /** Refuses, with 54000, a value of at least so many bytes if that is over the limit. */
    public static void requireWithinLimit(long bytes) {
        if (bytes <= MAX_BYTES) return;
        throw new SengiException(
                SqlState.PROGRAM_LIMIT_EXCEEDED,
                "A value of " + bytes + " bytes or more is over the limit of " + MAX_BYTES + ". Store it in parts.");
    }
}
