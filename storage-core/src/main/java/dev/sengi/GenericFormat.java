package dev.sengi;

import dev.sengi.schema.Column;
import dev.sengi.spi.Command;
import dev.sengi.spi.TableView;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows as {@link Row}s, which share one list of names. */
final class GenericFormat implements RowFormat<Row> {
    private final TableView table;
    private final List<String> names;
    private final BitSet columns = new BitSet();

    GenericFormat(TableView table) {
        this.table = table;
        this.names = table.columns().stream().map(Column::name).toList();
        columns.set(0, names.size());
    }

    @Override
    public Row read(@Nullable Object[] values) {
        return new Row(names, values);
    }

    @Override
    public @Nullable Object[] write(Row row) {
        @Nullable Object[] values = new Object[names.size()];
        Arrays.fill(values, Command.DEFAULT);
        for (int i = 0; i < row.columns().size(); i++) {
            String name = row.columns().get(i);
            int position = i < names.size() && names.get(i).equals(name) ? i : table.columnIndex(name);
            if (position < 0) throw Misuse.noColumn(name, table);
            Object value = row.valueAt(i);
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
