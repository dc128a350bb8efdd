package dev.sengi.value;

import dev.sengi.schema.DataType;
import org.jspecify.annotations.Nullable;

/** A quoted string or a null whose type is still open. */
record UntypedLiteral(@Nullable String text) implements Untyped {
    @Override
    public Scalar as(DataType type) {
        return new Constant(type, text == null ? null : Values.parse(type, text));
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
