package dev.sengi.constraint;

import dev.sengi.spi.WriteEvent;
import dev.sengi.table.CompiledTable;

/** All that the end of a statement may do: change and lock rows, and fire triggers. */
public interface DueActions extends RowActions {
    /** As {@link Command#startWrite}. A table's triggers fire once for a statement and all its cascades. */
    void startWrite(CompiledTable table, WriteEvent event, int[] columns);

    /** Queues the {@code after} statement triggers of the writes that have been started. */
    void endWrites();

    /** Fires a queued trigger. */
    void fire(CompiledTable table, RowCheck trigger, long rowId);
}
