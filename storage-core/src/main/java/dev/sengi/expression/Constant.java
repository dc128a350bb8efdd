package dev.sengi.expression;

import dev.sengi.schema.DataType;
import org.jspecify.annotations.Nullable;

/** A value that is known when the expression is compiled. */
record Constant(DataType type, @Nullable Object value) implements Scalar {
    @Override
    public @Nullable Object evaluate(@Nullable Object[] row, Context context) {
        return value;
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
