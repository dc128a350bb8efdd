package dev.sengi.sql.copy;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;

/** The backslash escapes of the text format. */
final class CopyEscapes {
    private static final String LETTERS = "bfnrtv";
    private static final String CONTROLS = "\b\f\n\r\t\013";

    private CopyEscapes() {}

    static void encode(String text, char delimiter, StringBuilder out) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            int control = c < ' ' ? CONTROLS.indexOf(c) : -1;
            if (control >= 0 || c == '\\' || c == delimiter) out.append('\\');
            out.append(control >= 0 ? LETTERS.charAt(control) : c);
        }
    }

    /** Each backslash must have a character after it. Octal and hexadecimal escapes spell bytes of UTF-8. */
    static String decode(String raw) {
        StringBuilder text = new StringBuilder(raw.length());
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        int at = 0;
        while (at < raw.length()) {
            char c = raw.charAt(at++);
            if (c == '\\') {
                c = raw.charAt(at++);
                boolean hex = c == 'x';
                int start = hex ? at : at - 1;
                int end = endOfDigits(raw, start, hex ? 16 : 8, hex ? 2 : 3);
                if (end > start) {
                    bytes.write(Integer.parseInt(raw, start, end, hex ? 16 : 8));
                    at = end;
                    continue;
                }
                if (LETTERS.indexOf(c) >= 0) c = CONTROLS.charAt(LETTERS.indexOf(c));
            }
            flush(bytes, text);
            text.append(c);
        }
        flush(bytes, text);
        return text.toString();
    }

    private static int endOfDigits(String raw, int start, int radix, int most) {
        int end = start;
        while (end < Math.min(raw.length(), start + most)
                && raw.charAt(end) < 0x80
                && Character.digit(raw.charAt(end), radix) >= 0) end++;
        return end;
    }

    private static void flush(ByteArrayOutputStream bytes, StringBuilder text) {
        if (bytes.size() == 0) return;
        try {
            text.append(StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes.toByteArray())));
            bytes.reset();
        } catch (CharacterCodingException e) {
            throw new SengiException(
                    SqlState.CHARACTER_NOT_IN_REPERTOIRE,
                    "the escapes spell an invalid byte sequence for encoding \"UTF8\"",
                    e);
        }
    }
}
