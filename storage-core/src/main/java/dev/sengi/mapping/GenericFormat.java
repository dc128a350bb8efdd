package dev.sengi.mapping;

import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.spi.Command;
import dev.sengi.spi.TableView;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows that hold values by column name. Those that are read share one list of names. */
public abstract class GenericFormat<R> implements RowFormat<R> {
    private final TableView table;
    private final List<String> names;
    private final boolean hasJsonb;
    private final BitSet columns = new BitSet();

    protected GenericFormat(TableView table) {
        this.table = table;
        this.names = table.columns().stream().map(Column::name).toList();
        columns.set(0, names.size());
        this.hasJsonb = table.columns().stream()
                .anyMatch(column -> JavaValues.elementOrWhole(column.type()).equals(DataType.JSONB));
    }

    protected abstract R newRow(List<String> names, @Nullable Object[] values);

    protected abstract List<String> namesIn(R row);

    protected abstract @Nullable Object valueAt(R row, int position);

    @Override
    public R read(@Nullable Object[] values) {
        if (!hasJsonb) return newRow(names, values);
        @Nullable Object[] shown = values.clone();
        for (int i = 0; i < shown.length; i++) {
            Object value = shown[i];
            if (value != null) shown[i] = JavaValues.forUser(value);
        }
        return newRow(names, shown);
    }

    @Override
    public @Nullable Object[] write(R row) {
        List<String> given = namesIn(row);
        @Nullable Object[] values = new Object[names.size()];
        Arrays.fill(values, Command.DEFAULT);
        for (int i = 0; i < given.size(); i++) {
            String name = given.get(i);
            int position = i < names.size() && names.get(i).equals(name) ? i : table.columnIndex(name);
            if (position < 0) throw Misuse.noColumn(name, table);
            Object value = valueAt(row, i);
            values[position] = value == null
                    ? null
                    : JavaValues.forColumn(value, table.columns().get(position));
        }
        return values;
    }

    @Override
    public BitSet columns() {
        return columns;
    }
}
