package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.error.SengiException;
import dev.sengi.schema.DataType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.ZoneId;

/** What the three integer types share. In a row each is a packed number, and in a key all take eight bytes. */
public abstract class WholeNumberType extends NumberType {
    final int firstTag;
    final int maxBytes;
    private final long max;

    WholeNumberType(DataType type, int oid, int firstTag, int maxBytes, String... names) {
        super(type, oid, maxBytes, NO_STORAGE_CODE, names);
        this.firstTag = firstTag;
        this.maxBytes = maxBytes;
        this.max = Long.MAX_VALUE >> (Long.SIZE - Byte.SIZE * maxBytes);
    }

    /** The type of a column that is known to hold integers, as an identity does. */
    public static WholeNumberType of(DataType type) {
        return (WholeNumberType) SqlTypes.of(type);
    }

    /** A number within the range, in the type's value class. */
    abstract Number box(long value);

    public final long max() {
        return max;
    }

    /** The number in the type's value class; 22003 if it is out of range. */
    public final Number narrow(long value) {
        if (value > max || value < ~max) throw TypeErrors.outOfRange(this);
        return box(value);
    }

    @Override
    public final Number convert(Number value) {
        if (value instanceof BigDecimal exact) {
            BigInteger whole = exact.setScale(0, RoundingMode.HALF_UP).unscaledValue();
            if (whole.bitLength() >= Long.SIZE) throw TypeErrors.outOfRange(this);
            return narrow(whole.longValue());
        }
        if (value instanceof Double || value instanceof Float) {
            double whole = Math.rint(value.doubleValue());
            if (!(whole >= -0x1p63 && whole < 0x1p63)) throw TypeErrors.outOfRange(this);
            return narrow((long) whole);
        }
        return narrow(value.longValue());
    }

    @Override
    protected final Number parse(String text, ZoneId zone) {
        String digits = Texts.stripBlanks(text);
        if (!NumberText.isInteger(digits)) throw TypeErrors.invalidText(this, text);
        try {
            return narrow(Long.parseLong(digits));
        } catch (NumberFormatException | SengiException tooBig) {
            throw TypeErrors.textOutOfRange(this, text);
        }
    }

    @Override
    public final Object hashKey(Number value, ZoneId zone) {
        return valueClass().isInstance(value) ? value : convert(value);
    }

    @Override
    public final boolean sharesOperatorsWith(SqlType<?> other) {
        return other instanceof WholeNumberType;
    }

    @Override
    public final boolean sharesKeysWith(SqlType<?> other) {
        return other instanceof WholeNumberType;
    }

    @Override
    protected final void writeKey(Number value, ByteWriter out) {
        KeyCodec.writeLong(longOf(value), out);
    }

    @Override
    protected final Number readKey(DataType limited, ByteReader in, int flip) {
        return box(KeyCodec.within(~max, max, KeyCodec.readLong(in, flip)));
    }

    @Override
    protected final void claimTags(RowCodec.Tags tags) {
        tags.upTo(firstTag, maxBytes);
    }

    @Override
    protected final void write(Number value, ByteWriter out) {
        RowCodec.writePacked(firstTag, longOf(value), out);
    }

    @Override
    protected final int storedBytes(Number value) {
        return 1 + RowCodec.width(longOf(value));
    }

    @Override
    protected final Number read(int tag, int bytes, ByteReader in) {
        return box(in.signed(bytes));
    }

    /** Needs no virtual call, and fails on a number of another kind where {@code longValue} would round it. */
    private static long longOf(Number value) {
        if (value instanceof Long number) return number;
        return value instanceof Integer number ? number : (Short) value;
    }

    @Override
    public boolean keyHoldsValue() {
        return true;
    }
}
