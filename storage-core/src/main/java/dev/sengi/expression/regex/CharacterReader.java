package dev.sengi.expression.regex;

import dev.sengi.error.SengiException;
import dev.sengi.type.LetterCase;
import dev.sengi.type.Texts;
import dev.sengi.type.TypeErrors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The place in a pattern's text, and the reading of what stands for one character: brackets and escapes. */
final class CharacterReader {
    static final int END = -1;

    final String source;
    int at;
    private final RegexOptions options;

    CharacterReader(String source, RegexOptions options) {
        this.source = source;
        this.options = options;
    }

    int peek() {
        return at < source.length() ? source.codePointAt(at) : END;
    }

    int take() {
        int point = peek();
        if (point != END) at += Character.charCount(point);
        return point;
    }

    boolean accept(String text) {
        if (!source.startsWith(text, at)) return false;
        at += text.length();
        return true;
    }

    IntPredicate only(int wanted) {
        if (!options.ignoreCase) return point -> point == wanted;
        int lower = LetterCase.LOWER.apply(wanted);
        int upper = LetterCase.UPPER.apply(wanted);
        return point -> point == lower || point == upper;
    }

    /** What follows an opening bracket. */
    IntPredicate bracket() {
        boolean negated = accept("^");
        List<IntPredicate> members = new ArrayList<>();
        do members.add(member());
        while (!accept("]"));
        IntPredicate listed = point -> {
            for (IntPredicate member : members) {
                if (member.test(point)) return true;
            }
            return false;
        };
        boolean withinLine = options.withinLine;
        IntPredicate whole = negated ? point -> !listed.test(point) && !(withinLine && point == '\n') : listed;
        boolean[] ascii = new boolean[0x80];
        for (int point = 0; point < ascii.length; point++) ascii[point] = whole.test(point);
        return point -> point < ascii.length ? ascii[point] : whole.test(point);
    }

    private IntPredicate member() {
        IntPredicate named = namedClass();
        if (named != null) {
            if (atRange()) throw badRange();
            return named;
        }
        int low = endpoint();
        if (!atRange()) return only(low);
        take();
        if (namedClass() != null) throw badRange();
        int high = endpoint();
        if (high < low || atRange()) throw badRange();
        IntPredicate range = point -> point >= low && point <= high;
        if (!options.ignoreCase) return range;
        return point -> range.test(point)
                || range.test(LetterCase.LOWER.apply(point))
                || range.test(LetterCase.UPPER.apply(point));
    }

    private boolean atRange() {
        return peek() == '-' && !source.startsWith("-]", at);
    }

    private @Nullable IntPredicate namedClass() {
        if (accept("[:")) return CharacterClasses.named(until(":]"), options.ignoreCase);
        return accept("[=") ? only(element("=]")) : shorthand();
    }

    /** Reads {@code \d} or one of its kin, if that comes next. */
    @Nullable
    IntPredicate shorthand() {
        if (peek() != '\\') return null;
        if (accept("\\d")) return CharacterClasses::isDigit;
        if (accept("\\s")) return CharacterClasses::isSpace;
        if (accept("\\w")) return CharacterClasses::isWord;
        if (accept("\\D")) return point -> !CharacterClasses.isDigit(point);
        if (accept("\\S")) return point -> !CharacterClasses.isSpace(point);
        return accept("\\W") ? point -> !CharacterClasses.isWord(point) : null;
    }

    private int endpoint() {
        if (accept("[.")) return element(".]");
        if (peek() == END) throw Regex.invalid("brackets [] not balanced");
        return accept("\\") ? escape() : take();
    }

    private int element(String closing) {
        String name = until(closing);
        if (name.isEmpty()) throw Regex.invalid("invalid collating element");
        if (Texts.length(name) > 1)
            throw TypeErrors.unsupported("a character's name in a regular expression is not supported");
        return name.codePointAt(0);
    }

    private String until(String closing) {
        int end = source.indexOf(closing, at);
        if (end < 0) throw Regex.invalid("brackets [] not balanced");
        String text = source.substring(at, end);
        at = end + closing.length();
        return text;
    }

    /** The character that is written after a backslash. */
    int escape() {
        if (peek() == END) throw badEscape();
        if (CharacterClasses.isDigit(peek())) {
            boolean zero = peek() == '0';
            int value = number(8, zero ? 1 : 2, 3);
            if (value <= 0xFF) return value;
            at--;
            return value >> 3;
        }
        int point = take();
        int simple = "abBefnrtv".indexOf(point);
        if (simple >= 0) return "\007\b\\\033\f\n\r\t\013".charAt(simple);
        if (point == 'c' && peek() != END) return take() & 0x1F;
        if (point == 'u') return number(16, 4, 4);
        if (point == 'U') return number(16, 8, 8);
        if (point == 'x') return number(16, 1, 255);
        if (point < 0x80 && Character.isLetter(point)) throw badEscape();
        return point;
    }

    int number(int radix, int fewestDigits, int mostDigits) {
        long value = 0;
        int digits = 0;
        for (; digits < mostDigits && peek() < 0x80 && Character.digit(peek(), radix) >= 0; digits++) {
            value = value * radix + Character.digit(take(), radix);
            if (value >= Integer.MAX_VALUE) throw badEscape();
        }
        if (digits < fewestDigits) throw badEscape();
        return (int) value;
    }

    private static SengiException badEscape() {
        return Regex.invalid("invalid escape \\ sequence");
    }

    private static SengiException badRange() {
        return Regex.invalid("invalid character range");
    }
}
