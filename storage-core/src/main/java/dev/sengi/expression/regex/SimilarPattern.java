package dev.sengi.expression.regex;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.type.Texts;
import java.util.List;

/** Turns a pattern of {@code similar to} into a regular expression. */
public final class SimilarPattern {
    /** What the first and the second escaped double quote become. The part between them is the one group. */
    private static final List<String> SEPARATORS = List.of("){1,1}?(", "){1,1}(?:");

    private SimilarPattern() {}

    public static String toRegex(String pattern, String escape) {
        if (Texts.length(escape) > 1)
            throw new SengiException(SqlState.INVALID_ESCAPE_SEQUENCE, "an escape must be empty or one character");
        int escapePoint = escape.isEmpty() ? -1 : escape.codePointAt(0);
        StringBuilder out = new StringBuilder("^(?:");
        boolean escaped = false;
        int separators = 0;
        int brackets = 0;
        int firstMember = 0;
        for (int point : pattern.codePoints().toArray()) {
            if (escaped && point == '"' && brackets == 0) {
                if (separators == SEPARATORS.size())
                    throw new SengiException(
                            SqlState.INVALID_USE_OF_ESCAPE_CHARACTER,
                            "SQL regular expression may not contain more than two escape-double-quote separators");
                out.append(SEPARATORS.get(separators++));
            } else if (escaped) {
                out.append('\\').appendCodePoint(point);
            } else if (point != escapePoint && brackets > 0) {
                if (point == '^' && out.length() == firstMember && out.charAt(firstMember - 1) == '[') firstMember++;
                else if (point == '[') brackets++;
                else if (point == ']' && out.length() > firstMember) brackets--;
                out.append(point == '\\' ? "\\" : "").appendCodePoint(point);
            } else if (point != escapePoint) {
                out.append(
                        switch (point) {
                            case '%' -> ".*";
                            case '_' -> ".";
                            case '(' -> "(?:";
                            case '\\', '.', '^', '$' -> "\\" + (char) point;
                            default -> Character.toString(point);
                        });
                if (point == '[') brackets = 1;
                firstMember = out.length();
            }
            escaped = !escaped && point == escapePoint;
        }
        return out.append(")$").toString();
    }
}
