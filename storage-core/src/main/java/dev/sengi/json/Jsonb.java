package dev.sengi.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sengi.error.CorruptionException;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A {@code jsonb} value: an immutable view of its stored bytes. A value's length is known from outside it.
 *
 * <pre>
 * tag      value   bytes after the tag
 * 00       null
 * 01       string  UTF-8
 * 02       number  scale (2), then the unscaled value in two's complement
 * 03, 13   false, true
 * w4       array   depth (w), count n (w), where each child ends (n times w), then the children
 * w5       object  as an array whose children are key, value, key, value...
 * </pre>
 *
 * The width w is 1, 2 or 4. Keys are distinct and sorted by length and then by bytes, as in PostgreSQL, so that a
 * binary search finds one.
 */
public final class Jsonb implements JsonNode, Comparable<Jsonb> {
    /** PostgreSQL's limit. */
    public static final int MAX_BYTES = (1 << 28) - 1;

    /** What a part counts for against the limit, beyond its bytes, while it is an object of its own. */
    public static final int PART_BYTES = 16;

    private static final Shape[] SHAPES = Shape.values();
    private static final int SHAPE_BITS = 4;
    private static final int SHAPE_MASK = 0x0F;

    public static final Jsonb NULL = new Jsonb(new byte[] {0x00});
    public static final Jsonb FALSE = new Jsonb(new byte[] {0x03});
    public static final Jsonb TRUE = new Jsonb(new byte[] {0x13});

    private final byte[] bytes;
    private final int start;
    private final int end;

    private Jsonb(byte[] bytes, int start, int end) {
        this.bytes = bytes;
        this.start = start;
        this.end = end;
    }

    private Jsonb(byte[] bytes) {
        this(bytes, 0, bytes.length);
    }

    /** The value whose {@link #toBytes} these are. They are not copied. */
    public static Jsonb fromBytes(byte[] raw) {
        if (raw.length == 0 || (raw[0] & SHAPE_MASK) >= SHAPES.length) throw damaged();
        return new Jsonb(raw);
    }

    public static Jsonb of(String text) {
        byte[] utf8 = text.getBytes(UTF_8);
        return new Jsonb(allocate(1L + utf8.length)
                .put((byte) Shape.STRING.code())
                .put(utf8)
                .array());
    }

    /** A number within the limits of {@code numeric}. */
    public static Jsonb of(BigDecimal number) {
        BigDecimal plain = number.scale() < 0 ? number.setScale(0) : number;
        byte[] unscaled = plain.unscaledValue().toByteArray();
        return new Jsonb(allocate(3L + unscaled.length)
                .put((byte) Shape.NUMBER.code())
                .putShort((short) plain.scale())
                .put(unscaled)
                .array());
    }

    public static Jsonb array(List<Jsonb> elements) {
        return container(Shape.ARRAY, elements);
    }

    /** An object. Of members with the same key, the last counts. */
    public static Jsonb object(Collection<Map.Entry<String, Jsonb>> members) {
        Map<Jsonb, Jsonb> sorted = new TreeMap<>(Jsonb::compareKeys);
        for (Map.Entry<String, Jsonb> member : members) sorted.put(of(member.getKey()), member.getValue());
        List<Jsonb> children = new ArrayList<>(2 * sorted.size());
        sorted.forEach((key, value) -> {
            children.add(key);
            children.add(value);
        });
        return container(Shape.OBJECT, children);
    }

    private static Jsonb container(Shape shape, List<Jsonb> children) {
        long payload = 0;
        int depth = 1;
        for (Jsonb child : children) {
            payload += child.byteCount();
            depth = Math.max(depth, child.depth() + 1);
        }
        if (depth > MAX_DEPTH) throw JsonScanner.tooDeep();
        int width = payload <= 0xFF ? 1 : payload <= 0xFFFF ? 2 : 4;
        long size = 1 + (2L + children.size()) * width + payload;
        checkSize(size);
        ByteBuffer out = ByteBuffer.allocate((int) size);
        out.put((byte) (width << SHAPE_BITS | shape.code()));
        put(depth, width, out);
        put(children.size(), width, out);
        int childEnd = 0;
        for (Jsonb child : children) {
            childEnd += child.byteCount();
            put(childEnd, width, out);
        }
        for (Jsonb child : children) out.put(child.bytes, child.start, child.byteCount());
        return new Jsonb(out.array());
    }

    private static void put(int number, int width, ByteBuffer out) {
        for (int i = width - 1; i >= 0; i--) out.put((byte) (number >>> (i * Byte.SIZE)));
    }

    private static ByteBuffer allocate(long size) {
        checkSize(size);
        return ByteBuffer.allocate((int) size);
    }

    /** Refuses, with 54000, a document of so many bytes or characters if that is too large. */
    public static void checkSize(long size) {
        long limit = Math.min(MAX_BYTES, Runtime.getRuntime().maxMemory() / 8);
        if (size <= limit) return;
        throw new SengiException(
                SqlState.PROGRAM_LIMIT_EXCEEDED,
                "the JSON value is too large: the limit is " + limit + " bytes, 256 MiB or an eighth of the heap");
    }

    /** The stored form, which the caller must not change. */
    public byte[] toBytes() {
        return byteCount() == bytes.length ? bytes : Arrays.copyOfRange(bytes, start, end);
    }

    public int byteCount() {
        return end - start;
    }

    /** This value on bytes of its own, so that holding it does not hold the document that it is part of. */
    public Jsonb detached() {
        return byteCount() == bytes.length ? this : new Jsonb(toBytes());
    }

    @Override
    public Shape shape() {
        return SHAPES[bytes[start] & SHAPE_MASK];
    }

    @Override
    public String string() {
        return new String(bytes, start + 1, byteCount() - 1, UTF_8);
    }

    public BigDecimal number() {
        if (byteCount() <= 3) throw damaged();
        return new BigDecimal(new BigInteger(bytes, start + 3, byteCount() - 3), unsigned(start + 1, 2));
    }

    public boolean isTrue() {
        return bytes[start] == TRUE.bytes[0];
    }

    /** The elements of an array, or the keys and values of an object by turns. A scalar has none. */
    public int childCount() {
        return shape().isScalar() ? 0 : header(1);
    }

    public Jsonb child(int index) {
        int first = start + 1 + (2 + header(1)) * width();
        int from = first + (index == 0 ? 0 : header(1 + index));
        int to = first + header(2 + index);
        if (from < first || to <= from || to > end || (bytes[from] & SHAPE_MASK) >= SHAPES.length) throw damaged();
        return new Jsonb(bytes, from, to);
    }

    @Override
    public List<Jsonb> elements() {
        return new AbstractList<>() {
            @Override
            public Jsonb get(int index) {
                return child(index);
            }

            @Override
            public int size() {
                return childCount();
            }
        };
    }

    @Override
    public List<Map.Entry<String, Jsonb>> members() {
        List<Map.Entry<String, Jsonb>> members = new ArrayList<>();
        for (int i = 0; i < childCount(); i += 2) members.add(Map.entry(child(i).string(), child(i + 1)));
        return members;
    }

    @Override
    public @Nullable Jsonb field(String key) {
        return shape() == Shape.OBJECT ? find(of(key)) : null;
    }

    private @Nullable Jsonb find(Jsonb key) {
        int low = 0;
        int high = childCount() / 2 - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            int order = compareKeys(child(2 * middle), key);
            if (order == 0) return child(2 * middle + 1);
            if (order < 0) low = middle + 1;
            else high = middle - 1;
        }
        return null;
    }

    /** The operator {@code ?}: whether the text is a key of this object, an element of this array, or this string. */
    public boolean has(String text) {
        if (shape() == Shape.OBJECT) return field(text) != null;
        return shape() == Shape.ARRAY ? elements().contains(of(text)) : equals(of(text));
    }

    /** The operator {@code @>}. Matching arrays is quadratic, so {@code step} is run often and may throw. */
    public boolean contains(Jsonb part, Runnable step) {
        if (shape() == Shape.ARRAY && part.shape().isScalar()) return elements().contains(part);
        return covers(part, step);
    }

    private boolean covers(Jsonb part, Runnable step) {
        if (shape() != part.shape()) return false;
        if (shape().isScalar()) return equals(part);
        boolean object = shape() == Shape.OBJECT;
        for (int i = 0; i < part.childCount(); i += object ? 2 : 1) {
            boolean found = false;
            if (object) {
                Jsonb value = find(part.child(i));
                found = value != null && value.covers(part.child(i + 1), step);
            } else {
                step.run();
                Jsonb sought = part.child(i);
                for (int j = 0; j < childCount() && !found; j++) found = child(j).covers(sought, step);
            }
            if (!found) return false;
        }
        return true;
    }

    /** Whether this is {@code []}, which as a whole value sorts before every other. */
    public boolean isEmptyArray() {
        return shape() == Shape.ARRAY && childCount() == 0;
    }

    /** PostgreSQL's order. */
    @Override
    public int compareTo(Jsonb other) {
        int order = Boolean.compare(other.isEmptyArray(), isEmptyArray());
        return order != 0 ? order : compareNested(other);
    }

    private int compareNested(Jsonb other) {
        Shape shape = shape();
        if (shape != other.shape()) return shape.compareTo(other.shape());
        if (shape == Shape.NUMBER) return number().compareTo(other.number());
        if (shape.isScalar()) return compareBytes(other);
        int order = Integer.compare(childCount(), other.childCount());
        for (int i = 0; order == 0 && i < childCount(); i++) order = child(i).compareNested(other.child(i));
        return order;
    }

    private static int compareKeys(Jsonb a, Jsonb b) {
        return a.byteCount() != b.byteCount() ? a.byteCount() - b.byteCount() : a.compareBytes(b);
    }

    private int compareBytes(Jsonb other) {
        return Arrays.compareUnsigned(bytes, start, end, other.bytes, other.start, other.end);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Jsonb that && compareNested(that) == 0;
    }

    @Override
    public int hashCode() {
        // The scale must not count, since 1.0 equals 1.
        if (shape() == Shape.NUMBER) return Double.hashCode(number().doubleValue());
        if (shape().isScalar())
            return ByteBuffer.wrap(bytes, start, byteCount()).hashCode();
        int hash = shape().code();
        for (int i = 0; i < childCount(); i++) hash = 31 * hash + child(i).hashCode();
        return hash;
    }

    @Override
    public String toString() {
        return JsonPrinter.plain(this);
    }

    private int depth() {
        return shape().isScalar() ? 0 : header(0);
    }

    private int width() {
        return bytes[start] >>> SHAPE_BITS;
    }

    private int header(int position) {
        return unsigned(start + 1 + position * width(), width());
    }

    private int unsigned(int at, int width) {
        if (at < start || at > end - width) throw damaged();
        int number = 0;
        for (int i = 0; i < width; i++) number = number << Byte.SIZE | (bytes[at + i] & 0xFF);
        return number;
    }

    private static SengiException damaged() {
        return new CorruptionException(
                "A stored jsonb value is damaged. Run `sengi verify` on a copy of the database.", null);
    }
}
