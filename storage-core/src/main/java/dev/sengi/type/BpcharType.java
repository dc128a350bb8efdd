package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.schema.DataType;
import java.sql.Types;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code character(n)}: text that is padded with spaces to its length, and compared without them. */
public final class BpcharType extends StringType {
    BpcharType() {
        super(DataType.character(0), 1042, "bpchar");
    }

    static String unpadded(String value) {
        return Texts.trim(value, " ", false, true);
    }

    private static String padded(String value, DataType limited) {
        return value + " ".repeat(Math.max(0, limited.precision() - Texts.length(value)));
    }

    @Override
    public List<String> modifierNames() {
        return List.of("length");
    }

    @Override
    public DataType withModifiers(List<Integer> modifiers) {
        return DataType.character(
                TypeErrors.inRange("the size of character", modifiers.get(0), 1, VarcharType.MAX_LENGTH));
    }

    @Override
    public void checkModifiers(DataType limited) {
        checkModifiers(limited, VarcharType.MAX_LENGTH, 0);
    }

    @Override
    public String fit(String value, DataType limited, @Nullable String column) {
        return padded(super.fit(value, limited, column), limited);
    }

    @Override
    public String fitExplicitly(String value, DataType limited) {
        return padded(Texts.left(value, limited.precision()), limited);
    }

    @Override
    public int compare(String a, String b) {
        return Texts.compare(unpadded(a), unpadded(b));
    }

    @Override
    public Object hashKey(String value, ZoneId zone) {
        return unpadded(value);
    }

    @Override
    protected void writeKey(String value, ByteWriter out) {
        super.writeKey(unpadded(value), out);
    }

    @Override
    protected String readKey(DataType limited, ByteReader in, int flip) {
        return padded(super.readKey(limited, in, flip), limited);
    }

    @Override
    protected @Nullable TypeCast castFrom(SqlType<?> source) {
        return source instanceof TextType || source instanceof VarcharType ? TypeCast.RELABEL : null;
    }

    @Override
    protected @Nullable TypeCast castTo(SqlType<?> target) {
        if (!(target instanceof StringType)) return null;
        TypeCast.Level level = target instanceof CitextType ? TypeCast.Level.ASSIGNMENT : TypeCast.Level.IMPLICIT;
        return new TypeCast(level, false, (value, zone) -> target.parse(unpadded((String) value), zone));
    }

    @Override
    protected @Nullable SqlType<?> comparisonTypeWith(SqlType<?> other) {
        if (other instanceof VarcharType) return this;
        return other instanceof StringType ? SqlTypes.TEXT : null;
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        int length = limited.precision() == 0 ? JdbcProfile.UNLIMITED : limited.precision();
        return new JdbcProfile(Types.CHAR, String.class.getName(), length, 0, length);
    }
}
