package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.schema.DataType;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * What {@code real} and {@code double precision} share. In a key both are a double's eight bytes, with the sign bit
 * flipped, or all bits if it is negative. There -0 is 0, and the one NaN is above all.
 */
public abstract class FloatingPointType extends NumberType {
    FloatingPointType(DataType type, int oid, int rank, String... names) {
        super(type, oid, rank, NO_STORAGE_CODE, names);
    }

    @Override
    public final Object hashKey(Number value, ZoneId zone) {
        return value.doubleValue() + 0.0;
    }

    @Override
    public final boolean sharesOperatorsWith(SqlType<?> other) {
        return other instanceof FloatingPointType;
    }

    @Override
    protected final @Nullable SqlType<?> comparisonTypeWith(SqlType<?> other) {
        return other instanceof NumberType ? SqlTypes.DOUBLE : null;
    }

    @Override
    protected final void writeKey(Number value, ByteWriter out) {
        KeyCodec.writeLong(ordered(value.doubleValue()), out);
    }

    static long ordered(double value) {
        return flipIfNegative(Double.doubleToLongBits(value + 0.0));
    }

    static double readDouble(ByteReader in, int flip) {
        return Double.longBitsToDouble(flipIfNegative(KeyCodec.readLong(in, flip)));
    }

    /** Turns sign and magnitude into two's complement order, and back. */
    private static long flipIfNegative(long bits) {
        return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
    }
}
