package dev.sengi.expression.regex;

import dev.sengi.type.TypeErrors;

/** The flags of a pattern, as letters after it or in {@code (?x)} at its start. */
final class RegexOptions {
    boolean ignoreCase;
    boolean expanded;
    boolean literal;

    /** Whether {@code .} and {@code [^x]} stop at the end of a line. */
    boolean withinLine;

    /** Whether {@code ^} and {@code $} match at each line. */
    boolean lineAnchors;

    /** Returns false if there is no such flag. */
    boolean set(char flag) {
        switch (flag) {
            case 'c', 'i' -> ignoreCase = flag == 'i';
            case 't', 'x' -> expanded = flag == 'x';
            case 'q' -> literal = true;
            case 'm', 'n', 'p', 's', 'w' -> {
                withinLine = flag != 's' && flag != 'w';
                lineAnchors = flag != 's' && flag != 'p';
            }
            case 'b', 'e' -> throw TypeErrors.unsupported("the regular expression flag " + flag + " is not supported");
            default -> {
                return false;
            }
        }
        return true;
    }
}
