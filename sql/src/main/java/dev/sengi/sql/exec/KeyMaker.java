package dev.sengi.sql.exec;

import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.KeyCodec;
import dev.sengi.sql.spill.Key;
import dev.sengi.value.Scalar;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Computes a key from the frame. */
public final class KeyMaker {
    /** One value of a key, with its order. */
    public record Part(Scalar value, boolean descending, boolean nullsFirst) {}

    private final Part[] parts;
    private final ByteWriter bytes = new ByteWriter();
    private boolean hadNull;

    /** For keys that sort as the parts say. */
    public KeyMaker(List<Part> parts) {
        this.parts = parts.toArray(Part[]::new);
    }

    /** For keys whose order does not matter. */
    public static KeyMaker of(List<Scalar> values) {
        return new KeyMaker(
                values.stream().map(value -> new Part(value, false, false)).toList());
    }

    static Key keyOf(@Nullable Object... values) {
        ByteWriter out = new ByteWriter(32);
        for (Object value : values) KeyCodec.encode(value, false, false, out);
        return new Key(out);
    }

    Key make(Execution run) {
        bytes.reset();
        hadNull = false;
        for (Part part : parts) {
            Object value = run.value(part.value());
            hadNull |= value == null;
            KeyCodec.encode(value, part.descending(), part.nullsFirst(), bytes);
        }
        return new Key(bytes);
    }

    /** Null if a value is, since then the key equals no other. */
    @Nullable
    Key makeUnlessNull(Execution run) {
        Key key = make(run);
        return hadNull ? null : key;
    }
}
