package dev.sengi.expression;

import dev.sengi.error.SengiException;
import dev.sengi.schema.DataType;
import dev.sengi.type.Interval;
import dev.sengi.type.TypeErrors;
import org.jspecify.annotations.Nullable;

/**
 * An interval on its way to the operator that adds it to a time. No column or result can have that type, so anything
 * else refuses it.
 *
 * @param span evaluates to an {@link Interval}, whatever type it claims
 */
record IntervalScalar(Scalar span) implements Scalar {
    static SengiException misplaced() {
        return TypeErrors.unsupported("an interval is supported only where it is added to or subtracted from a time");
    }

    @Override
    public DataType type() {
        return DataType.TEXT;
    }

    @Override
    public Object evaluate(@Nullable Object[] row, Context context) {
        throw misplaced();
    }

    @Override
    public boolean isImmutable() {
        return span.isImmutable();
    }

    @Override
    public boolean isVolatile() {
        return span.isVolatile();
    }
}
