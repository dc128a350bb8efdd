package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

import dev.sengi.sql.spill.RowQueue;
import dev.sengi.sql.spill.RowTable;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TidType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the rows at some addresses, each once. */
public final class TidScan extends Node {
    private static final Object[] NO_VALUES = {};

    private final StoredTable table;
    private final ValueList addresses;
    private final RunVariable<RowTable> seen = new RunVariable<>(run);
    private final RunVariable<RowQueue> pending = new RunVariable<>(run);

    public TidScan(Execution run, StoredTable table, ValueList addresses) {
        super(run);
        this.table = table;
        this.addresses = addresses;
    }

    @Override
    public RowSource open() {
        RowTable distinct = seen.set(new RowTable(run.workBytes()));
        RowQueue rowIds = pending.set(new RowQueue(run.workBytes()));
        addresses.forEach(run, address -> {
            long rowId = TidType.rowIdOf((String) address);
            if (distinct.addIfAbsent(KeyMaker.keyOf(List.of(SqlTypes.BIGINT), rowId), NO_VALUES))
                rowIds.add(new Object[] {rowId});
        });
        return () -> {
            for (@Nullable Object[] next = rowIds.poll(); next != null; next = rowIds.poll()) {
                if (table.advance(run, run.command().fetch(table.view(), (Long) requireNonNull(next[0])))) return true;
            }
            return false;
        };
    }
}
