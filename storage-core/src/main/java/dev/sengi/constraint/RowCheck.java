package dev.sengi.constraint;

import dev.sengi.catalog.ForeignKeyEntry;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.ForeignKey;

/**
 * A check that changed rows of one table may have to undergo after their statement's other changes.
 *
 * @param entryId the index or the foreign key
 */
public record RowCheck(Kind kind, int tableId, int entryId, int constraintId, Deferral deferral) {
    public enum Kind {
        /** The row's key may have a duplicate. */
        UNIQUE,
        /** The row needs a parent. */
        CHILD,
        PARENT_DELETED,
        PARENT_UPDATED,
        /** An {@code after} trigger is due. For an update the row is the old version. */
        AFTER_INSERT,
        AFTER_DELETE,
        AFTER_UPDATE;

        public boolean isTrigger() {
            return compareTo(AFTER_INSERT) >= 0;
        }
    }

    public static RowCheck of(Kind kind, ForeignKeyEntry key) {
        ForeignKey.Action action = kind == Kind.PARENT_DELETED ? key.onDelete() : key.onUpdate();
        boolean deferrable = kind == Kind.CHILD || action == ForeignKey.Action.NO_ACTION;
        return new RowCheck(
                kind,
                kind == Kind.CHILD ? key.tableId() : key.parentId(),
                key.id(),
                key.id(),
                deferrable ? key.deferral() : Deferral.NOT_DEFERRABLE);
    }
}
