package dev.sengi.statement;

import static java.util.Objects.requireNonNull;

import dev.sengi.mapping.IndexHandle;
import dev.sengi.mapping.RowFormat;
import dev.sengi.mapping.TableMapping;
import dev.sengi.schema.Expression;
import dev.sengi.schema.IndexKey;
import dev.sengi.spi.Command;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.KeyRange;
import dev.sengi.spi.TableView;
import dev.sengi.spi.WriteEvent;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One pass over the rows of a {@link Selection}, within one statement. */
public final class SelectionCursor<R> {
    private static final @Nullable Object[] NO_VALUES = {};

    private final Command command;
    private final TableMapping<R> mapping;
    private final Selection<R> selection;
    private final @Nullable IndexView index;
    private final @Nullable KeyRange range;
    private final @Nullable Cursor cursor;

    private long remaining;

    public SelectionCursor(Command command, TableMapping<R> mapping, Selection<R> selection, boolean writes) {
        this(
                command,
                mapping,
                selection,
                writes || selection.lock() != null ? null : mapping.format().columns());
    }

    /** Only to {@link #count} or {@link #delete}, which read no value but for a filter, so that none is loaded. */
    public static <R> SelectionCursor<R> unread(Command command, TableMapping<R> mapping, Selection<R> selection) {
        if (selection.filter() != null) return new SelectionCursor<>(command, mapping, selection, false);
        // With the key's columns, the engine can confirm the place that it remembers for a key.
        BitSet keyColumns = new BitSet();
        IndexHandle<R> handle = selection.index();
        if (handle != null) {
            for (IndexKey key : handle.in(mapping.view()).definition().keys()) {
                if (key.expression() instanceof Expression.ColumnRef column)
                    keyColumns.set(mapping.view().columnIndex(column.name()));
            }
        }
        return new SelectionCursor<>(command, mapping, selection, keyColumns);
    }

    private SelectionCursor(Command command, TableMapping<R> mapping, Selection<R> selection, @Nullable BitSet wanted) {
        this.command = command;
        this.mapping = mapping;
        this.selection = selection;
        this.remaining = selection.limit();
        TableView table = mapping.view();
        IndexHandle<R> handle = selection.index();
        if (handle == null) {
            index = null;
            range = null;
            cursor = command.scan(table, wanted);
        } else {
            index = handle.in(table);
            range = selection.rangeIn(index);
            cursor = range == null ? null : command.scan(table, index, range, selection.backwards(), wanted);
        }
    }

    /** The next row, locked if that was asked for, or null at the end. */
    public @Nullable R next() {
        @Nullable Object[] row = candidate();
        if (row == null) return null;
        remaining--;
        return mapping.format().read(row);
    }

    public long count() {
        return each(row -> true);
    }

    public long delete() {
        command.startWrite(mapping.view(), WriteEvent.DELETE);
        return each(row -> command.delete(mapping.view(), rowId(), row, this::stillMatches) != null);
    }

    /** Gives each row the values that {@code change} computes from it, as {@link RowFormat#write} gives them. */
    public long update(UnaryOperator<@Nullable Object[]> change, Consumer<@Nullable Object[]> updated) {
        command.startWrite(mapping.view(), WriteEvent.UPDATE);
        return each(row -> {
            @Nullable Object[] stored = new Edit(change, row).run();
            if (stored != null) updated.accept(stored);
            return stored != null;
        });
    }

    private long each(Predicate<@Nullable Object[]> action) {
        for (@Nullable Object[] row = candidate(); row != null; row = candidate()) {
            if (action.test(row)) remaining--;
        }
        return selection.limit() - remaining;
    }

    private @Nullable Object @Nullable [] candidate() {
        if (cursor == null || remaining == 0) return null;
        Selection.Lock lock = selection.lock();
        for (@Nullable Object[] row = cursor.next(); row != null; row = cursor.next()) {

            if (!passesFilter(row)) continue;
            if (lock == null) return row;
            @Nullable Object[] locked = command.lock(mapping.view(), rowId(), row, lock.mode(), lock.policy());
            if (locked == row || (locked != null && stillMatches(locked))) return locked;
        }
        return null;
    }

    /** Asked for only when needed, since a row that came from an index must be looked for. */
    private long rowId() {
        return requireNonNull(cursor).rowId();
    }

    private boolean passesFilter(@Nullable Object[] row) {
        Predicate<R> filter = selection.filter();
        return filter == null || filter.test(mapping.format().read(row));
    }

    /** Whether a later version of a row, which the scan did not see, would have been selected too. */
    private boolean stillMatches(@Nullable Object[] row) {
        boolean inRange = index == null || range == null || RangeRecheck.holds(mapping.view(), index, range, row);
        return inRange && passesFilter(row);
    }

    /**
     * The update of one row. It sets only the columns that change, so that it takes the weakest lock and leaves large
     * values where they are. A newer version may need other columns; then the update is declined and tried again.
     */
    private final class Edit implements Command.RowEdit {
        private final UnaryOperator<@Nullable Object[]> change;
        private final @Nullable Object[] seen;
        private @Nullable Object[] basis;
        private @Nullable Object[] given;
        private int[] columns = {};
        private boolean again;

        Edit(UnaryOperator<@Nullable Object[]> change, @Nullable Object[] seen) {
            this.change = change;
            this.seen = seen;
            this.basis = seen;
            this.given = change.apply(seen);
        }

        @Nullable
        Object @Nullable [] run() {
            while (true) {
                columns = TableMapping.changedColumns(basis, given);
                again = false;
                @Nullable Object[] stored = command.update(mapping.view(), rowId(), seen, columns, this);
                if (!again) return stored;
            }
        }

        @Override
        public @Nullable Object @Nullable [] valuesFor(@Nullable Object[] row, boolean newer) {
            if (newer && !Arrays.deepEquals(row, basis)) {
                if (!stillMatches(row)) return null;
                basis = row;
                given = change.apply(row);
                again = !Arrays.equals(columns, TableMapping.changedColumns(basis, given));
                if (again) return null;
            }
            @Nullable Object[] values = columns.length == 0 ? NO_VALUES : new Object[columns.length];
            for (int i = 0; i < values.length; i++) values[i] = given[columns[i]];
            return values;
        }
    }
}
