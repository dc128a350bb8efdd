package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.schema.DataType;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.sql.Types;
import java.time.ZoneId;
import java.util.List;

/** {@code real}. In a row it is four bytes of IEEE 754. */
public final class RealType extends FloatingPointType {
    private static final int TAG = 0x03;
    static final int RANK = NumericType.RANK + 1;

    RealType() {
        super(DataType.REAL, 700, RANK, "float4", "real");
    }

    @Override
    public Float convert(Number value) {
        float result = value.floatValue();
        boolean infinite = !(value instanceof BigDecimal) && Double.isInfinite(value.doubleValue());
        boolean zero = value instanceof BigDecimal exact ? exact.signum() == 0 : value.doubleValue() == 0;
        if (Float.isInfinite(result) != infinite || (result == 0) != zero) throw TypeErrors.outOfRange(this);
        return result;
    }

    @Override
    protected Number parse(String text, ZoneId zone) {
        return (float) NumberText.parseFloat(this, text, Float::parseFloat);
    }

    @Override
    public String format(Number value, ZoneId zone) {
        return NumberText.format(value.floatValue());
    }

    @Override
    protected Number readKey(DataType limited, ByteReader in, int flip) {
        return (float) readDouble(in, flip);
    }

    @Override
    protected void claimTags(RowCodec.Tags tags) {
        tags.fixed(TAG, Float.BYTES);
    }

    @Override
    protected void write(Number value, ByteWriter out) {
        out.u8(TAG);
        out.i32(Float.floatToIntBits((Float) value));
    }

    @Override
    protected int storedBytes(Number value) {
        return 1 + Float.BYTES;
    }

    @Override
    protected Number read(int tag, int bytes, ByteReader in) {
        return Float.intBitsToFloat(in.i32());
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return new JdbcProfile(Types.REAL, Float.class.getName(), 8, 8, 15);
    }

    @Override
    public List<Integer> jdbcCodes() {
        return List.of(Types.REAL);
    }

    @Override
    public byte[] send(Number value) {
        return ByteBuffer.allocate(Float.BYTES).putFloat(value.floatValue()).array();
    }

    @Override
    public Number receive(ByteBuffer in) {
        return in.getFloat();
    }
}
