package dev.sengi.statement;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.mapping.TableMapping;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.Command;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An insert that gives way to a row with the same key, and what it then does to that row.
 *
 * <p>The engine picks the row's lock by the columns to be set, before the change is known. So the first try names no
 * key column, and does not wait for a foreign key's check. If the change turns out to need one, it is declined, which
 * leaves the row locked, and made on a second try.
 */
public final class Upsert<R> implements Command.OnConflict {
    private final TableMapping<R> mapping;
    private final UnaryOperator<R> change;
    private int[] columns;
    private @Nullable Object @Nullable [] given;

    private Upsert(TableMapping<R> mapping, UnaryOperator<R> change) {
        this.mapping = mapping;
        this.change = change;
        // A trigger for some columns must hear only of those that change.
        this.columns = mapping.view().triggerIds().isEmpty() ? mapping.plainColumns() : new int[0];
    }

    public static <R> Optional<R> run(
            Command command,
            TableMapping<R> mapping,
            List<IndexView> arbiters,
            R row,
            @Nullable UnaryOperator<R> change) {
        Upsert<R> onConflict = change == null ? null : new Upsert<>(mapping, change);
        while (true) {
            @Nullable
            Object[] stored = command.upsert(mapping.view(), mapping.format().write(row), arbiters, onConflict)
                    .row();
            if (stored != null) return Optional.of(mapping.format().read(stored));
            // Where there are triggers, the engine makes the second try itself.
            if (onConflict == null || !mapping.view().triggerIds().isEmpty()) return Optional.empty();
        }
    }

    /** Every index that refuses duplicates of the key, or of any key if it is null. A rebuild makes a twin. */
    public static List<IndexView> arbiters(TableView table, @Nullable IndexView key) {
        if (key != null && !key.definition().unique()) {
            throw new SengiException(
                    SqlState.INVALID_COLUMN_REFERENCE,
                    "index \"" + key.name() + "\" is not unique, so no row can conflict on it");
        }
        List<IndexView> arbiters = new ArrayList<>();
        for (IndexView index : table.indexes()) {
            boolean enforced = index.state() == IndexState.VALID || index.state() == IndexState.READY;
            if (enforced
                    && index.definition().unique()
                    && (key == null || index.id() == key.id() || isTwin(index, key))) {
                arbiters.add(index);
            }
        }
        return arbiters;
    }

    @Override
    public int[] columns() {
        return columns;
    }

    @Override
    public @Nullable Object @Nullable [] valuesFor(@Nullable Object[] existing, @Nullable Object[] proposed) {
        if (given == null) given = mapping.apply(change, existing);
        int[] changed = TableMapping.changedColumns(existing, given);
        for (int position : changed) {
            if (Arrays.binarySearch(columns, position) < 0) {
                columns = changed;
                return null;
            }
        }
        @Nullable Object[] values = new Object[columns.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = Arrays.binarySearch(changed, columns[i]) < 0 ? existing[columns[i]] : given[columns[i]];
        }
        return values;
    }

    private static boolean isTwin(IndexView index, IndexView key) {
        UniqueKey constraint = index.constraint();
        return index.definition().keys().equals(key.definition().keys())
                && index.definition().nullsDistinct() == key.definition().nullsDistinct()
                && Objects.equals(
                        index.definition().predicate(), key.definition().predicate())
                && (constraint == null || constraint.deferral() == Deferral.NOT_DEFERRABLE);
    }
}
