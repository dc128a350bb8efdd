package dev.sengi.sql.exec;

import dev.sengi.schema.DataType;
import dev.sengi.type.Values;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * A parameter that means just what its {@link #text} would, and takes its type from where it stands. Where that is a
 * timestamp, it is spared being written out and read again.
 *
 * @param clock in whole microseconds, and in a year of four digits
 */
public record UntypedTime(LocalDateTime clock, ZoneOffset offset) {
    public String text() {
        return Values.toText(clock) + offset.getId();
    }

    /** Null if only the text can tell. */
    @Nullable
    Object as(DataType type) {
        if (type.kind() == DataType.Kind.TIMESTAMP) return Values.convert(clock, type, type, offset);
        return type.kind() == DataType.Kind.TIMESTAMPTZ
                ? Values.convert(clock.toInstant(offset), type, type, offset)
                : null;
    }
}
