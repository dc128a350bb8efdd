package dev.sengi.type;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType.Kind;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.UUID;
import java.util.regex.Pattern;

/** Reads and writes {@code bytea} and {@code uuid} as PostgreSQL does. */
final class BinaryText {
    private static final String UUID_DIGITS = "(?:\\p{XDigit}{4}-?){7}\\p{XDigit}{4}";
    private static final Pattern UUID_FORM = Pattern.compile(UUID_DIGITS + "|\\{" + UUID_DIGITS + "}");

    private BinaryText() {}

    static String format(byte[] bytes) {
        return "\\x" + HexFormat.of().formatHex(bytes);
    }

    static byte[] parseBytea(String text) {
        return text.startsWith("\\x") ? parseHex(text) : parseEscaped(text);
    }

    static UUID parseUuid(String text) {
        if (!UUID_FORM.matcher(text).matches()) throw TypeErrors.invalidText(Kind.UUID, text);
        String digits = text.replace("-", "");
        int start = digits.startsWith("{") ? 1 : 0;
        return new UUID(
                HexFormat.fromHexDigitsToLong(digits, start, start + 16),
                HexFormat.fromHexDigitsToLong(digits, start + 16, start + 32));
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
                    throw TypeErrors.invalidText(Kind.BYTEA, text);
                }
            }
            bytes[length++] = (byte) next;
        }
        return Arrays.copyOf(bytes, length);
    }

    private static boolean isDigit(byte[] bytes, int at, char highest) {
        return at < bytes.length && bytes[at] >= '0' && bytes[at] <= highest;
    }
}
