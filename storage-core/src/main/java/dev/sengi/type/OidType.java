package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.schema.DataType;
import java.nio.ByteBuffer;
import java.sql.Types;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** {@code oid}: an unsigned number of 32 bits, by which the catalog's tables refer to each other. */
public final class OidType extends SqlType<Long> {
    private static final int STORAGE_CODE = 26;
    private static final long MAX = 0xFFFF_FFFFL;

    OidType() {
        super(DataType.of(DataType.Kind.OID), 26, TypeCategory.NUMBER, STORAGE_CODE, "oid");
    }

    @Override
    protected Long parse(String text, ZoneId zone) {
        String digits = Texts.stripBlanks(text);
        if (!NumberText.isInteger(digits)) throw TypeErrors.invalidText(this, text);
        try {
            long value = Long.parseLong(digits);
            if (value >= Integer.MIN_VALUE && value <= MAX) return value & MAX;
        } catch (NumberFormatException tooBig) {
            // Refused below, as any other number out of range is.
        }
        throw TypeErrors.textOutOfRange(this, text);
    }

    @Override
    public Long fit(Long value, DataType limited, @Nullable String column) {
        if (value < 0 || value > MAX) throw TypeErrors.outOfRange(this);
        return value;
    }

    @Override
    public boolean hasPlainText() {
        return true;
    }

    @Override
    public int compare(Long a, Long b) {
        return Long.compare(a, b);
    }

    @Override
    protected @Nullable TypeCast castFrom(SqlType<?> source) {
        if (!(source instanceof WholeNumberType)) return null;
        return new TypeCast(
                TypeCast.Level.IMPLICIT,
                false,
                (value, zone) ->
                        value instanceof Long wide ? fit(wide, type(), null) : ((Number) value).longValue() & MAX);
    }

    @Override
    protected @Nullable TypeCast castTo(SqlType<?> target) {
        if (target instanceof IntegerType)
            return new TypeCast(TypeCast.Level.ASSIGNMENT, false, (value, zone) -> ((Long) value).intValue());
        return target instanceof BigintType
                ? new TypeCast(TypeCast.Level.ASSIGNMENT, false, (value, zone) -> value)
                : null;
    }

    @Override
    protected void writeKey(Long value, ByteWriter out) {
        KeyCodec.writeLong(value, out);
    }

    @Override
    protected Long readKey(DataType limited, ByteReader in, int flip) {
        return KeyCodec.readLong(in, flip);
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return new JdbcProfile(Types.BIGINT, Long.class.getName(), 10, 0, 10);
    }

    @Override
    public byte[] send(Long value) {
        return ByteBuffer.allocate(Integer.BYTES).putInt(value.intValue()).array();
    }

    @Override
    public Long receive(ByteBuffer in) {
        return Integer.toUnsignedLong(in.getInt());
    }
}
