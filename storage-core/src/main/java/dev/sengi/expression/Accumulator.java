package dev.sengi.expression;

import org.jspecify.annotations.Nullable;

/** The state of an aggregate that has one argument, and leaves out the nulls. */
public interface Accumulator extends RowAccumulator {
    void add(Object value);

    @Override
    default void add(@Nullable Object[] arguments, Context context) {
        Object value = arguments[0];
        if (value != null) add(value);
    }
}
