package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.Utf8;
import dev.sengi.schema.DataType;
import java.nio.ByteBuffer;
import java.sql.Types;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** {@code "char"}, in quotes: one byte, as the catalog's codes are. A byte beyond ASCII is held as its octal escape. */
public final class ByteCharType extends StringType {
    ByteCharType() {
        super(DataType.of(DataType.Kind.BYTE_CHAR), 18, "char");
    }

    @Override
    protected String parse(String text, ZoneId zone) {
        if (text.isEmpty()) return text;
        int code = text.length() == 4 && text.matches("\\\\[0-3][0-7][0-7]")
                ? Integer.parseInt(text.substring(1), 8)
                : Utf8.bytes(Character.toString(text.codePointAt(0)))[0];
        return ofByte((byte) code);
    }

    private static String ofByte(byte code) {
        return code == 0 ? "" : code > 0 ? Character.toString(code) : "\\" + Integer.toOctalString(code & 0xFF);
    }

    private static int codeOf(String value) {
        return value.isEmpty() ? 0 : value.length() == 1 ? value.charAt(0) : Integer.parseInt(value.substring(1), 8);
    }

    @Override
    public String fit(String value, DataType limited, @Nullable String column) {
        return parse(Texts.checked(value), ZoneOffset.UTC);
    }

    @Override
    public int compare(String a, String b) {
        return Integer.compare(codeOf(a), codeOf(b));
    }

    @Override
    protected void writeKey(String value, ByteWriter out) {
        out.u8(codeOf(value));
    }

    @Override
    protected String readKey(DataType limited, ByteReader in, int flip) {
        return ofByte((byte) (in.u8() ^ flip));
    }

    @Override
    protected @Nullable TypeCast castFrom(SqlType<?> source) {
        if (!(source instanceof IntegerType)) return null;
        return new TypeCast(TypeCast.Level.EXPLICIT, false, (value, zone) -> {
            Integer code = (Integer) value;
            if (code.byteValue() != code) throw TypeErrors.outOfRange(this);
            return ofByte(code.byteValue());
        });
    }

    @Override
    protected @Nullable TypeCast castTo(SqlType<?> target) {
        if (target instanceof IntegerType)
            return new TypeCast(TypeCast.Level.EXPLICIT, false, (value, zone) -> (int) (byte) codeOf((String) value));
        return target instanceof TextType ? TypeCast.RELABEL : null;
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return new JdbcProfile(Types.CHAR, String.class.getName(), 1, 0, 1);
    }

    @Override
    public byte[] send(String value) {
        return new byte[] {(byte) codeOf(value)};
    }

    @Override
    public String receive(ByteBuffer in) {
        return ofByte(in.get());
    }
}
