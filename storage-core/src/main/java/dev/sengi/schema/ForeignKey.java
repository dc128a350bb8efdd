package dev.sengi.schema;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Columns whose values, unless one is null, must be the key of a row in the parent table; a write that breaks this
 * fails with 23503. Immutable.
 *
 * @param parentColumns the columns of a unique key that is not deferrable; empty for the primary key
 */
public record ForeignKey(
        @Nullable String name,
        List<String> columns,
        String parentTable,
        List<String> parentColumns,
        Action onDelete,
        Action onUpdate,
        Deferral deferral)
        implements Constraint {
    /** What happens to the referring rows when their parent is deleted or its key changes. */
    public enum Action {
        /** Refuse, unless another parent has the key by the time of the check. */
        NO_ACTION,
        /** Refuse at the end of the statement, even if the constraint is deferred. */
        RESTRICT,
        /** Delete them, or give them the new key. */
        CASCADE,
        /** Set their referring columns to null. */
        SET_NULL,
        /** Set their referring columns to their defaults, which need a parent too. */
        SET_DEFAULT
    }

    /** Copies the lists. */
    public ForeignKey {
        columns = List.copyOf(columns);
        parentColumns = List.copyOf(parentColumns);
    }

    /** A reference from the given columns to the parent's primary key. */
    public static ForeignKey to(String parentTable, String... columns) {
        return new ForeignKey(
                null,
                List.of(columns),
                parentTable,
                List.of(),
                Action.NO_ACTION,
                Action.NO_ACTION,
                Deferral.NOT_DEFERRABLE);
    }

    @Override
    public ForeignKey named(String newName) {
        return new ForeignKey(newName, columns, parentTable, parentColumns, onDelete, onUpdate, deferral);
    }

    /** This reference, to another of the parent's unique keys. */
    public ForeignKey referencing(String... key) {
        return new ForeignKey(name, columns, parentTable, List.of(key), onDelete, onUpdate, deferral);
    }

    /** This reference with an action for when the parent is deleted. */
    public ForeignKey whenDeleted(Action action) {
        return new ForeignKey(name, columns, parentTable, parentColumns, action, onUpdate, deferral);
    }

    /** This reference with an action for when the parent's key changes. */
    public ForeignKey whenUpdated(Action action) {
        return new ForeignKey(name, columns, parentTable, parentColumns, onDelete, action, deferral);
    }

    /** This reference, checked at the given time. */
    public ForeignKey checked(Deferral when) {
        return new ForeignKey(name, columns, parentTable, parentColumns, onDelete, onUpdate, when);
    }
}
