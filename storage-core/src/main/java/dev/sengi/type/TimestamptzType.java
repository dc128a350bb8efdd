package dev.sengi.type;

import dev.sengi.schema.DataType;
import java.nio.ByteBuffer;
import java.sql.Types;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.Temporal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code timestamptz}, which counts microseconds in UTC. */
public final class TimestamptzType extends CalendarType {
    private static final int FIRST_TAG = 0x60;

    TimestamptzType() {
        super(DataType.TIMESTAMPTZ, 1184, FIRST_TAG, "timestamptz");
    }

    @Override
    public boolean isPreferred() {
        return true;
    }

    @Override
    public Object hashKey(Temporal value, ZoneId zone) {
        return Times.instant(value, zone);
    }

    @Override
    public Temporal fit(Temporal value, DataType limited, @Nullable String column) {
        return rounded(Times.fit((Instant) value), limited);
    }

    @Override
    public String format(Temporal value, ZoneId zone) {
        return TimeText.format((Instant) value, zone);
    }

    @Override
    Temporal convert(Temporal value, ZoneId zone) {
        return Times.fit(Times.instant(value, zone));
    }

    @Override
    Temporal of(LocalDate day, Duration sinceMidnight, ZoneId zone) {
        return Times.fit(Times.instant(day.atStartOfDay().plus(sinceMidnight), zone));
    }

    @Override
    long toCount(Temporal value) {
        return EpochTimes.micros((Instant) value);
    }

    @Override
    Temporal fromCount(long count) {
        return EpochTimes.instant(count);
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return SecondsPrecision.profile(Types.TIMESTAMP, "java.sql.Timestamp", 28, limited);
    }

    @Override
    public List<Integer> jdbcCodes() {
        return List.of(Types.TIMESTAMP_WITH_TIMEZONE);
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
