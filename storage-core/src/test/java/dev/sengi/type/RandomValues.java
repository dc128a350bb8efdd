package dev.sengi.type;

import dev.sengi.json.Jsonb;
import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.schema.Interval;
import dev.sengi.util.NamedOid;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;

/** Values of every kind, drawn so that edges, near misses and equal values with different forms are all common. */
public final class RandomValues {
    /** Those that a column can have. */
    static final List<Kind> KINDS = Stream.of(Kind.values())
            .filter(kind -> kind != Kind.RECORD
                    && kind != Kind.VOID
                    && kind.valueClass() != NamedOid.class
                    && !kind.name().endsWith("VECTOR"))
            .toList();

    private static final int[] CODE_POINTS = {
        1, 'a', 'b', 0x7F, 0x80, 0xFF, 0x7FF, 0x800, 0xE000, 0xFFFF, 0x10000, 0x10FFFF
    };
    private static final byte[] BYTES = {0, 0, 1, 127, -128, -2, -1};
    private static final double[] DOUBLES = {
        0.0,
        -0.0,
        Double.NaN,
        Double.longBitsToDouble(-1),
        Double.MIN_VALUE,
        Double.POSITIVE_INFINITY,
        Double.NEGATIVE_INFINITY
    };
    private static final Instant LAST_MOMENT = Instant.parse("+294276-12-31T23:59:59.999999Z");

    private static final EnumLabels SUITS = EnumLabels.create(1, "public", "suit", List.of("z", "", "a"))
            .adding("m", "", true)
            .adding("b", "z", true)
            .committed();

    final Random random;

    public RandomValues(long seed) {
        random = new Random(seed);
    }

    Kind kind() {
        return KINDS.get(random.nextInt(KINDS.size()));
    }

    public Object of(Kind kind) {
        return switch (kind) {
            case BOOLEAN -> random.nextBoolean();
            case SMALLINT -> Short.valueOf((short) anyLong());
            case INTEGER -> Integer.valueOf((int) anyLong());
            case BIGINT -> Long.valueOf(anyLong());
            case REAL -> Float.valueOf((float) anyDouble());
            case DOUBLE -> Double.valueOf(anyDouble());
            case NUMERIC -> numeric();
            case TEXT, VARCHAR -> text();
            case BPCHAR -> text().stripTrailing();
            case CITEXT -> LetterCase.LOWER.apply(text());
            case INET -> SqlTypes.INET.valueOf(address());
            case CIDR -> SqlTypes.CIDR.valueOf(address());
            case BYTEA -> bytes();
            case TID -> TidType.ofRowId(anyLong() >>> 17);
            case ENUM ->
                SUITS.labels().get(random.nextInt(SUITS.labels().size())).text();
            case XID -> Long.valueOf(anyLong());
            case UUID -> new UUID(anyLong(), anyLong());
            case DATE -> LocalDate.ofEpochDay(anyLong() % Integer.MAX_VALUE);
            case TIMESTAMP -> LocalDateTime.ofInstant(instant(), ZoneOffset.UTC);
            case TIMESTAMPTZ -> instant();
            case TIME -> TimeType.ofMicros(Math.floorMod(anyLong(), Intervals.DAY + 1));
            case INTERVAL -> new Interval((int) anyLong(), (int) anyLong(), anyLong());
            case JSON -> jsonb(2).toString();
            case RECORD, VOID, REGCLASS, REGTYPE, REGNAMESPACE, REGPROC, REGPROCEDURE, REGROLE, INT2VECTOR, OIDVECTOR ->
                throw new IllegalArgumentException("No column is of the kind " + kind);
            case NAME, BYTE_CHAR -> Values.parse(DataType.of(kind), text());
            case OID -> Long.valueOf(anyLong() >>> 32);
            case JSONB -> jsonb(2);
            case JSONPATH -> "$[" + random.nextInt(9) + "]";
            case ARRAY ->
                ArrayValue.of(Stream.generate(() -> random.nextInt(4) == 0 ? null : text())
                        .limit(random.nextInt(4))
                        .toList());
        };
    }

    /** The type of the values that {@link #of} gives. */
    public static DataType typeOf(Kind kind) {
        if (kind == Kind.ENUM) return SUITS.type();
        return kind == Kind.ARRAY ? DataType.arrayOf(DataType.TEXT) : DataType.of(kind);
    }

    private Jsonb jsonb(int depth) {
        return switch (random.nextInt(depth == 0 ? 3 : 7)) {
            case 0 -> List.of(Jsonb.NULL, Jsonb.FALSE, Jsonb.TRUE).get(random.nextInt(3));
            case 1 -> Jsonb.of(numeric());
            case 2 -> Jsonb.of(text());
            case 3 ->
                Jsonb.array(Collections.nCopies(random.nextInt(9) == 0 ? 253 + random.nextInt(4) : 1, Jsonb.NULL));
            case 4 ->
                Jsonb.array(Stream.generate(() -> jsonb(depth - 1))
                        .limit(random.nextInt(3))
                        .toList());
            default ->
                Jsonb.object(Stream.generate(() -> Map.entry(text(), jsonb(depth - 1)))
                        .limit(random.nextInt(3))
                        .toList());
        };
    }

    public long anyLong() {
        return random.nextLong() >> random.nextInt(Long.SIZE);
    }

    private double anyDouble() {
        return random.nextInt(3) == 0
                ? DOUBLES[random.nextInt(DOUBLES.length)]
                : Double.longBitsToDouble(random.nextLong());
    }

    private Instant instant() {
        return random.nextInt(20) == 0
                ? LAST_MOMENT
                : Instant.ofEpochSecond(anyLong() >> 22, random.nextInt(1_000_000) * 1000L);
    }

    private BigDecimal numeric() {
        BigInteger digits = new BigInteger(random.nextBoolean() ? random.nextInt(5) : random.nextInt(200), random);
        int scale = random.nextBoolean() ? random.nextInt(3) : random.nextInt(600) - 300;
        BigDecimal number = new BigDecimal(random.nextBoolean() ? digits : digits.negate(), scale);
        return number.setScale(scale + random.nextInt(3));
    }

    private IpAddress address() {
        int width = random.nextBoolean() ? 32 : 128;
        int bits = random.nextInt(width + 1);
        return new IpAddress(
                width,
                new BigInteger(bits, random).shiftLeft(random.nextInt(width - bits + 1)),
                random.nextInt(width + 1));
    }

    private int length() {
        return random.nextInt(4) == 0 ? random.nextInt(200) : random.nextInt(4);
    }

    private String text() {
        int choices = random.nextBoolean() ? 4 : CODE_POINTS.length;
        StringBuilder text = new StringBuilder();
        for (int i = length(); i > 0; i--) text.appendCodePoint(CODE_POINTS[random.nextInt(choices)]);
        return text.toString();
    }

    private byte[] bytes() {
        byte[] bytes = new byte[length()];
        for (int i = 0; i < bytes.length; i++) bytes[i] = BYTES[random.nextInt(BYTES.length)];
        return bytes;
    }

    /** The bytes with some changed, and perhaps cut short. */
    ByteBuffer damage(byte[] bytes) {
        for (int i = random.nextInt(3); i >= 0; i--) bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        return ByteBuffer.wrap(bytes, 0, random.nextBoolean() ? bytes.length : random.nextInt(bytes.length));
    }
}
