package dev.sengi.sql.exec;

import org.jspecify.annotations.Nullable;

/**
 * A variable that lasts for one run of a plan. Its value is kept by the {@link Execution}, which drops it when the run
 * ends. A value that is a {@link Spillable} is closed when it is dropped or replaced.
 */
final class RunVariable<T> {
    private final Execution run;
    private final int index;

    RunVariable(Execution run) {
        this.run = run;
        index = run.newLocal();
    }

    /** Null until it is set in this run. */
    @SuppressWarnings("unchecked") // Only set() writes this place.
    @Nullable
    T get() {
        return (T) run.locals[index];
    }

    T set(T value) {
        clear();
        run.locals[index] = value;
        return value;
    }

    void clear() {
        run.dropLocal(index);
    }
}
