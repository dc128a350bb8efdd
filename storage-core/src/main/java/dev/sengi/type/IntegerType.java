package dev.sengi.type;

import dev.sengi.schema.DataType;
import java.nio.ByteBuffer;
import java.sql.Types;
import java.util.List;

/** {@code integer}. */
public final class IntegerType extends WholeNumberType {
    private static final int FIRST_TAG = 0x20;

    IntegerType() {
        super(DataType.INTEGER, 23, FIRST_TAG, Integer.BYTES, "int4", "int", "integer");
    }

    @Override
    Number box(long value) {
        return (int) value;
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return new JdbcProfile(Types.INTEGER, Integer.class.getName(), 10, 0, 11);
    }

    @Override
    public List<Integer> jdbcCodes() {
        return List.of(Types.INTEGER);
    }

    @Override
    public byte[] send(Number value) {
        return ByteBuffer.allocate(Integer.BYTES).putInt(value.intValue()).array();
    }

    @Override
    public Number receive(ByteBuffer in) {
        return in.getInt();
    }
}
