package dev.sengi.type;

import dev.sengi.schema.DataType;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A row as one value. It knows its own fields, so that records of any make share one type. */
public record RecordValue(RecordFields fields, List<@Nullable Object> values) implements DataType.Composite {
    @Override
    public String toString() {
        return SqlTypes.RECORD.format(this, ZoneOffset.UTC);
    }
}
