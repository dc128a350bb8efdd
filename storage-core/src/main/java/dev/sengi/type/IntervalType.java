package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.CodecErrors;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Interval;
import dev.sengi.schema.Interval.Fields;
import java.nio.ByteBuffer;
import java.sql.Types;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * {@code interval}. A row holds its months (4), days (4) and microseconds (8). A key holds only its length, as whole days
 * (8) and the microseconds that are left (8), so that {@code 1 day} and {@code 24 hours} are one key.
 */
public final class IntervalType extends SqlType<Interval> {
    private static final int STORAGE_CODE = 0x31;
    private static final int BYTES = 16;
    private static final int JDBC_WIDTH = 49;

    private record Length(long days, long micros) {}

    IntervalType() {
        super(DataType.INTERVAL, 1186, TypeCategory.TIMESPAN, STORAGE_CODE, "interval");
    }

    /** The smallest unit that the fields keep. */
    static TimeField lastOf(Fields fields) {
        return switch (fields) {
            case YEAR -> TimeField.YEAR;
            case MONTH, YEAR_TO_MONTH -> TimeField.MONTH;
            case DAY -> TimeField.DAY;
            case HOUR, DAY_TO_HOUR -> TimeField.HOUR;
            case MINUTE, DAY_TO_MINUTE, HOUR_TO_MINUTE -> TimeField.MINUTE;
            case ALL, SECOND, DAY_TO_SECOND, HOUR_TO_SECOND, MINUTE_TO_SECOND -> TimeField.SECOND;
        };
    }

    /** Drops what is smaller than the unit, which is a unit of years, quarters, months, days or less. */
    public static Interval truncate(Interval span, TimeField unit) {
        if (unit.micros() > 0)
            return new Interval(span.months(), span.days(), span.micros() / unit.micros() * unit.micros());
        if (unit == TimeField.DAY) return new Interval(span.months(), span.days(), 0);
        int months = unit == TimeField.MONTH ? 1 : unit == TimeField.QUARTER ? 3 : 12 * unit.years();
        return new Interval(span.months() / months * months, 0, 0);
    }

    @Override
    public boolean isPreferred() {
        return true;
    }

    @Override
    public List<String> modifierNames() {
        return List.of("precision");
    }

    @Override
    public DataType withModifiers(List<Integer> modifiers) {
        return SecondsPrecision.limit(type(), modifiers.get(0));
    }

    @Override
    public void checkModifiers(DataType limited) {
        TypeErrors.inRange("the number of an interval's fields", limited.precision(), 0, Fields.values().length);
        Fields fields = Fields.of(limited);
        int most = lastOf(fields) == TimeField.SECOND ? SecondsPrecision.MAX_DIGITS : -1;
        TypeErrors.inRange(
                "the precision of this interval",
                limited.scale(),
                fields == Fields.ALL ? 0 : -1,
                limited.precision() == 0 ? 0 : most);
    }

    @Override
    public Interval fit(Interval value, DataType limited, @Nullable String column) {
        if (limited.precision() == 0) return value;
        TimeField last = lastOf(Fields.of(limited));
        if (last != TimeField.SECOND) return truncate(value, last);
        return Intervals.exactly(
                () -> new Interval(value.months(), value.days(), SecondsPrecision.round(value.micros(), limited)));
    }

    @Override
    public Interval parse(String text, DataType limited, ZoneId zone) {
        return fit(IntervalReader.read(text, Fields.of(limited)), limited, null);
    }

    @Override
    protected Interval parse(String text, ZoneId zone) {
        return IntervalReader.read(text, Fields.ALL);
    }

    @Override
    public String format(Interval value, ZoneId zone) {
        return IntervalStyle.format(value);
    }

    @Override
    public boolean hasStableText() {
        return true;
    }

    @Override
    public boolean hasPlainText() {
        return true;
    }

    @Override
    public int compare(Interval a, Interval b) {
        return Intervals.compare(a, b);
    }

    @Override
    public Object hashKey(Interval value, ZoneId zone) {
        return new Length(Intervals.wholeDays(value), Intervals.restOfDay(value));
    }

    @Override
    protected @Nullable TypeCast castFrom(SqlType<?> source) {
        if (!(source instanceof TimeType)) return null;
        return new TypeCast(
                TypeCast.Level.IMPLICIT,
                false,
                (value, zone) -> new Interval(0, 0, TimeType.micros((LocalTime) value)));
    }

    @Override
    protected void writeKey(Interval value, ByteWriter out) {
        KeyCodec.writeLong(Intervals.wholeDays(value), out);
        KeyCodec.writeLong(Intervals.restOfDay(value), out);
    }

    /** Fills the days first, then the months, and the time with what neither can hold. */
    @Override
    protected Interval readKey(DataType limited, ByteReader in, int flip) {
        long total = KeyCodec.readLong(in, flip);
        long rest = KeyCodec.within(0, Intervals.DAY - 1, KeyCodec.readLong(in, flip));
        int days = clamped(total);
        int months = clamped((total - days) / Intervals.DAYS_PER_MONTH);
        return new Interval(
                months, days, (total - days - (long) months * Intervals.DAYS_PER_MONTH) * Intervals.DAY + rest);
    }

    private static int clamped(long value) {
        return (int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, value));
    }

    @Override
    protected byte[] toBytes(Interval value) {
        return ByteBuffer.allocate(BYTES)
                .putInt(value.months())
                .putInt(value.days())
                .putLong(value.micros())
                .array();
    }

    @Override
    protected Interval fromBytes(byte[] raw) {
        if (raw.length != BYTES) throw CodecErrors.malformed("an interval has " + raw.length + " bytes");
        ByteBuffer bytes = ByteBuffer.wrap(raw);
        return new Interval(bytes.getInt(), bytes.getInt(), bytes.getLong());
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return new JdbcProfile(
                Types.OTHER, Interval.class.getName(), JDBC_WIDTH, SecondsPrecision.digits(limited), JDBC_WIDTH);
    }

    @Override
    public byte[] send(Interval value) {
        return ByteBuffer.allocate(Long.BYTES + 2 * Integer.BYTES)
                .putLong(value.micros())
                .putInt(value.days())
                .putInt(value.months())
                .array();
    }

    @Override
    public Interval receive(ByteBuffer in) {
        long micros = in.getLong();
        int days = in.getInt();
        return new Interval(in.getInt(), days, micros);
    }
}
