package dev.sengi.type;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Text as a sequence of code points. */
public final class Texts {
    private static final int MAX_CHARACTER_BYTES = 4;
    /** The most characters or bytes that a function may produce. */
    public static final int MAX_LENGTH = 1_000_000_000;

    private static final long LIMIT = Math.min(MAX_LENGTH, Runtime.getRuntime().maxMemory() / 4);

    private Texts() {}

    /** Orders by code point, where {@link String#compareTo} would put surrogates before U+E000. */
    public static int compare(String a, String b) {
        int shared = Math.min(a.length(), b.length());
        for (int i = 0; i < shared; i++) {
            char x = a.charAt(i);
            char y = b.charAt(i);
            if (x == y) continue;
            if (Character.isSurrogate(x) == Character.isSurrogate(y)) return x - y;
            return Character.isSurrogate(x) ? 1 : -1;
        }
        return a.length() - b.length();
    }

    /** Refuses what UTF-8 text in PostgreSQL cannot hold. */
    public static String checked(String text) {
        return checked(text, 0);
    }

    /** Checks a part of a longer text, which starts at that index of it. */
    public static String checked(String text, long start) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c != 0 && !Character.isSurrogate(c)) continue;
            if (Character.isBmpCodePoint(
                    Character.isLowSurrogate(c) ? text.codePointBefore(i + 1) : text.codePointAt(i))) {
                throw new SengiException(
                        SqlState.CHARACTER_NOT_IN_REPERTOIRE,
                        "text cannot hold %s (U+%04X at index %d); store such data as bytea"
                                .formatted(c == 0 ? "a NUL character" : "an unpaired surrogate", (int) c, start + i));
            }
        }
        return text;
    }

    /** Applies a {@code varchar}'s limit: excess spaces are dropped, and any other excess is refused. */
    public static String fit(String text, DataType type, @Nullable String column) {
        if (type.precision() == 0 || text.length() <= type.precision()) return text;
        int end = advance(text, 0, type.precision());
        for (int i = end; i < text.length(); i++) {
            if (text.charAt(i) != ' ') {
                throw new SengiException(
                        SqlState.STRING_DATA_RIGHT_TRUNCATION,
                        "value too long for type " + type + (column == null ? "" : " in column \"" + column + '"'));
            }
        }
        return text.substring(0, end);
    }

    /** As much of a long text as {@link #fit} needs to cut or refuse it, for a type that has a limit. */
    public static String enoughToFit(StreamedValue text, DataType type) {
        try (InputStream in = text.open()) {
            String start = new String(in.readNBytes(MAX_CHARACTER_BYTES * type.precision()), StandardCharsets.UTF_8);
            byte[] rest = new byte[8192];
            for (int count = in.read(rest); count >= 0; count = in.read(rest)) {
                for (int i = 0; i < count; i++) {
                    if (rest[i] != ' ') return start + '?';
                }
            }
            return start;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static int length(String text) {
        return text.codePointCount(0, text.length());
    }

    /** The first characters; for a negative count, all but the last. */
    public static String left(String text, int count) {
        return text.substring(0, advance(text, 0, count < 0 ? length(text) + count : count));
    }

    /** The characters from offset {@code from} up to {@code to}, as far as the text has them. */
    public static String slice(String text, long from, long to) {
        int start = advance(text, 0, from);
        return text.substring(start, advance(text, start, to - Math.max(from, 0)));
    }

    public static String trim(String text, String characters, boolean leading, boolean trailing) {
        int start = 0;
        int end = text.length();
        while (leading && start < end && characters.indexOf(text.codePointAt(start)) >= 0) {
            start += Character.charCount(text.codePointAt(start));
        }
        while (trailing && start < end && characters.indexOf(text.codePointBefore(end)) >= 0) {
            end -= Character.charCount(text.codePointBefore(end));
        }
        return text.substring(start, end);
    }

    /** Drops the white space that may surround a number or a time. */
    public static String stripBlanks(String text) {
        return trim(text, " \t\n\r\f\u000b", true, true);
    }

    public static String repeat(String text, int times) {
        return times <= 0 ? "" : build((long) text.length() * times, () -> text.repeat(times));
    }

    public static String replace(String text, String from, String to) {
        if (from.isEmpty()) return text;
        long length = text.length();
        for (int at = text.indexOf(from); at >= 0; at = text.indexOf(from, at + from.length())) {
            length += to.length() - from.length();
        }
        return build(length, () -> text.replace(from, to));
    }

    /** Makes a value of a known length, which a short expression can make far larger than the heap. */
    public static <T> T build(long length, Supplier<T> maker) {
        checkLength(length);
        return maker.get();
    }

    /** Adds to a text that is being built, within the same limit. */
    public static void append(StringBuilder out, String more) {
        checkLength((long) out.length() + more.length());
        out.append(more);
    }

    public static void checkLength(long length) {
        if (length > LIMIT)
            throw new SengiException(
                    SqlState.PROGRAM_LIMIT_EXCEEDED,
                    "requested length %d is too large: the limit is %d, a billion or a quarter of the heap"
                            .formatted(length, LIMIT));
    }

    private static int advance(String text, int start, long characters) {
        if (characters >= text.length() - start) return text.length();
        int at = start;
        for (long i = 0; i < characters && at < text.length(); i++) at += Character.charCount(text.codePointAt(at));
        return at;
    }
}
