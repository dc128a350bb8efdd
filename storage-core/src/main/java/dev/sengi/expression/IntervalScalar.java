package dev.sengi.expression;

import dev.sengi.error.SengiException;
import dev.sengi.schema.DataType;
import dev.sengi.type.Interval;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeCategory;
import dev.sengi.type.TypeErrors;
import org.jspecify.annotations.Nullable;

/**
 * An interval on its way to the operator that adds it to a time. No column or result can have that type, so anything
 * else refuses it.
 *
 * @param span evaluates to an {@link Interval}, whatever type it claims
 */
record IntervalScalar(Scalar span) implements Scalar {
    /** The type that a span claims. */
    static final DataType CARRIER = DataType.TEXT;

    static final String MISPLACED = "an interval is supported only where it is added to or subtracted from a time";

    /** An interval, or the text of one, as an interval. */
    static IntervalScalar of(Scalar text) {
        if (text instanceof IntervalScalar already) return already;
        if (SqlTypes.of(text.type()).category() != TypeCategory.STRING) throw Scalars.cannotCast(text, "interval");
        Scalar source = Scalars.typed(text);
        if (source instanceof Constant known && known.value() instanceof String literal) {
            return new IntervalScalar(new Constant(CARRIER, Interval.parse(literal)));
        }
        return new IntervalScalar(
                Computed.unary(CARRIER, Volatility.STABLE, source, value -> Interval.parse((String) value)));
    }

    static SengiException misplaced() {
        return TypeErrors.unsupported(MISPLACED);
    }

    @Override
    public DataType type() {
        return CARRIER;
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
