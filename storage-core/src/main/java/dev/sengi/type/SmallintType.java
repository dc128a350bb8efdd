package dev.sengi.type;

import dev.sengi.schema.DataType;
import java.nio.ByteBuffer;
import java.sql.Types;
import java.util.List;

/** {@code smallint}. */
public final class SmallintType extends WholeNumberType {
    private static final int FIRST_TAG = 0x10;

    SmallintType() {
        super(DataType.SMALLINT, 21, FIRST_TAG, Short.BYTES, "int2", "smallint");
    }

    @Override
    Number box(long value) {
        return (short) value;
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return new JdbcProfile(Types.SMALLINT, Integer.class.getName(), 5, 0, 6);
    }

    @Override
    public List<Integer> jdbcCodes() {
        return List.of(Types.TINYINT, Types.SMALLINT);
    }

    @Override
    public byte[] send(Number value) {
        return ByteBuffer.allocate(Short.BYTES).putShort(value.shortValue()).array();
    }

    @Override
    public Number receive(ByteBuffer in) {
        return in.getShort();
    }
}
