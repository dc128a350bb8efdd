package dev.sengi.type;

import java.util.List;
import org.jspecify.annotations.Nullable;
import java.time.ZoneOffset;
/** A row as one value. It knows its own fields, so that records of any make share one type. */
public record RecordValue(RecordFields fields, List<@Nullable Object> values) {
    @Override
    public String toString() {
        return SqlTypes.RECORD.format(this, ZoneOffset.UTC);
    }
}
