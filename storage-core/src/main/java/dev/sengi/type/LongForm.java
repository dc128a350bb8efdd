package dev.sengi.type;

import java.math.BigDecimal;
import java.time.LocalTime;
import java.time.temporal.Temporal;
import org.jspecify.annotations.Nullable;

/** How a column of a batch holds a type's values as longs. Within a form, and at one scale, equal longs are equal values. */
public enum LongForm {
    /** 0 or 1. */
    BOOLEAN,
    WHOLE,
    /** The digits, with a scale that the whole column shares. The only form that a value may not fit. */
    NUMERIC,
    /** Days or microseconds, as they are stored. */
    CALENDAR,
    /** Microseconds since midnight. */
    TIME,
    /** The bits of a {@code double precision}, which do not order as the values do. */
    DOUBLE;

    /** Null for a type that has none. */
    public static @Nullable LongForm of(@Nullable SqlType<?> type) {
        if (type instanceof WholeNumberType) return WHOLE;
        if (type instanceof NumericType) return NUMERIC;
        if (type instanceof CalendarType) return CALENDAR;
        if (type instanceof BooleanType) return BOOLEAN;
        if (type instanceof DoubleType) return DOUBLE;
        return type instanceof TimeType ? TIME : null;
    }

    /** The scale at which the value is a long, or -1 if it is none. */
    public int scaleOf(Object value) {
        if (this != NUMERIC) return 0;
        return value instanceof BigDecimal number && NumericType.isShort(number) ? number.scale() : -1;
    }

    /** For a value that {@linkplain #scaleOf fits}. */
    public long toLong(SqlType<?> type, Object value) {
        return switch (this) {
            case BOOLEAN -> (Boolean) value ? 1 : 0;
            case WHOLE -> ((Number) value).longValue();
            case NUMERIC -> NumericType.unscaled((BigDecimal) value);
            case CALENDAR -> ((CalendarType) type).toCount((Temporal) value);
            case TIME -> TimeType.micros((LocalTime) value);
            case DOUBLE -> Double.doubleToLongBits((Double) value);
        };
    }

    public Object toValue(SqlType<?> type, long value, int scale) {
        return switch (this) {
            case BOOLEAN -> Boolean.valueOf(value != 0);
            case WHOLE -> ((WholeNumberType) type).box(value);
            case NUMERIC -> BigDecimal.valueOf(value, scale);
            case CALENDAR -> ((CalendarType) type).fromCount(value);
            case TIME -> TimeType.ofMicros(value);
            case DOUBLE -> Double.valueOf(Double.longBitsToDouble(value));
        };
    }

    /** A long that orders as the value does, and is the same for equal values. */
    public long ordered(long value) {
        return this == DOUBLE ? FloatingPointType.ordered(Double.longBitsToDouble(value)) : value;
    }
}
