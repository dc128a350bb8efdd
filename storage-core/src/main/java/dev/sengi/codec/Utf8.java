package dev.sengi.codec;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;

/** Measures and writes UTF-8 without allocating. Unlike the JDK's encoder it never turns half a pair into "?". */
public final class Utf8 {
    private Utf8() {}

    public static int length(String text) {
        int chars = text.length();
        for (int i = 0; i < chars; i++) {
            if (text.charAt(i) >= 0x80) return Math.toIntExact(i + lengthFrom(text, i));
        }
        return chars;
    }

    private static long lengthFrom(String text, int start) {
        long bytes = 0;
        int i = start;
        while (i < text.length()) {
            int c = text.codePointAt(i);
            if (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE) {
                throw new SengiException(
                        SqlState.CHARACTER_NOT_IN_REPERTOIRE,
                        "Text holds half of a surrogate pair (U+%04X at index %d), which is not a character."
                                .formatted(c, i));
            }
            bytes += c < 0x80 ? 1 : c < 0x800 ? 2 : c < 0x10000 ? 3 : 4;
            i += Character.charCount(c);
        }
        return bytes;
    }

    /** Writes the {@code length} bytes that {@link #length} counted. */
    @SuppressWarnings("deprecation") // For ASCII, this getBytes is an exact copy with no array in between.
    public static void write(String text, int length, byte[] into, int offset) {
        if (length == text.length()) {
            text.getBytes(0, length, into, offset);
            return;
        }
        int at = offset;
        int i = 0;
        while (i < text.length()) {
            int c = text.codePointAt(i);
            i += Character.charCount(c);
            if (c < 0x80) {
                into[at++] = (byte) c;
                continue;
            }
            int following = c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
            into[at++] = (byte) ((0xFF80 >> following) | (c >> (6 * following)));
            for (int shift = 6 * (following - 1); shift >= 0; shift -= 6) {
                into[at++] = (byte) (0x80 | ((c >> shift) & 0x3F));
            }
        }
    }

    public static byte[] bytes(String text) {
        byte[] bytes = new byte[length(text)];
        write(text, bytes.length, bytes, 0);
        return bytes;
    }
}
