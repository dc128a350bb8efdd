package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.schema.DataType;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.sql.Types;
import java.time.ZoneId;
import java.util.List;

/** {@code double precision}. In a row it is eight bytes of IEEE 754. */
public final class DoubleType extends FloatingPointType {
    static final int TAG = 0x04;

    DoubleType() {
        super(DataType.DOUBLE, 701, RealType.RANK + 1, "float8", "float");
    }

    static double toDouble(Number value) {
        double result = value.doubleValue();
        if (value instanceof BigDecimal exact && (Double.isInfinite(result) || (result == 0 && exact.signum() != 0))) {
            throw TypeErrors.outOfRange(SqlTypes.DOUBLE);
        }
        return result;
    }

    @Override
    public boolean isPreferred() {
        return true;
    }

    @Override
    public Double convert(Number value) {
        return toDouble(value);
    }

    @Override
    protected Number parse(String text, ZoneId zone) {
        return NumberText.parseFloat(this, text, Double::parseDouble);
    }

    @Override
    public String format(Number value, ZoneId zone) {
        return NumberText.format(value.doubleValue());
    }

    @Override
    protected Number readKey(DataType limited, ByteReader in, int flip) {
        return readDouble(in, flip);
    }

    @Override
    protected void claimTags(RowCodec.Tags tags) {
        tags.fixed(TAG, Double.BYTES);
    }

    @Override
    protected void write(Number value, ByteWriter out) {
        out.u8(TAG);
        out.i64(Double.doubleToLongBits((Double) value));
    }

    @Override
    protected int storedBytes(Number value) {
        return 1 + Double.BYTES;
    }

    @Override
    protected Number read(int tag, int bytes, ByteReader in) {
        return Double.longBitsToDouble(in.i64());
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return new JdbcProfile(Types.DOUBLE, Double.class.getName(), 17, 17, 25);
    }

    @Override
    public List<Integer> jdbcCodes() {
        return List.of(Types.FLOAT, Types.DOUBLE);
    }

    @Override
    public byte[] send(Number value) {
        return ByteBuffer.allocate(Double.BYTES).putDouble(value.doubleValue()).array();
    }

    @Override
    public Number receive(ByteBuffer in) {
        return in.getDouble();
    }
}
