package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.schema.DataType;
import java.nio.ByteBuffer;
import java.sql.Types;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** {@code boolean}. In a row it is its tag alone, and in a key 00 or 01. */
public final class BooleanType extends SqlType<Boolean> {
    static final int FALSE_TAG = 0x01;
    static final int TRUE_TAG = 0x02;

    BooleanType() {
        super(DataType.BOOLEAN, 16, TypeCategory.BOOLEAN, NO_STORAGE_CODE, "bool", "boolean");
    }

    @Override
    public boolean isPreferred() {
        return true;
    }

    @Override
    protected Boolean parse(String text, ZoneId zone) {
        String word = Texts.stripBlanks(text).toLowerCase(Locale.ROOT);
        if (!word.isEmpty()) {
            if ("true".startsWith(word) || "yes".startsWith(word) || word.equals("on") || word.equals("1")) return true;
            if ("false".startsWith(word) || "no".startsWith(word) || word.equals("0")) return false;
            if (word.equals("of") || word.equals("off")) return false;
        }
        throw TypeErrors.invalidText(this, text);
    }

    @Override
    public String format(Boolean value, ZoneId zone) {
        return value ? "t" : "f";
    }

    @Override
    public boolean hasPlainText() {
        return true;
    }

    @Override
    public int compare(Boolean a, Boolean b) {
        return Boolean.compare(a, b);
    }

    @Override
    protected @Nullable TypeCast castFrom(SqlType<?> source) {
        return source instanceof IntegerType
                ? new TypeCast(TypeCast.Level.EXPLICIT, false, (value, zone) -> (Integer) value != 0)
                : null;
    }

    @Override
    protected @Nullable TypeCast castTo(SqlType<?> target) {
        if (target instanceof IntegerType)
            return new TypeCast(TypeCast.Level.EXPLICIT, false, (value, zone) -> (Boolean) value ? 1 : 0);
        // The cast spells out the word that the text form abbreviates.
        return target instanceof StringType
                ? new TypeCast(TypeCast.Level.ASSIGNMENT, false, (value, zone) -> value.toString())
                : null;
    }

    @Override
    protected void writeKey(Boolean value, ByteWriter out) {
        out.u8(value ? 1 : 0);
    }

    @Override
    protected Boolean readKey(DataType limited, ByteReader in, int flip) {
        return KeyCodec.within(0, 1, (in.u8() ^ flip) & 0xFF) == 1;
    }

    @Override
    protected void claimTags(RowCodec.Tags tags) {
        tags.fixed(FALSE_TAG, 0);
        tags.fixed(TRUE_TAG, 0);
    }

    @Override
    protected void write(Boolean value, ByteWriter out) {
        out.u8(value ? TRUE_TAG : FALSE_TAG);
    }

    @Override
    protected int storedBytes(Boolean value) {
        return 1;
    }

    @Override
    protected Boolean read(int tag, int bytes, ByteReader in) {
        return tag == TRUE_TAG;
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return new JdbcProfile(Types.BIT, Boolean.class.getName(), 1, 0, 1);
    }

    @Override
    public List<Integer> jdbcCodes() {
        return List.of(Types.BIT, Types.BOOLEAN);
    }

    @Override
    public boolean keyHoldsValue() {
        return true;
    }

    @Override
    public byte[] send(Boolean value) {
        return new byte[] {(byte) (value ? 1 : 0)};
    }

    @Override
    public Boolean receive(ByteBuffer in) {
        return in.get() != 0;
    }
}
