package dev.sengi.type;

import dev.sengi.schema.DataType;
import java.sql.Types;
import java.util.List;

/** {@code text}. */
public final class TextType extends StringType {
    TextType() {
        super(DataType.TEXT, 25, "text");
    }

    @Override
    public boolean isPreferred() {
        return true;
    }

    @Override
    public boolean sharesOperatorsWith(SqlType<?> other) {
        return other.operandType() instanceof TextType;
    }

    @Override
    public boolean sharesKeysWith(SqlType<?> other) {
        return sharesOperatorsWith(other);
    }

    @Override
    public List<Integer> jdbcCodes() {
        return List.of(
                Types.CHAR,
                Types.VARCHAR,
                Types.LONGVARCHAR,
                Types.NCHAR,
                Types.NVARCHAR,
                Types.LONGNVARCHAR,
                Types.CLOB,
                Types.NCLOB);
    }

    @Override
    public boolean keyHoldsValue() {
        return true;
    }
}
