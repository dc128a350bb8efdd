package dev.sengi.expression;

import dev.sengi.schema.DataType;
import org.jspecify.annotations.Nullable;

/** A typed, compiled expression. Those that this package builds are thread-safe if their leaves are. */
public interface Scalar {
    DataType type();

    /** Returns null or a value of the type's value class. */
    @Nullable
    Object evaluate(@Nullable Object[] row, Context context);

    /** Whether the result depends on the row alone, as an index needs. */
    boolean isImmutable();

    /** Whether two evaluations within one statement may differ. */
    boolean isVolatile();
}
