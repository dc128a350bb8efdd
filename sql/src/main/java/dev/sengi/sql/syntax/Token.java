package dev.sengi.sql.syntax;

/**
 * One word, literal or symbol.
 *
 * @param text a word folded to lower case, a literal's value, or what is wrong with a fault
 * @param start where it begins in the source
 * @param end where it ends, exclusive
 */
public record Token(Kind kind, String text, int start, int end) {
    static final String OPEN_STRING = "unterminated quoted string";

    /** What a token is. The last three are faults, which only the parser turns into errors. */
    public enum Kind {
        WORD,
        QUOTED_NAME,
        STRING,
        NUMBER,
        SYMBOL,
        PARAMETER,
        /** Such as {@code $1}. The text is the number. */
        NUMBERED_PARAMETER,
        END,
        MALFORMED,
        BAD_ESCAPE,
        BAD_CHARACTER
    }

    /** Whether this is the given keyword or symbol. */
    public boolean is(String keywordOrSymbol) {
        return (kind == Kind.WORD || kind == Kind.SYMBOL) && text.equals(keywordOrSymbol);
    }

    /** Whether this is a string in single quotes within which the source ends. */
    public boolean isOpenString() {
        return kind == Kind.MALFORMED && text.equals(OPEN_STRING);
    }
}
