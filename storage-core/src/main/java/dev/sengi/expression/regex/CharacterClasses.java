package dev.sengi.expression.regex;

import java.util.HexFormat;
import java.util.function.IntPredicate;

/** The named classes of characters, as the C library has them in the locale C.UTF-8. */
public final class CharacterClasses {
    private CharacterClasses() {}

    static IntPredicate named(String name, boolean ignoreCase) {
        return switch (name) {
            case "alpha" -> CharacterClasses::isLetter;
            case "alnum" -> CharacterClasses::isLetterOrDigit;
            case "word" -> CharacterClasses::isWord;
            case "digit" -> CharacterClasses::isDigit;
            case "xdigit" -> HexFormat::isHexDigit;
            case "upper" ->
                ignoreCase
                        ? CharacterClasses::isLetter
                        : point -> Character.isUpperCase(point) || Character.isTitleCase(point);
            case "lower" -> ignoreCase ? CharacterClasses::isLetter : Character::isLowerCase;
            case "space" -> CharacterClasses::isSpace;
            case "blank" -> point -> point == ' ' || point == '\t';
            case "cntrl" -> Character::isISOControl;
            case "ascii" -> point -> point < 0x80;
            case "print" -> CharacterClasses::isPrintable;
            case "graph" -> point -> isPrintable(point) && !isSpace(point);
            case "punct" -> point -> isPrintable(point) && !isSpace(point) && !isLetterOrDigit(point);
            default -> throw Regex.invalid("invalid character class");
        };
    }

    public static boolean isLetterOrDigit(int point) {
        return Character.isAlphabetic(point) || Character.isDigit(point);
    }

    static boolean isWord(int point) {
        return point == '_' || isLetterOrDigit(point);
    }

    static boolean isDigit(int point) {
        return point >= '0' && point <= '9';
    }

    static boolean isSpace(int point) {
        return Character.isWhitespace(point) && (point < 0x1C || point > 0x1F);
    }

    private static boolean isLetter(int point) {
        return isLetterOrDigit(point) && !isDigit(point);
    }

    private static boolean isPrintable(int point) {
        return Character.isDefined(point) && !Character.isISOControl(point) && point != 0x2028 && point != 0x2029;
    }

    static boolean wordBefore(String text, int at) {
        return at > 0 && isWord(text.codePointBefore(at));
    }

    static boolean wordAfter(String text, int at) {
        return at < text.length() && isWord(text.codePointAt(at));
    }
}
