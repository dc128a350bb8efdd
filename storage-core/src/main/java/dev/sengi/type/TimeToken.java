package dev.sengi.type;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One field of the text of a date, time or interval, in lower case. Its shape says what it may be. */
record TimeToken(Shape shape, String text) {
    private static final int MAX_TOKENS = 25;
    private static final int MAX_CHARS = 256;

    enum Shape {
        /** Digits with at most one point. */
        NUMBER,
        /** Begins with digits and a colon. */
        CLOCK,
        /** Parts that are joined by dashes, slashes or points: a date, or the name of a zone. */
        JOINED,
        /** A sign and digits: a zone's offset, or an amount in an interval. */
        SIGNED,
        /** Letters, perhaps after a sign. */
        WORD
    }

    /**
     * The fields, or null if the text cannot be a time. Blanks and other punctuation only separate them.
     *
     * @param standsAlone whether a word ends before a digit, and so does not begin a name such as {@code pst8pdt}
     */
    static @Nullable List<TimeToken> split(String written, Predicate<String> standsAlone) {
        String text = Texts.stripBlanks(written);
        if (text.length() > MAX_CHARS || !text.chars().allMatch(c -> (c >= ' ' && c < 127) || (c >= '\t' && c <= '\r')))
            return null;
        text = text.toLowerCase(Locale.ROOT);
        List<TimeToken> tokens = new ArrayList<>();
        int at = 0;
        while (at < text.length()) {
            char first = text.charAt(at);
            if (first == '+' || first == '-') {
                int start = skip(text, at + 1, c -> c <= ' ');
                boolean number = isDigit(charAt(text, start));
                at = number
                        ? skip(text, start, c -> isDigit(c) || c == ':' || c == '.' || c == '-')
                        : skip(text, start, TimeToken::isLetter);
                if (at == start) return null;
                tokens.add(new TimeToken(number ? Shape.SIGNED : Shape.WORD, first + text.substring(start, at)));
            } else if (isLetter(first) || isDigit(first) || first == '.') {
                TimeToken token = isLetter(first) ? word(text, at, standsAlone) : number(text, at);
                tokens.add(token);
                at += token.text.length();
            } else {
                at++;
            }
        }
        return tokens.size() > MAX_TOKENS ? null : tokens;
    }

    private static TimeToken word(String text, int start, Predicate<String> standsAlone) {
        int end = skip(text, start, TimeToken::isLetter);
        String word = text.substring(start, end);
        char next = charAt(text, end);
        boolean goesOn = isJoiner(next) || ((next == '+' || isDigit(next)) && !standsAlone.test(word));
        if (!goesOn) return new TimeToken(Shape.WORD, word);
        return new TimeToken(
                Shape.JOINED,
                text.substring(start, skip(text, end, c -> isLetter(c) || isDigit(c) || "+-/_.:".indexOf(c) >= 0)));
    }

    private static TimeToken number(String text, int start) {
        int end = skip(text, start + 1, TimeToken::isDigit);
        char next = text.charAt(start) == '.' ? ' ' : charAt(text, end);
        Shape shape = Shape.NUMBER;
        if (next == ':') {
            shape = Shape.CLOCK;
            end = skip(text, end, c -> isDigit(c) || c == ':' || c == '.');
        } else if (isJoiner(next) && isDigit(charAt(text, end + 1))) {
            end = skip(text, end + 1, TimeToken::isDigit);
            if (next != '.' || charAt(text, end) == next) shape = Shape.JOINED;
            if (charAt(text, end) == next) end = skip(text, end, c -> isDigit(c) || c == next);
        } else if (isJoiner(next)) {
            shape = Shape.JOINED;
            end = skip(text, end, c -> isDigit(c) || isLetter(c) || c == next);
        }
        return new TimeToken(shape, text.substring(start, end));
    }

    /** The index of the first character from there on that does not pass. */
    static int skip(String text, int from, IntPredicate passes) {
        int at = from;
        while (at < text.length() && passes.test(text.charAt(at))) at++;
        return at;
    }

    static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }

    static boolean isLetter(int c) {
        return c >= 'a' && c <= 'z';
    }

    private static boolean isJoiner(char c) {
        return c == '-' || c == '/' || c == '.';
    }

    private static char charAt(String text, int index) {
        return index < text.length() ? text.charAt(index) : ' ';
    }
}
