package dev.sengi.type;

import dev.sengi.schema.DataType;
import java.nio.ByteBuffer;
import java.sql.Types;
import java.util.List;

/** {@code bigint}. */
public final class BigintType extends WholeNumberType {
    private static final int FIRST_TAG = 0x30;

    BigintType() {
        super(DataType.BIGINT, 20, FIRST_TAG, Long.BYTES, "int8", "bigint");
    }

    @Override
    Number box(long value) {
        return value;
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return new JdbcProfile(Types.BIGINT, Long.class.getName(), 19, 0, 20);
    }

    @Override
    public List<Integer> jdbcCodes() {
        return List.of(Types.BIGINT);
    }

    @Override
    public byte[] send(Number value) {
        return ByteBuffer.allocate(Long.BYTES).putLong(value.longValue()).array();
    }

    @Override
    public Number receive(ByteBuffer in) {
        return in.getLong();
    }
}
