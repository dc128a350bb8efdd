package dev.sengi.type;

import dev.sengi.schema.DataType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code varchar}: text with a limit on its length, and no operators of its own. */
public final class VarcharType extends StringType {
    static final int MAX_LENGTH = 10_485_760;

    VarcharType() {
        super(DataType.varchar(0), 1043, "varchar");
    }

    @Override
    public List<String> modifierNames() {
        return List.of("length");
    }

    @Override
    public DataType withModifiers(List<Integer> modifiers) {
        return DataType.varchar(TypeErrors.inRange("the size of varchar", modifiers.get(0), 1, MAX_LENGTH));
    }

    @Override
    public void checkModifiers(DataType limited) {
        checkModifiers(limited, MAX_LENGTH, 0);
    }

    @Override
    public String fitExplicitly(String value, DataType limited) {
        return Texts.left(value, limited.precision());
    }

    @Override
    public SqlType<?> operandType() {
        return SqlTypes.TEXT;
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
    protected @Nullable TypeCast castFrom(SqlType<?> source) {
        return source instanceof TextType ? TypeCast.RELABEL : null;
    }

    @Override
    protected @Nullable TypeCast castTo(SqlType<?> target) {
        return castFrom(target);
    }

    @Override
    public boolean keyHoldsValue() {
        return true;
    }
}
