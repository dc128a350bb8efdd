package dev.sengi.sql.exec;

import dev.sengi.schema.DataType;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TimestampType;
import dev.sengi.type.TimestamptzType;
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
        SqlType<?> wanted = SqlTypes.of(type);
        if (wanted instanceof TimestampType timestamp) return timestamp.fit(clock, type, null);
        return wanted instanceof TimestamptzType instant ? instant.fit(clock.toInstant(offset), type, null) : null;
    }
}
