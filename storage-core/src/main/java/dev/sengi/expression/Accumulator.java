package dev.sengi.expression;

import org.jspecify.annotations.Nullable;

/** The running state of one aggregate in one group. It is given no nulls. */
public interface Accumulator {
    void add(Object value);

    @Nullable
    Object result();
}
