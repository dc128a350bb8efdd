package dev.sengi.type;

import dev.sengi.schema.DataType;
import java.nio.ByteBuffer;
import java.sql.Types;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.Temporal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code date}, which counts days. */
public final class DateType extends CalendarType {
    private static final int FIRST_TAG = 0x40;

    DateType() {
        super(DataType.DATE, 1082, FIRST_TAG, "date");
    }

    @Override
    public Temporal fit(Temporal value, DataType limited, @Nullable String column) {
        return Times.fit((LocalDate) value);
    }

    @Override
    public String format(Temporal value, ZoneId zone) {
        return TimeText.format((LocalDate) value);
    }

    @Override
    Temporal convert(Temporal value, ZoneId zone) {
        return Times.fit(Times.clock(value, zone).toLocalDate());
    }

    @Override
    Temporal of(LocalDate day, Duration sinceMidnight, ZoneId zone) {
        return Times.fit(day);
    }

    @Override
    long toCount(Temporal value) {
        return EpochTimes.days((LocalDate) value);
    }

    @Override
    Temporal fromCount(long count) {
        return EpochTimes.date(count);
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return new JdbcProfile(Types.DATE, "java.sql.Date", 13, 0, 13);
    }

    @Override
    public List<Integer> jdbcCodes() {
        return List.of(Types.DATE);
    }

    @Override
    public byte[] send(Temporal value) {
        // The infinities are the farthest days, in either form.
        long days = Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, toCount(value)));
        return ByteBuffer.allocate(Integer.BYTES).putInt((int) days).array();
    }

    @Override
    public Temporal receive(ByteBuffer in) {
        int days = in.getInt();
        if (days == Integer.MAX_VALUE) return LocalDate.MAX;
        return days == Integer.MIN_VALUE ? LocalDate.MIN : fromCount(days);
    }
}
