package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.CodecErrors;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.sql.Types;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * {@code numeric}. {@link Numerics} has its arithmetic, and {@link NumericKey} its form in a key.
 *
 * <pre>
 * 70 + n  up to 18 digits  scale (1), then the unscaled value packed in n
 * 09      any other        varint length, then the raw bytes: scale (4), the unscaled value in two's complement
 * 04      NaN, infinities  as in a double precision
 * </pre>
 */
public final class NumericType extends NumberType {
    private static final int STORAGE_CODE = 2;
    /** Above the integers, whose rank is their size. */
    static final int RANK = Long.BYTES + 1;

    /** Beyond PostgreSQL's 131,072 digits before the point and 16,383 after it; a wilder one would print for ever. */
    static final int MAX_DECIMAL_EXPONENT = 1 << 18;

    private static final int LONG_TAG = 0x09;
    static final int SHORT_TAG = 0x70;
    private static final int MAX_SHORT_DIGITS = 18;
    private static final int MAX_DIGITS = Numerics.MAX_PRECISION;

    NumericType() {
        super(DataType.NUMERIC, 1700, RANK, STORAGE_CODE, "numeric", "decimal", "dec");
    }

    @Override
    public List<String> modifierNames() {
        return List.of("precision", "scale");
    }

    @Override
    public DataType withModifiers(List<Integer> modifiers) {
        return DataType.numeric(
                TypeErrors.inRange("the precision of numeric", modifiers.get(0), 1, MAX_DIGITS),
                modifiers.size() == 1
                        ? 0
                        : TypeErrors.inRange("the scale of numeric", modifiers.get(1), -MAX_DIGITS, MAX_DIGITS));
    }

    @Override
    public void checkModifiers(DataType limited) {
        checkModifiers(limited, MAX_DIGITS, limited.precision() > 0 ? MAX_DIGITS : 0);
    }

    @Override
    public Number fit(Number value, DataType limited, @Nullable String column) {
        if (value instanceof BigDecimal exact) return Numerics.fit(exact, limited);
        if (limited.precision() == 0 || Double.isNaN(value.doubleValue())) return value;
        throw new SengiException(
                SqlState.NUMERIC_VALUE_OUT_OF_RANGE,
                "numeric field overflow: a value of type " + limited + " cannot be infinite");
    }

    @Override
    public Number convert(Number value) {
        if (value instanceof BigDecimal exact) return exact;
        if (!(value instanceof Double || value instanceof Float)) return BigDecimal.valueOf(value.longValue());
        if (!Double.isFinite(value.doubleValue())) return value.doubleValue();
        MathContext trustedDigits = new MathContext(value instanceof Float ? 6 : 15, RoundingMode.HALF_EVEN);
        return Numerics.checked(new BigDecimal(value.doubleValue(), trustedDigits).stripTrailingZeros());
    }

    @Override
    protected Number parse(String text, ZoneId zone) {
        return switch (Texts.stripBlanks(text).toLowerCase(Locale.ROOT)) {
            case "nan" -> Numerics.NAN;
            case "infinity", "+infinity", "inf", "+inf" -> Double.valueOf(Double.POSITIVE_INFINITY);
            case "-infinity", "-inf" -> Double.valueOf(Double.NEGATIVE_INFINITY);
            default -> NumberText.parseNumeric(text);
        };
    }

    @Override
    public String format(Number value, ZoneId zone) {
        return value instanceof BigDecimal exact ? exact.toPlainString() : value.toString();
    }

    @Override
    public Object hashKey(Number value, ZoneId zone) {
        return value instanceof BigDecimal exact ? Numerics.canonical(exact) : value;
    }

    @Override
    protected void writeKey(Number value, ByteWriter out) {
        if (value instanceof BigDecimal exact) NumericKey.write(exact, out);
        else NumericKey.writeSpecial(value.doubleValue(), out);
    }

    @Override
    protected Number readKey(DataType limited, ByteReader in, int flip) {
        return NumericKey.read(limited, in, flip);
    }

    @Override
    protected byte[] toBytes(Number value) {
        BigDecimal number = (BigDecimal) value;
        byte[] unscaled = number.unscaledValue().toByteArray();
        return ByteBuffer.allocate(Integer.BYTES + unscaled.length)
                .putInt(number.scale())
                .put(unscaled)
                .array();
    }

    @Override
    protected Number fromBytes(byte[] raw) {
        if (raw.length <= Integer.BYTES) throw CodecErrors.malformed("a numeric has no digits");
        int scale = ByteBuffer.wrap(raw).getInt();
        if (Math.abs((long) scale) > MAX_DECIMAL_EXPONENT) throw CodecErrors.malformed("a numeric has scale " + scale);
        return new BigDecimal(new BigInteger(raw, Integer.BYTES, raw.length - Integer.BYTES), scale);
    }

    @Override
    protected void claimTags(RowCodec.Tags tags) {
        tags.counted(LONG_TAG);
        for (int bytes = 0; bytes <= Long.BYTES; bytes++) tags.fixed(SHORT_TAG + bytes, 1 + bytes);
    }

    @Override
    protected void write(Number value, ByteWriter out) {
        if (!(value instanceof BigDecimal number)) {
            SqlTypes.DOUBLE.write(value, out);
            return;
        }
        if (!isShort(number)) {
            RowCodec.writeCounted(LONG_TAG, toBytes(number), out);
            return;
        }
        long unscaled = unscaled(number);
        int width = RowCodec.width(unscaled);
        out.u8(SHORT_TAG + width);
        out.u8(number.scale());
        out.lowBytes(unscaled, width);
    }

    @Override
    protected int storedBytes(Number value) {
        if (!(value instanceof BigDecimal number)) return SqlTypes.DOUBLE.storedBytes(value);
        if (isShort(number)) return 2 + RowCodec.width(unscaled(number));
        return RowCodec.countedSize(Integer.BYTES + number.unscaledValue().bitLength() / Byte.SIZE + 1);
    }

    @Override
    protected Number read(int tag, int bytes, ByteReader in) {
        if (tag == LONG_TAG) return fromBytes(in.bytes(bytes));
        int scale = in.u8();
        return BigDecimal.valueOf(in.signed(bytes - 1), scale);
    }

    @Override
    public @Nullable Number fromStored(Object stored) {
        return Numerics.isSpecial(stored) ? (Number) stored : null;
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        int digits = limited.precision();
        int width = digits == 0 ? JdbcProfile.UNLIMITED : digits + (limited.scale() == 0 ? 1 : 2);
        return new JdbcProfile(Types.NUMERIC, BigDecimal.class.getName(), digits, limited.scale(), width);
    }

    @Override
    public List<Integer> jdbcCodes() {
        return List.of(Types.NUMERIC, Types.DECIMAL);
    }

    @Override
    public DataType widest() {
        return DataType.numeric(MAX_DIGITS, MAX_DIGITS);
    }

    static boolean isShort(BigDecimal number) {
        return number.scale() >>> Byte.SIZE == 0 && number.precision() <= MAX_SHORT_DIGITS;
    }

    /** Unlike {@code unscaledValue()}, makes no BigInteger. */
    static long unscaled(BigDecimal number) {
        return number.scaleByPowerOfTen(number.scale()).longValue();
    }

    @Override
    public byte[] send(Number value) {
        return NumericBinary.write(value);
    }

    @Override
    public Number receive(ByteBuffer in) {
        return NumericBinary.read(in);
    }
}
