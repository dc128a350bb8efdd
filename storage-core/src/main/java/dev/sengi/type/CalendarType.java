package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.schema.DataType;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What {@code date} and the two timestamps share: any two compare, and each casts to the others. A value is stored as a
 * count from 2000-01-01 (see {@link EpochTimes}), which is packed in a row and takes eight bytes in a key.
 */
public abstract class CalendarType extends SqlType<Temporal> {
    /** The tags rise in the order in which the types cast implicitly. */
    final int firstTag;

    CalendarType(DataType type, int oid, int firstTag, String... names) {
        super(type, oid, TypeCategory.DATETIME, NO_STORAGE_CODE, names);
        this.firstTag = firstTag;
    }

    /** A value of any of the three types as one of this. */
    abstract Temporal convert(Temporal value, ZoneId zone);

    /** The value that a text with these fields means. */
    abstract Temporal of(LocalDate day, Duration sinceMidnight, ZoneId zone);

    abstract long toCount(Temporal value);

    abstract Temporal fromCount(long count);

    @Override
    public final List<String> modifierNames() {
        return this instanceof DateType ? List.of() : List.of("precision");
    }

    @Override
    public final DataType withModifiers(List<Integer> modifiers) {
        return this instanceof DateType
                ? super.withModifiers(modifiers)
                : SecondsPrecision.limit(type(), modifiers.get(0));
    }

    @Override
    public final void checkModifiers(DataType limited) {
        if (this instanceof DateType) super.checkModifiers(limited);
        else SecondsPrecision.check(limited);
    }

    /** A timestamp that is in range, to the type's precision. */
    final Temporal rounded(Temporal value, DataType limited) {
        if (limited.precision() == 0 || Times.isInfinite(value)) return value;
        return convert(fromCount(SecondsPrecision.round(toCount(value), limited)), ZoneOffset.UTC);
    }

    @Override
    protected final Temporal parse(String text, ZoneId zone) {
        return TimeReader.read(this, text, zone, Instant::now);
    }

    @Override
    public final boolean hasStableText() {
        return true; // PostgreSQL goes by the session's date style.
    }

    @Override
    public final boolean hasPlainText() {
        return true;
    }

    @Override
    public final int compare(Temporal a, Temporal b) {
        if (a instanceof Instant x && b instanceof Instant y) return x.compareTo(y);
        if (a instanceof LocalDate x && b instanceof LocalDate y) return x.compareTo(y);
        return Times.inUtc(a).compareTo(Times.inUtc(b));
    }

    @Override
    public final int compare(Temporal a, Temporal b, ZoneId zone) {
        if ((a instanceof Instant) == (b instanceof Instant)) return compare(a, b);
        return Times.instant(a, zone).compareTo(Times.instant(b, zone));
    }

    @Override
    public Object hashKey(Temporal value, ZoneId zone) {
        return Times.inUtc(value);
    }

    @Override
    public final Temporal anyValue() {
        return fromCount(0);
    }

    @Override
    public final boolean sharesOperatorsWith(SqlType<?> other) {
        return other instanceof CalendarType;
    }

    @Override
    protected final @Nullable TypeCast castFrom(SqlType<?> source) {
        if (!(source instanceof CalendarType other)) return null;
        return new TypeCast(
                other.firstTag < firstTag ? TypeCast.Level.IMPLICIT : TypeCast.Level.ASSIGNMENT,
                this instanceof TimestamptzType || other instanceof TimestamptzType,
                (value, zone) -> convert((Temporal) value, zone));
    }

    @Override
    protected final void writeKey(Temporal value, ByteWriter out) {
        KeyCodec.writeLong(toCount(value), out);
    }

    @Override
    protected final Temporal readKey(DataType limited, ByteReader in, int flip) {
        return fromCount(KeyCodec.readLong(in, flip));
    }

    @Override
    protected final void claimTags(RowCodec.Tags tags) {
        tags.upTo(firstTag, Long.BYTES);
    }

    @Override
    protected final void write(Temporal value, ByteWriter out) {
        RowCodec.writePacked(firstTag, toCount(value), out);
    }

    @Override
    protected final int storedBytes(Temporal value) {
        return 1 + RowCodec.width(toCount(value));
    }

    @Override
    protected final Temporal read(int tag, int bytes, ByteReader in) {
        return fromCount(in.signed(bytes));
    }

    @Override
    public boolean keyHoldsValue() {
        return true;
    }
}
