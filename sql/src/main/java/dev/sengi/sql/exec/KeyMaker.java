package dev.sengi.sql.exec;

import dev.sengi.codec.ByteWriter;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Scalar;
import dev.sengi.sql.spill.Key;
import dev.sengi.type.KeyCodec;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.StreamedValue;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Computes a key from the frame. */
public final class KeyMaker {
    /** One value of a key, with its order. */
    public record Part(Scalar value, SqlType<?> type, boolean descending, boolean nullsFirst) {
        public Part {
            requireOrder(type);
        }

        public Part(Scalar value, boolean descending, boolean nullsFirst) {
            this(value, SqlTypes.of(value.type()), descending, nullsFirst);
        }
    }

    private final Execution run;
    final Part[] parts;
    private final RunVariable<ByteWriter> buffer;

    /** For keys that sort as the parts say. */
    public KeyMaker(Execution run, List<Part> parts) {
        this.run = run;
        this.parts = parts.toArray(Part[]::new);
        buffer = new RunVariable<>(run);
    }

    /** For keys whose order does not matter. */
    public static KeyMaker of(Execution run, List<Scalar> values) {
        return new KeyMaker(
                run, values.stream().map(value -> new Part(value, false, false)).toList());
    }

    /** A key, whose order does not matter, of one value for each type. */
    static Key keyOf(List<SqlType<?>> types, @Nullable Object... values) {
        ByteWriter out = new ByteWriter(32);
        for (int i = 0; i < values.length; i++)
            KeyCodec.encode(types.get(i), StreamedValue.whole(values[i]), false, false, out);
        return new Key(out);
    }

    static List<SqlType<?>> typesOf(List<Scalar> values) {
        return values.stream()
                .<SqlType<?>>map(value -> requireOrder(SqlTypes.of(value.type())))
                .toList();
    }

    List<Scalar> values() {
        return Arrays.stream(parts).map(Part::value).toList();
    }

    Key make() {
        ByteWriter bytes = emptyBuffer();
        for (Part part : parts)
            KeyCodec.encode(part.type(), run.value(part.value()), part.descending(), part.nullsFirst(), bytes);
        return new Key(bytes);
    }

    /** Null if a value is, since then the key equals no other. */
    @Nullable
    Key makeUnlessNull() {
        ByteWriter bytes = emptyBuffer();
        for (Part part : parts) {
            Object value = run.value(part.value());
            if (value == null) return null;
            KeyCodec.encode(part.type(), value, part.descending(), part.nullsFirst(), bytes);
        }
        return new Key(bytes);
    }

    private ByteWriter emptyBuffer() {
        ByteWriter bytes = buffer.get();
        if (bytes == null) return buffer.set(new ByteWriter());
        bytes.reset();
        return bytes;
    }

    private static SqlType<?> requireOrder(SqlType<?> type) {
        if (type.isOrdered()) return type;
        throw new SengiException(
                SqlState.UNDEFINED_FUNCTION,
                "could not identify an equality or ordering operator for type " + type + "; cast the value");
    }
}
