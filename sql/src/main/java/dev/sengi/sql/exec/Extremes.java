package dev.sengi.sql.exec;

import dev.sengi.schema.DataType;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.StreamedValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Of rows with one value, gives only the lowest, the highest and one null: all that {@code > all} and its kin depend on. */
public final class Extremes extends Node {
    private final Node input;
    private final int slot;
    private final SqlType<Object> type;

    public Extremes(Node input, int slot, DataType type) {
        super(input.run, input);
        this.input = input;
        this.slot = slot;
        this.type = SqlTypes.of(type).erased();
    }

    @Override
    public RowSource open() {
        Object lowest = null;
        Object highest = null;
        List<@Nullable Object> kept = new ArrayList<>();
        for (RowSource rows = input.open(); rows.next(); ) {
            Object value = StreamedValue.whole(run.row(slot)[0]);
            if (value == null) {
                if (kept.isEmpty()) kept.add(null);
                continue;
            }
            if (lowest == null || type.compare(value, lowest) < 0) lowest = value;
            if (highest == null || type.compare(value, highest) > 0) highest = value;
        }
        if (lowest != null) kept.addAll(Arrays.asList(lowest, highest));
        Iterator<@Nullable Object> values = kept.iterator();
        return () -> {
            if (!values.hasNext()) return false;
            run.frame[slot] = new @Nullable Object[] {values.next()};
            return true;
        };
    }
}
