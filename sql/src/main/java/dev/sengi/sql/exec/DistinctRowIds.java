package dev.sengi.sql.exec;

import dev.sengi.sql.spill.RowTable;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.util.List;

/** Gives each table row once, however often its input finds it. */
public final class DistinctRowIds extends Node {
    private static final List<SqlType<?>> ROW_ID = List.of(SqlTypes.BIGINT);
    private static final Object[] NO_VALUES = {};

    private final Node input;
    private final int idSlot;
    private final RunVariable<RowTable> visited = new RunVariable<>(run);

    /** The input puts each row's address in the slot. */
    public DistinctRowIds(Node input, int idSlot) {
        super(input.run, input);
        this.input = input;
        this.idSlot = idSlot;
    }

    @Override
    public RowSource open() {
        RowTable seen = visited.set(new RowTable(run.workBytes()));
        RowSource rows = input.open();
        return () -> {
            while (rows.next()) {
                if (seen.addIfAbsent(KeyMaker.keyOf(ROW_ID, run.frame[idSlot]), NO_VALUES)) return true;
            }
            return false;
        };
    }
}
