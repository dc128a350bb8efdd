package dev.sengi.schema;

import org.jspecify.annotations.Nullable;

/** A condition that is true or null for every row; a write that makes it false fails with 23514. Immutable. */
public record Check(@Nullable String name, Expression condition) implements Constraint {
    /** A check with the default name. */
    public static Check that(Expression condition) {
        return new Check(null, condition);
    }

    @Override
    public Check named(String newName) {
        return new Check(newName, condition);
    }

    @Override
    public Deferral deferral() {
        return Deferral.NOT_DEFERRABLE;
    }
}
