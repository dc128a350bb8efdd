package dev.sengi.constraint;

import dev.sengi.schema.RowLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What checks, and the actions of foreign keys, do to rows. The methods mean what those of {@link Command} do. */
public interface RowActions {
    /** Starts a step that sees all that went before, and returns its number. */
    int nextCommand();

    @Nullable
    Object @Nullable [] update(
            CompiledTable table, long rowId, @Nullable Object[] seen, int[] columns, Command.RowEdit edit);

    @Nullable
    Object @Nullable [] delete(
            CompiledTable table, long rowId, @Nullable Object[] seen, Predicate<@Nullable Object[]> stillWanted);

    @Nullable
    Object @Nullable [] lock(
            CompiledTable table, long rowId, @Nullable Object[] seen, RowLockMode mode, WaitPolicy policy);

    /** Fails if another live row has the key of this one, whose entry names that root. */
    void recheckUnique(CompiledTable table, CompiledIndex index, @Nullable Object[] row, long root);
}
