package dev.sengi.expression;

import static dev.sengi.type.SqlTypes.BIGINT;
import static dev.sengi.type.SqlTypes.BYTEA;
import static dev.sengi.type.SqlTypes.INTEGER;
import static dev.sengi.type.SqlTypes.TEXT;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.type.Texts;
import dev.sengi.type.TypeErrors;
import dev.sengi.type.Values;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The functions on bytes, and between bytes and text. */
final class ByteaFunctions {
    private static final int BASE64_LINE = 76;
    private static final int BASE64_LINE_BYTES = 57;

    private ByteaFunctions() {}

    static void declare(Functions functions) {
        functions
                .immutable("int4send", INTEGER)
                .returns(
                        BYTEA,
                        (Integer n) ->
                                ByteBuffer.allocate(Integer.BYTES).putInt(n).array());
        functions
                .immutable("int8send", BIGINT)
                .returns(
                        BYTEA,
                        (Long n) -> ByteBuffer.allocate(Long.BYTES).putLong(n).array());
        functions.immutable("octet_length", BYTEA).returns(INTEGER, (byte[] bytes) -> bytes.length);
        functions.immutable("bit_length", BYTEA).returns(INTEGER, (byte[] bytes) -> INTEGER.narrow(8L * bytes.length));
        functions
                .immutable("bit_count", BYTEA)
                .returns(
                        BIGINT,
                        (byte[] bytes) -> IntStream.range(0, bytes.length)
                                .mapToLong(i -> Integer.bitCount(bytes[i] & 0xFF))
                                .sum());
        functions
                .immutable("position", BYTEA, BYTEA)
                .returns(
                        INTEGER,
                        (byte[] bytes, byte[] part) -> characters(bytes).indexOf(characters(part)) + 1);
        functions.immutable("overlay", BYTEA, BYTEA, INTEGER).computes(BYTEA, (a, context) -> overlay(a));
        functions.immutable("overlay", BYTEA, BYTEA, INTEGER, INTEGER).computes(BYTEA, (a, context) -> overlay(a));
        for (String name : List.of("btrim", "ltrim", "rtrim")) {
            functions
                    .immutable(name, BYTEA, BYTEA)
                    .returns(
                            BYTEA,
                            (byte[] bytes, byte[] dropped) -> Texts.trim(
                                            characters(bytes),
                                            characters(dropped),
                                            !name.equals("rtrim"),
                                            !name.equals("ltrim"))
                                    .getBytes(ISO_8859_1));
        }
        functions
                .immutable("get_byte", BYTEA, INTEGER)
                .returns(INTEGER, (byte[] bytes, Integer at) -> bytes[(int) within(at, bytes.length)] & 0xFF);
        functions
                .immutable("get_bit", BYTEA, BIGINT)
                .returns(
                        INTEGER,
                        (byte[] bytes, Long at) ->
                                (bytes[(int) (within(at, 8L * bytes.length) / 8)] >> (int) (at % 8)) & 1);
        functions.immutable("set_byte", BYTEA, INTEGER, INTEGER).computes(BYTEA, (a, context) -> {
            byte[] bytes = ((byte[]) a[0]).clone();
            bytes[(int) within((Integer) a[1], bytes.length)] = ((Integer) a[2]).byteValue();
            return bytes;
        });
        functions
                .immutable("set_bit", BYTEA, BIGINT, INTEGER)
                .computes(BYTEA, (a, context) -> withBit((byte[]) a[0], (Long) a[1], (Integer) a[2]));
        functions.immutable("encode", BYTEA, TEXT).returns(TEXT, ByteaFunctions::encode);
        functions.immutable("decode", TEXT, TEXT).returns(BYTEA, ByteaFunctions::decode);
        functions.stable("convert_to", TEXT, TEXT).returns(BYTEA, ByteaFunctions::toBytes);
        functions.stable("convert_from", BYTEA, TEXT).returns(TEXT, ByteaFunctions::toText);
        functions
                .stable("convert", BYTEA, TEXT, TEXT)
                .computes(BYTEA, (a, context) -> toBytes(toText((byte[]) a[0], (String) a[1]), (String) a[2]));
    }

    /** One character for each byte, so that what serves text serves bytes. */
    private static String characters(byte[] bytes) {
        return new String(bytes, ISO_8859_1);
    }

    private static byte[] overlay(Object[] arguments) {
        Object[] texts = arguments.clone();
        for (int i = 0; i < 2; i++) texts[i] = characters((byte[]) arguments[i]);
        return TextPartFunctions.overlay(texts).getBytes(ISO_8859_1);
    }

    private static long within(long index, long count) {
        if (index >= 0 && index < count) return index;
        throw new SengiException(
                SqlState.ARRAY_SUBSCRIPT_ERROR, "index " + index + " out of valid range, 0.." + (count - 1));
    }

    private static byte[] withBit(byte[] original, long at, int bit) {
        int index = (int) (within(at, 8L * original.length) / 8);
        if (bit != 0 && bit != 1) throw invalid("new bit must be 0 or 1");
        int shift = (int) (at % 8);
        byte[] bytes = original.clone();
        bytes[index] = (byte) ((bytes[index] & ~(1 << shift)) | (bit << shift));
        return bytes;
    }

    private static String encode(byte[] bytes, String format) {
        Texts.checkLength(2L * bytes.length);
        return switch (format.toLowerCase(Locale.ROOT)) {
            case "hex" -> HexFormat.of().formatHex(bytes);
            case "base64" -> {
                String lines =
                        Base64.getMimeEncoder(BASE64_LINE, new byte[] {'\n'}).encodeToString(bytes);
                yield bytes.length > 0 && bytes.length % BASE64_LINE_BYTES == 0 ? lines + '\n' : lines;
            }
            case "escape" -> {
                StringBuilder out = new StringBuilder();
                for (byte each : bytes) {
                    if (each <= 0) Texts.append(out, each == 0 ? "\\000" : "\\" + Integer.toOctalString(each & 0xFF));
                    else out.append(each == '\\' ? "\\" : "").append((char) each);
                }
                yield out.toString();
            }
            default -> throw invalid("unrecognized encoding: " + TypeErrors.quoted(format));
        };
    }

    private static byte[] decode(String text, String format) {
        return switch (format.toLowerCase(Locale.ROOT)) {
            case "hex" -> (byte[]) Values.parse(DataType.BYTEA, "\\x" + text);
            case "base64" -> fromBase64(text.replaceAll("[ \t\r\n]", ""));
            case "escape" -> {
                if (text.startsWith("\\x")) throw TypeErrors.invalidText(BYTEA, text);
                yield (byte[]) Values.parse(DataType.BYTEA, text);
            }
            default -> throw invalid("unrecognized encoding: " + TypeErrors.quoted(format));
        };
    }

    private static byte[] fromBase64(String digits) {
        if (digits.length() % 4 != 0)
            throw invalid("invalid base64 end sequence: the input lacks padding or is cut short");
        try {
            return Base64.getDecoder().decode(digits);
        } catch (IllegalArgumentException e) {
            throw new SengiException(SqlState.INVALID_PARAMETER_VALUE, "invalid symbol in a base64 sequence", e);
        }
    }

    private static Charset charset(String name) {
        return switch (name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "")) {
            case "utf8", "unicode", "sqlascii" -> StandardCharsets.UTF_8;
            case "latin1", "iso88591" -> ISO_8859_1;
            case "win1252", "windows1252" -> Charset.forName("windows-1252");
            default ->
                throw TypeErrors.unsupported("the encoding " + TypeErrors.quoted(name)
                        + " is not supported; there are UTF8, LATIN1 and WIN1252");
        };
    }

    private static byte[] toBytes(String text, String encoding) {
        try {
            ByteBuffer encoded = charset(encoding).newEncoder().encode(CharBuffer.wrap(text));
            byte[] bytes = new byte[encoded.remaining()];
            encoded.get(bytes);
            return bytes;
        } catch (CharacterCodingException e) {
            throw new SengiException(
                    SqlState.UNTRANSLATABLE_CHARACTER, "a character has no equivalent in encoding " + encoding, e);
        }
    }

    private static String toText(byte[] bytes, String encoding) {
        try {
            return Texts.checked(charset(encoding)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString());
        } catch (CharacterCodingException e) {
            throw new SengiException(
                    SqlState.CHARACTER_NOT_IN_REPERTOIRE, "invalid byte sequence for encoding " + encoding, e);
        }
    }

    private static SengiException invalid(String message) {
        return new SengiException(SqlState.INVALID_PARAMETER_VALUE, message);
    }
}
