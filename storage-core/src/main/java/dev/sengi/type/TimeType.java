package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.CodecErrors;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Interval;
import java.nio.ByteBuffer;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * {@code time}, which is eight bytes of microseconds since midnight in a row and in a key. {@link LocalTime#MAX} stands
 * for 24:00:00.
 */
public final class TimeType extends SqlType<LocalTime> {
    private static final int STORAGE_CODE = 0x30;

    TimeType() {
        super(DataType.TIME, 1083, TypeCategory.DATETIME, STORAGE_CODE, "time");
    }

    public static LocalTime ofMicros(long micros) {
        return micros == Intervals.DAY ? LocalTime.MAX : LocalTime.ofNanoOfDay(micros * 1000);
    }

    /** Since midnight, to the nearest. */
    public static long micros(LocalTime time) {
        return (time.toNanoOfDay() + 500) / 1000;
    }

    /** Goes round the clock. */
    public static LocalTime plus(LocalTime time, long micros) {
        return ofMicros(Math.floorMod(micros(time) + micros % Intervals.DAY, Intervals.DAY));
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
        SecondsPrecision.check(limited);
    }

    @Override
    public LocalTime fit(LocalTime value, DataType limited, @Nullable String column) {
        return ofMicros(SecondsPrecision.round(micros(value), limited));
    }

    @Override
    protected LocalTime parse(String text, ZoneId zone) {
        return (LocalTime) TimeReader.read(this, text, zone, Instant::now);
    }

    @Override
    public String format(LocalTime value, ZoneId zone) {
        return TimeText.format(value);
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
    public int compare(LocalTime a, LocalTime b) {
        return a.compareTo(b);
    }

    @Override
    public LocalTime anyValue() {
        return LocalTime.MIDNIGHT;
    }

    @Override
    protected @Nullable TypeCast castFrom(SqlType<?> source) {
        if (source instanceof IntervalType)
            return new TypeCast(
                    TypeCast.Level.ASSIGNMENT, false, (value, zone) -> ofMicros(Intervals.restOfDay((Interval) value)));
        if (!(source instanceof CalendarType) || source instanceof DateType) return null;
        return new TypeCast(TypeCast.Level.ASSIGNMENT, source instanceof TimestamptzType, (value, zone) -> {
            if (Times.isInfinite(value))
                throw new SengiException(SqlState.DATETIME_FIELD_OVERFLOW, "an infinite timestamp has no time of day");
            return Times.clock(value, zone).toLocalTime();
        });
    }

    @Override
    protected void writeKey(LocalTime value, ByteWriter out) {
        KeyCodec.writeLong(micros(value), out);
    }

    @Override
    protected LocalTime readKey(DataType limited, ByteReader in, int flip) {
        return ofMicros(KeyCodec.within(0, Intervals.DAY, KeyCodec.readLong(in, flip)));
    }

    @Override
    protected byte[] toBytes(LocalTime value) {
        return ByteBuffer.allocate(Long.BYTES).putLong(micros(value)).array();
    }

    @Override
    protected LocalTime fromBytes(byte[] raw) {
        long micros = raw.length == Long.BYTES ? ByteBuffer.wrap(raw).getLong() : -1;
        if (micros < 0 || micros > Intervals.DAY) throw CodecErrors.malformed("these bytes are no time of day");
        return ofMicros(micros);
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return SecondsPrecision.profile(Types.TIME, "java.sql.Time", 8, limited);
    }

    @Override
    public List<Integer> jdbcCodes() {
        return List.of(Types.TIME);
    }

    @Override
    public boolean keyHoldsValue() {
        return true;
    }

    @Override
    public byte[] send(LocalTime value) {
        return ByteBuffer.allocate(Long.BYTES).putLong(micros(value)).array();
    }

    @Override
    public LocalTime receive(ByteBuffer in) {
        long micros = in.getLong();
        if (micros < 0 || micros > Intervals.DAY)
            throw new SengiException(SqlState.DATETIME_FIELD_OVERFLOW, "time out of range");
        return ofMicros(micros);
    }
}
