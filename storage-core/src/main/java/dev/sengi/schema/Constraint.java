package dev.sengi.schema;

import org.jspecify.annotations.Nullable;

/** A rule that every row of a table obeys. Immutable. */
public sealed interface Constraint permits UniqueKey, ForeignKey, Check {
    /** Null to get PostgreSQL's default name. */
    @Nullable
    String name();

    /** This constraint under the given name. */
    Constraint named(String newName);

    /** When the constraint is checked. */
    Deferral deferral();
}
