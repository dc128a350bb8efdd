package dev.sengi.inspect;

import dev.sengi.engine.Backend;
import dev.sengi.guard.CallGuard;
import dev.sengi.heap.Heap;
import dev.sengi.heap.HeapPage;
import dev.sengi.heap.LargeValues;
import dev.sengi.page.PageHeader;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.TableDefinition;
import dev.sengi.table.StoredValue;
import dev.sengi.txn.StatusTable;
import dev.sengi.type.LargeValue;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.Values;
import dev.sengi.verify.Damage;
import dev.sengi.verify.PageCheck;
import dev.sengi.verify.Pages;
import dev.sengi.verify.RowReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Works out the columns of a file whose catalog entry is lost, from its rows, which describe themselves. */
final class UnnamedTable {
    private static final int MAX_COLUMNS = 1600;

    private final Heap heap;
    private final StatusTable statuses;
    private final CallGuard guard;

    /** Null for a column that has held only nulls. */
    private final List<@Nullable DataType> types = new ArrayList<>();

    private boolean hasHeapPages;
    private boolean hasTreePages;

    UnnamedTable(Heap heap, Backend work) {
        this.heap = heap;
        this.guard = work.guard;
        this.statuses = work.internals().transactions().statuses();
        for (int i = 0; i < heap.file().pageCount(); i++) {
            int number = i;
            Damage.in(() -> survey(new HeapPage(Pages.copy(heap.file(), number))));
        }
    }

    private void survey(HeapPage page) {
        hasTreePages |= PageHeader.kind(page.bytes()) == PageHeader.BTREE;
        if (!PageHeader.isHeap(page.bytes())) return;
        hasHeapPages = true;
        for (int i = 0; i < PageCheck.slotsThatFit(page); i++) {
            int slot = i;
            if (PageCheck.isTupleInPage(page, slot) && page.isRow(slot) && PageCheck.isLive(page, slot, statuses))
                Damage.in(() -> survey(page.values(slot)));
        }
    }

    private void survey(@Nullable Object[] values) {
        for (int i = 0; i < Math.min(values.length, MAX_COLUMNS); i++) {
            if (i == types.size()) types.add(null);
            Object value = values[i];
            if (value == null) continue;
            DataType type = value instanceof LargeValue large ? DataType.of(large.kind()) : Values.typeOf(value);
            if (type.equals(SqlTypes.ARRAY.type())) type = DataType.TEXT; // A pointer does not tell the elements' type.
            types.set(i, types.get(i) == null || type.equals(types.get(i)) ? type : DataType.TEXT);
        }
    }

    /** Whether there are no rows to look for: the file is an index's, or is empty. */
    boolean holdsNoRows() {
        return !hasHeapPages && (hasTreePages || heap.file().pageCount() == 0);
    }

    /** Columns c1, c2 and so on, each of its values' type, or of text where those differ. */
    TableDefinition definition(String name) {
        List<Column> columns = IntStream.range(0, types.size())
                .mapToObj(i -> Column.of("c" + (i + 1), typeAt(i)))
                .toList();
        return new TableDefinition(name, columns, List.of(), List.of());
    }

    private DataType typeAt(int position) {
        return Objects.requireNonNullElse(types.get(position), DataType.TEXT);
    }

    Heap.TupleReader<@Nullable Object[]> reader() {
        RowReader rows = new RowReader(heap, statuses);
        return (page, number, slot) -> {
            @Nullable Object[] row = Arrays.copyOf(rows.readStored(page, number, slot), types.size());
            for (int i = 0; i < row.length; i++) {
                if (row[i] instanceof LargeValue large) {
                    boolean fits = large.kind() == typeAt(i).kind();
                    row[i] = fits ? new StoredValue(heap, large, () -> guard) : LargeValues.read(heap, large);
                    if (fits) continue;
                }
                Object value = row[i];
                if (value != null && typeAt(i).equals(DataType.TEXT)) row[i] = Values.toText(value);
            }
            return row;
        };
    }
}
