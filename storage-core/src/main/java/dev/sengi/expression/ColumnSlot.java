package dev.sengi.expression;

import dev.sengi.schema.DataType;
import org.jspecify.annotations.Nullable;

/** One value of the row. */
record ColumnSlot(int position, DataType type) implements Scalar {
    @Override
    public @Nullable Object evaluate(@Nullable Object[] row, Context context) {
        return row[position];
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
