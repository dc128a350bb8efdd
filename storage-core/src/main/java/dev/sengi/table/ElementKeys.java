package dev.sengi.table;

import static java.util.Objects.requireNonNull;

import dev.sengi.codec.ByteWriter;
import dev.sengi.json.JsonNode.Shape;
import dev.sengi.json.Jsonb;
import dev.sengi.page.RowId;
import dev.sengi.schema.DataType;
import dev.sengi.spi.ElementTest;
import dev.sengi.spi.IndexOptions;
import dev.sengi.type.KeyCodec;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a GIN index: those that a value is listed under, and those that a test looks for. A key is the number of
 * the index's column (1 byte), a letter, and the element as an ordinary index would write it. Immutable.
 *
 * <pre>
 * E  an array's element, unless it is null
 * K  a document's key at any depth, or a string that is no member's value, since {@code ?} finds those too
 * V  any other scalar in a document
 * P  for jsonb_path_ops: a hash of the keys that lead to a scalar (8 bytes, FNV-1a), then the scalar
 * H  the SHA-256 of any of these that is long, in its place
 * </pre>
 */
public final class ElementKeys {
    private static final int LONGEST_KEY_BYTES = 200;
    private static final long EMPTY_PATH = 0xCBF29CE484222325L;
    private static final long FNV_PRIME = 0x100000001B3L;

    private final IndexOptions options;
    private final List<DataType> types;

    /** A row that passes the test is listed under all of the keys, or else under at least one. */
    public record Sought(Collection<byte[]> keys, boolean all) {}

    ElementKeys(IndexOptions options, List<DataType> types) {
        this.options = options;
        this.types = types;
    }

    public static byte[] entry(byte[] key, long rowId) {
        ByteWriter out = new ByteWriter(key.length + RowId.BYTES);
        out.bytes(key);
        out.u48(rowId);
        return out.toArray();
    }

    /** The entries, distinct and in order, of a row whose indexed values these are. */
    List<byte[]> entriesOf(List<@Nullable Object> values, long rowId) {
        List<byte[]> entries = new ArrayList<>();
        for (int column = 0; column < values.size(); column++) {
            Object value = values.get(column);
            if (value == null) continue;
            for (byte[] key : new Collector(column).addValue(value).keys) entries.add(entry(key, rowId));
        }
        return entries;
    }

    public Sought soughtBy(ElementTest test) {
        Collector sought = new Collector(test.key());
        switch (test.operator()) {
            case "@>", "&&" -> sought.addValue(test.value());
            case "?" -> sought.addName(test.value());
            case "?|", "?&" -> ((List<?>) test.value()).forEach(sought::addName);
            default -> throw new IllegalArgumentException("A GIN index does not serve " + test.operator());
        }
        return new Sought(
                sought.keys, !test.operator().equals("&&") && !test.operator().equals("?|"));
    }

    private final class Collector {
        final Set<byte[]> keys = new TreeSet<>(Arrays::compareUnsigned);
        private final int column;
        private final ByteWriter out = new ByteWriter();

        Collector(int column) {
            this.column = column;
        }

        Collector addValue(Object value) {
            if (value instanceof Jsonb document) {
                if (options.hashesPaths(column)) addPaths(document, EMPTY_PATH);
                else addParts(document, false);
                return this;
            }
            SqlType<?> element = requireNonNull(SqlTypes.of(types.get(column)).elementType());
            for (Object item : (List<?>) value) {
                if (item != null) start('E').finish(element, item);
            }
            return this;
        }

        void addName(@Nullable Object name) {
            if (name != null) start('K').finish(SqlTypes.TEXT, name);
        }

        private void addParts(Jsonb part, boolean isMemberValue) {
            Shape shape = part.shape();
            if (shape == Shape.STRING && !isMemberValue) addName(part.string());
            else if (shape.isScalar()) start('V').finish(SqlTypes.JSONB, part);
            for (int i = 0; i < part.childCount(); i++) addParts(part.child(i), shape == Shape.OBJECT && i % 2 == 1);
        }

        private void addPaths(Jsonb part, long path) {
            if (part.shape().isScalar()) {
                start('P').out.i64(path);
                finish(SqlTypes.JSONB, part);
            } else if (part.shape() == Shape.ARRAY) {
                part.elements().forEach(element -> addPaths(element, path));
            } else {
                part.members().forEach(member -> addPaths(member.getValue(), extend(path, member.getKey())));
            }
        }

        private Collector start(char letter) {
            out.reset();
            out.u8(column);
            out.u8(letter);
            return this;
        }

        private void finish(SqlType<?> type, Object element) {
            KeyCodec.encode(type, element, false, false, out);
            if (out.length() > LONGEST_KEY_BYTES) {
                byte[] digest = sha256(out.toArray());
                start('H').out.bytes(digest);
            }
            keys.add(out.toArray());
        }
    }

    /** A zero, which no key holds, ends each. */
    private static long extend(long path, String key) {
        long hash = path;
        for (byte each : key.getBytes(StandardCharsets.UTF_8)) hash = (hash ^ (each & 0xFF)) * FNV_PRIME;
        return hash * FNV_PRIME;
    }

    private static byte[] sha256(byte[] bytes) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(bytes);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform has SHA-256", e);
        }
    }
}
