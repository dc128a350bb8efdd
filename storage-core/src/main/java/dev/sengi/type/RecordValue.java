package dev.sengi.type;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A row as one value. It knows its own fields, so that records of any make share one type. */
public final class RecordValue implements DataType.Composite {
    /** A recursive query can wrap a record in another without end, and double it each time. */
    private static final int MAX_DEPTH = 100;

    private static final long MAX_VALUES = 10_000_000;

    private final RecordFields fields;
    private final List<@Nullable Object> values;
    private int depth = 1;
    private long valueCount;

    /** 54000 if it would be too deep or too large. */
    public RecordValue(RecordFields fields, List<@Nullable Object> values) {
        this.fields = fields;
        this.values = values;
        measure(values);
        if (depth > MAX_DEPTH || valueCount > MAX_VALUES) {
            throw new SengiException(
                    SqlState.PROGRAM_LIMIT_EXCEEDED,
                    "a record can be %d records deep and hold %d values in all; return rows instead"
                            .formatted(MAX_DEPTH, MAX_VALUES));
        }
    }

    private RecordValue(RecordFields fields, @Nullable Object[] columns) {
        this.fields = fields;
        this.values = Arrays.<@Nullable Object>asList(columns);
        valueCount = columns.length;
    }

    /** For values that hold no record, such as a table's, and so need not be measured. The array must not change. */
    public static RecordValue ofColumns(RecordFields fields, @Nullable Object[] columns) {
        return new RecordValue(fields, columns);
    }

    /** A copy of its values. */
    public @Nullable Object[] toArray() {
        return values.toArray();
    }

    /** A copy with one other value. */
    public RecordValue with(int field, @Nullable Object value) {
        @Nullable Object[] changed = toArray();
        changed[field] = value;
        boolean flat = depth == 1 && !(value instanceof RecordValue || value instanceof ArrayValue);
        return flat
                ? new RecordValue(fields, changed)
                : new RecordValue(fields, Arrays.<@Nullable Object>asList(changed));
    }

    private void measure(List<?> parts) {
        valueCount += parts.size();
        for (Object part : parts) {
            if (part instanceof List<?> array) {
                measure(array);
            } else if (part instanceof RecordValue inner) {
                depth = Math.max(depth, inner.depth + 1);
                valueCount += inner.valueCount;
            }
        }
    }

    public RecordFields fields() {
        return fields;
    }

    public List<@Nullable Object> values() {
        return values;
    }

    @Override
    public String toString() {
        return SqlTypes.RECORD.format(this, ZoneOffset.UTC);
    }
}
