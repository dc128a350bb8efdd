package dev.sengi.type;

import dev.sengi.schema.DataType;
import java.nio.ByteBuffer;
import java.sql.Types;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.temporal.Temporal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code timestamp}, which counts microseconds. */
public final class TimestampType extends CalendarType {
    private static final int FIRST_TAG = 0x50;

    TimestampType() {
        super(DataType.TIMESTAMP, 1114, FIRST_TAG, "timestamp");
    }

    @Override
    public Temporal fit(Temporal value, DataType limited, @Nullable String column) {
        return rounded(Times.fit((LocalDateTime) value), limited);
    }

    @Override
    public String format(Temporal value, ZoneId zone) {
        return TimeText.format((LocalDateTime) value, "");
    }

    @Override
    Temporal convert(Temporal value, ZoneId zone) {
        return Times.fit(Times.clock(value, zone));
    }

    @Override
    Temporal of(LocalDate day, Duration sinceMidnight, ZoneId zone) {
        return Times.fit(day.atStartOfDay().plus(sinceMidnight));
    }

    @Override
    long toCount(Temporal value) {
        return EpochTimes.micros((LocalDateTime) value);
    }

    @Override
    Temporal fromCount(long count) {
        return EpochTimes.timestamp(count);
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return SecondsPrecision.profile(Types.TIMESTAMP, "java.sql.Timestamp", 22, limited);
    }

    @Override
    public List<Integer> jdbcCodes() {
        return List.of(Types.TIMESTAMP);
    }

    @Override
    public byte[] send(Temporal value) {
        return ByteBuffer.allocate(Long.BYTES).putLong(toCount(value)).array();
    }

    @Override
    public Temporal receive(ByteBuffer in) {
        return fromCount(in.getLong());
    }
}
