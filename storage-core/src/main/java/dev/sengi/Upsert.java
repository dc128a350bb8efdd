package dev.sengi;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Column;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.Command;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Inserts that give way to a row with the same key, and what they then do to that row. */
final class Upsert<R> implements Command.OnConflict {
    private final Binding<R> binding;
    private final UnaryOperator<R> change;
    private final int[] columns;

    private Upsert(Binding<R> binding, UnaryOperator<R> change) {
        this.binding = binding;
        this.change = change;
        this.columns = binding.format().columns().stream().filter(position -> !isAlwaysGenerated(position)).toArray();
    }

    static <R> Optional<R> run(Command command, Binding<R> binding, List<IndexView> arbiters, R row, @Nullable UnaryOperator<R> change) {
        Upsert<R> onConflict = change == null ? null : new Upsert<>(binding, change);
        @Nullable Object[] stored = command.upsert(binding.view(), binding.format().write(row), arbiters, onConflict).row();
        return stored == null ? Optional.empty() : Optional.of(binding.format().read(stored));
    }

    /** Every index that refuses duplicates of the key, or of any key if it is null. A rebuild makes a twin. */
    static List<IndexView> arbiters(TableView table, @Nullable IndexView key) {
        if (key != null && !key.definition().unique()) {
            throw new SengiException(
                    SqlState.INVALID_COLUMN_REFERENCE, "index \"" + key.name() + "\" is not unique, so no row can conflict on it");
        }
        List<IndexView> arbiters = new ArrayList<>();
        for (IndexView index : table.indexes()) {
            boolean enforced = index.state() == IndexState.VALID || index.state() == IndexState.READY;
            if (enforced && index.definition().unique() && (key == null || index.id() == key.id() || isTwin(index, key))) {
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
    public @Nullable Object[] valuesFor(@Nullable Object[] existing, @Nullable Object[] proposed) {
        @Nullable Object[] given = binding.apply(change, existing);
        @Nullable Object[] values = new Object[columns.length];
        int count = 0;
        for (int position = 0; position < given.length; position++) {
            boolean changes = Binding.changes(existing[position], given[position]);
            if (count < columns.length && columns[count] == position) {
                values[count++] = changes ? given[position] : existing[position];
            } else if (changes) {
                throw new SengiException(
                        SqlState.GENERATED_ALWAYS,
                        "column \"" + binding.view().columns().get(position).name() + "\" is always generated, and cannot be changed");
            }
        }
        return values;
    }

    private boolean isAlwaysGenerated(int position) {
        return binding.view().columns().get(position).identity() == Column.Identity.ALWAYS;
    }

    private static boolean isTwin(IndexView index, IndexView key) {
        UniqueKey constraint = index.constraint();
        return index.definition().keys().equals(key.definition().keys())
                && index.definition().nullsDistinct() == key.definition().nullsDistinct()
                && Objects.equals(index.definition().predicate(), key.definition().predicate())
                && (constraint == null || constraint.deferral() == Deferral.NOT_DEFERRABLE);
    }
}
