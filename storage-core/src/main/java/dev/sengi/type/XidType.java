package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.schema.DataType;
import java.nio.ByteBuffer;
import java.sql.Types;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** {@code xid}: a transaction's id. It can be compared with an integer, as in {@code xmax = 0}. */
public final class XidType extends SqlType<Long> {
    private static final int STORAGE_CODE = 41;

    XidType() {
        super(DataType.XID, 28, TypeCategory.OTHER, STORAGE_CODE, "xid");
    }

    @Override
    protected Long parse(String text, ZoneId zone) {
        try {
            return Long.valueOf(Texts.stripBlanks(text));
        } catch (NumberFormatException e) {
            throw TypeErrors.invalidText(this, text);
        }
    }

    @Override
    public int compare(Long a, Long b) {
        return Long.compare(a, b);
    }

    @Override
    protected @Nullable SqlType<?> comparisonTypeWith(SqlType<?> other) {
        return other instanceof WholeNumberType ? this : null;
    }

    @Override
    protected @Nullable TypeCast castFrom(SqlType<?> source) {
        return source instanceof WholeNumberType
                ? new TypeCast(TypeCast.Level.EXPLICIT, false, (value, zone) -> ((Number) value).longValue())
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
        return new JdbcProfile(Types.OTHER, Long.class.getName(), 19, 0, 20);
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
