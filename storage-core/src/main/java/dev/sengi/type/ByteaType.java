package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.CodecErrors;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.sql.Types;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/**
 * {@code bytea}. In a row it is a varint length and its bytes. In a key it is its bytes with 00 written as 00 FF, and
 * then 00 00.
 */
public final class ByteaType extends SqlType<byte[]> {
    private static final int STORAGE_CODE = 1;
    private static final int TAG = 0x08;
    private static final int ESCAPED_ZERO = 0xFF;

    ByteaType() {
        super(DataType.BYTEA, 17, TypeCategory.OTHER, STORAGE_CODE, "bytea");
    }

    @Override
    protected byte[] parse(String text, ZoneId zone) {
        return Texts.checked(text).startsWith("\\x") ? parseHex(text) : parseEscaped(text);
    }

    @Override
    public String format(byte[] value, ZoneId zone) {
        return "\\x" + HexFormat.of().formatHex(value);
    }

    @Override
    public int compare(byte[] a, byte[] b) {
        return Arrays.compareUnsigned(a, b);
    }

    @Override
    public Object hashKey(byte[] value, ZoneId zone) {
        return ByteBuffer.wrap(value);
    }

    @Override
    protected void writeKey(byte[] value, ByteWriter out) {
        int start = 0;
        for (int i = 0; i < value.length; i++) {
            if (value[i] != 0) continue;
            out.bytes(value, start, i + 1 - start);
            out.u8(ESCAPED_ZERO);
            start = i + 1;
        }
        out.bytes(value, start, value.length - start);
        out.u16(0);
    }

    @Override
    protected byte[] readKey(DataType limited, ByteReader in, int flip) {
        ByteWriter bytes = new ByteWriter();
        while (true) {
            bytes.bytes(in.terminated(flip));
            int next = (in.u8() ^ flip) & 0xFF;
            if (next == 0) return bytes.toArray();
            if (next != ESCAPED_ZERO) throw CodecErrors.malformed("a bytea key has " + next + " after a zero");
            bytes.u8(0);
        }
    }

    @Override
    protected byte[] toBytes(byte[] value) {
        return value;
    }

    @Override
    protected byte[] fromBytes(byte[] raw) {
        return raw;
    }

    @Override
    protected void claimTags(RowCodec.Tags tags) {
        tags.counted(TAG);
    }

    @Override
    protected void write(byte[] value, ByteWriter out) {
        RowCodec.writeCounted(TAG, value, out);
    }

    @Override
    protected int storedBytes(byte[] value) {
        return RowCodec.countedSize(value.length);
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return new JdbcProfile(Types.BINARY, byte[].class.getName(), JdbcProfile.UNLIMITED, 0, JdbcProfile.UNLIMITED);
    }

    @Override
    public List<Integer> jdbcCodes() {
        return List.of(Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB);
    }

    private static byte[] parseHex(String text) {
        byte[] bytes = new byte[text.length() / 2 - 1];
        int length = 0;
        int at = 2;
        while (at < text.length()) {
            char high = text.charAt(at++);
            if (" \t\n\r".indexOf(high) >= 0) continue;
            if (at == text.length() || !HexFormat.isHexDigit(high) || !HexFormat.isHexDigit(text.charAt(at))) {
                throw new SengiException(
                        SqlState.INVALID_PARAMETER_VALUE,
                        "invalid hexadecimal data at character " + at + ": each byte takes two digits, 0 to f");
            }
            bytes[length++] = (byte) (HexFormat.fromHexDigit(high) << 4 | HexFormat.fromHexDigit(text.charAt(at++)));
        }
        return length == bytes.length ? bytes : Arrays.copyOf(bytes, length);
    }

    private static byte[] parseEscaped(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        int length = 0;
        int at = 0;
        while (at < bytes.length) {
            int next = bytes[at++];
            if (next == '\\') {
                if (at < bytes.length && bytes[at] == '\\') {
                    at++;
                } else if (isDigit(bytes, at, '3') && isDigit(bytes, at + 1, '7') && isDigit(bytes, at + 2, '7')) {
                    next = (bytes[at] - '0') << 6 | (bytes[at + 1] - '0') << 3 | (bytes[at + 2] - '0');
                    at += 3;
                } else {
                    throw TypeErrors.invalidText(SqlTypes.BYTEA, text);
                }
            }
            bytes[length++] = (byte) next;
        }
        return Arrays.copyOf(bytes, length);
    }

    private static boolean isDigit(byte[] bytes, int at, char highest) {
        return at < bytes.length && bytes[at] >= '0' && bytes[at] <= highest;
    }

    @Override
    public boolean keyHoldsValue() {
        return true;
    }

    @Override
    public byte[] send(byte[] value) {
        return value;
    }

    @Override
    public byte[] receive(ByteBuffer in) {
        byte[] bytes = new byte[in.remaining()];
        in.get(bytes);
        return bytes;
    }
}
