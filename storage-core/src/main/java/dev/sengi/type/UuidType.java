package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.schema.DataType;
import java.nio.ByteBuffer;
import java.sql.Types;
import java.time.ZoneId;
import java.util.HexFormat;
import java.util.UUID;
import java.util.regex.Pattern;

/** {@code uuid}. In a row and in a key it is its 16 bytes. */
public final class UuidType extends SqlType<UUID> {
    private static final int TAG = 0x05;
    private static final int BYTES = 16;
    private static final String DIGITS = "(?:\\p{XDigit}{4}-?){7}\\p{XDigit}{4}";
    private static final Pattern FORM = Pattern.compile(DIGITS + "|\\{" + DIGITS + "}");

    UuidType() {
        super(DataType.UUID, 2950, TypeCategory.OTHER, NO_STORAGE_CODE, "uuid");
    }

    @Override
    protected UUID parse(String text, ZoneId zone) {
        if (!FORM.matcher(text).matches()) throw TypeErrors.invalidText(this, text);
        String digits = text.replace("-", "");
        int start = digits.startsWith("{") ? 1 : 0;
        return new UUID(
                HexFormat.fromHexDigitsToLong(digits, start, start + 16),
                HexFormat.fromHexDigitsToLong(digits, start + 16, start + 32));
    }

    @Override
    public boolean hasPlainText() {
        return true;
    }

    @Override
    public int compare(UUID a, UUID b) {
        int high = Long.compareUnsigned(a.getMostSignificantBits(), b.getMostSignificantBits());
        return high != 0 ? high : Long.compareUnsigned(a.getLeastSignificantBits(), b.getLeastSignificantBits());
    }

    @Override
    public UUID anyValue() {
        return new UUID(0, 0);
    }

    @Override
    protected void writeKey(UUID value, ByteWriter out) {
        out.i64(value.getMostSignificantBits());
        out.i64(value.getLeastSignificantBits());
    }

    @Override
    protected UUID readKey(DataType limited, ByteReader in, int flip) {
        return new UUID(in.i64() ^ flip, in.i64() ^ flip);
    }

    @Override
    protected void claimTags(RowCodec.Tags tags) {
        tags.fixed(TAG, BYTES);
    }

    @Override
    protected void write(UUID value, ByteWriter out) {
        out.u8(TAG);
        writeKey(value, out);
    }

    @Override
    protected int storedBytes(UUID value) {
        return 1 + BYTES;
    }

    @Override
    protected UUID read(int tag, int bytes, ByteReader in) {
        return new UUID(in.i64(), in.i64());
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return new JdbcProfile(Types.OTHER, UUID.class.getName(), 36, 0, 36);
    }

    @Override
    public boolean keyHoldsValue() {
        return true;
    }

    @Override
    public byte[] send(UUID value) {
        return ByteBuffer.allocate(2 * Long.BYTES)
                .putLong(value.getMostSignificantBits())
                .putLong(value.getLeastSignificantBits())
                .array();
    }

    @Override
    public UUID receive(ByteBuffer in) {
        return new UUID(in.getLong(), in.getLong());
    }
}
