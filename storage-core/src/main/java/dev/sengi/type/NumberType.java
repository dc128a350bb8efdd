package dev.sengi.type;

import dev.sengi.schema.DataType;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** What the integers, {@code numeric} and the floats share: any two compare, and each casts to every other. */
public abstract class NumberType extends SqlType<Number> {
    /** A number casts implicitly to the types of a higher rank. */
    private final int rank;

    NumberType(DataType type, int oid, int rank, int storageCode, String... names) {
        super(type, oid, TypeCategory.NUMBER, storageCode, names);
        this.rank = rank;
    }

    /** Any number as a value of this type, rounded if need be; 22003 if it is out of range. */
    public abstract Number convert(Number value);

    @Override
    public final boolean hasPlainText() {
        return true;
    }

    @Override
    public final int compare(Number a, Number b) {
        if (a instanceof Double || b instanceof Double || a instanceof Float || b instanceof Float) {
            // A numeric beside NaN or an infinity need not fit a double.
            if (Numerics.isSpecial(a) && b instanceof BigDecimal) return a.doubleValue() < 0 ? -1 : 1;
            if (Numerics.isSpecial(b) && a instanceof BigDecimal) return b.doubleValue() < 0 ? 1 : -1;
            return Double.compare(
                    DoubleType.toDouble(a) + 0.0, DoubleType.toDouble(b) + 0.0); // Adding zero turns -0 into 0.
        }
        if (a instanceof BigDecimal || b instanceof BigDecimal)
            return ((BigDecimal) SqlTypes.NUMERIC.convert(a)).compareTo((BigDecimal) SqlTypes.NUMERIC.convert(b));
        return Long.compare(a.longValue(), b.longValue());
    }

    @Override
    protected final @Nullable TypeCast castFrom(SqlType<?> source) {
        if (!(source instanceof NumberType number)) return null;
        TypeCast.Level level = number.rank < rank ? TypeCast.Level.IMPLICIT : TypeCast.Level.ASSIGNMENT;
        if (source instanceof NumericType && rank < NumericType.RANK) {
            return new TypeCast(level, false, (value, zone) -> {
                if (Numerics.isSpecial(value)) throw TypeErrors.unsupported("cannot convert " + value + " to " + this);
                return convert((Number) value);
            });
        }
        return new TypeCast(level, false, (value, zone) -> convert((Number) value));
    }
}
