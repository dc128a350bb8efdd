package dev.sengi.expression;

import dev.sengi.schema.DataType;
import dev.sengi.type.Values;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A quoted string or a null whose type is still open, with the time zone that it was written in. */
final class UntypedLiteral implements UntypedScalar {
    private final @Nullable String text;
    private final ZoneId zone;
    private @Nullable Object instant;
    private @Nullable DataType relativeType;

    UntypedLiteral(@Nullable String text, ZoneId zone) {
        this.text = text;
        this.zone = zone;
    }

    @Nullable
    String text() {
        return text;
    }

    /** Its value, if an expression has taken it for a {@code timestamptz} or an array of them. */
    @Nullable
    Object instant() {
        return instant;
    }

    /** The type for which an expression has taken it, if it is a time such as {@code today}. */
    @Nullable
    DataType relativeType() {
        return relativeType;
    }

    @Override
    public Scalar as(DataType type) {
        // Any day will do to find out whether the text is sound, and whether it asks for the present.
        Object value = text == null
                ? null
                : Values.parse(type, text, zone, () -> {
                    relativeType = type;
                    return Instant.EPOCH;
                });
        // A plan may be run again on another day.
        if (type.equals(relativeType)) return ClockFunctions.read(this, type);
        if (value instanceof Instant
                || (value instanceof List && type.elementType().equals(DataType.TIMESTAMPTZ))) instant = value;
        return new Constant(type, value);
    }

    @Override
    public DataType type() {
        return DataType.TEXT;
    }

    @Override
    public @Nullable Object evaluate(@Nullable Object[] row, Context context) {
        return text;
    }

    @Override
    public boolean isImmutable() {
        return true;
    }

    @Override
    public boolean isVolatile() {
        return false;
    }
}
