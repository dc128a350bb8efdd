package dev.sengi.schema;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A primary key or a unique constraint. It is enforced by an index of the same name, and a write that repeats a key
 * fails with 23505. Immutable.
 *
 * @param included columns that are stored in the index but take no part in the key
 * @param nullsDistinct whether a key that holds a null conflicts with nothing
 */
public record UniqueKey(
        @Nullable String name,
        boolean primary,
        List<String> columns,
        List<String> included,
        boolean nullsDistinct,
        Deferral deferral)
        implements Constraint {
    /** Copies the lists. */
    public UniqueKey {
        columns = List.copyOf(columns);
        included = List.copyOf(included);
    }

    /** A unique constraint. */
    public static UniqueKey on(String... columns) {
        return new UniqueKey(null, false, List.of(columns), List.of(), true, Deferral.NOT_DEFERRABLE);
    }

    /** A primary key, which also makes its columns refuse null. */
    public static UniqueKey primaryKey(String... columns) {
        return new UniqueKey(null, true, List.of(columns), List.of(), true, Deferral.NOT_DEFERRABLE);
    }

    @Override
    public UniqueKey named(String newName) {
        return new UniqueKey(newName, primary, columns, included, nullsDistinct, deferral);
    }

    /** This key, storing the given columns in its index too. */
    public UniqueKey including(String... others) {
        return new UniqueKey(name, primary, columns, List.of(others), nullsDistinct, deferral);
    }

    /** This key, counting one null as equal to another. */
    public UniqueKey nullsNotDistinct() {
        return new UniqueKey(name, primary, columns, included, false, deferral);
    }

    /** This key, checked at the given time. */
    public UniqueKey checked(Deferral when) {
        return new UniqueKey(name, primary, columns, included, nullsDistinct, when);
    }
}
