package dev.sengi.sql.syntax;

import dev.sengi.sql.syntax.Token.Kind;

/** Cuts text into tokens by PostgreSQL's rules. Never fails: a fault is a token too, so that scripts can be split. */
public final class Lexer {
    private static final String OPERATOR_CHARS = "+-*/<>=~!@#%^&|`";
    private static final String SELF_CHARS = "(),;.[]:";

    private final String source;
    private int at;

    /** Starts at the beginning of the text, past any byte-order mark. */
    public Lexer(String source) {
        this.source = source;
        at = source.startsWith("\uFEFF") ? 1 : 0;
    }

    void skipTo(int position) {
        at = position;
    }

    /** The next token; at the end, {@link Kind#END} for ever. */
    public Token next() {
        while (true) {
            skipSpaceAndLineComments();
            int start = at;
            if (!source.startsWith("/*", at)) break;
            if (!skipBlockComment()) return token(Kind.MALFORMED, "unterminated /* comment", start);
        }
        int start = at;
        if (at == source.length()) return token(Kind.END, "", start);
        char c = source.charAt(at);
        if (c == '\'') return string(start, false);
        if ((c == 'e' || c == 'E') && charAt(at + 1) == '\'') {
            at++;
            return string(start, true);
        }
        if (c == '"') return quotedName(start);
        if (c == '$') return dollarQuoted(start);
        if (isDigit(c) || (c == '.' && isDigit(charAt(at + 1)))) return number(start);
        if (startsWord(c)) return word(start);
        if (OPERATOR_CHARS.indexOf(c) >= 0) return operator(start);
        at += source.startsWith("::", at) || source.startsWith("..", at) ? 2 : 1;
        if (c == '?') return token(Kind.PARAMETER, "?", start);
        if (SELF_CHARS.indexOf(c) < 0) return token(Kind.MALFORMED, "unexpected character", start);
        return token(Kind.SYMBOL, source.substring(start, at), start);
    }

    private void skipSpaceAndLineComments() {
        while (true) {
            if (source.startsWith("--", at)) {
                while (at < source.length() && !isNewline(source.charAt(at))) at++;
            }
            char c = charAt(at);
            if (c != ' ' && c != '\t' && c != '\f' && !isNewline(c)) return;
            at++;
        }
    }

    private boolean skipBlockComment() {
        int depth = 0;
        while (at < source.length()) {
            if (source.startsWith("/*", at)) {
                depth++;
                at += 2;
            } else if (source.startsWith("*/", at)) {
                at += 2;
                if (--depth == 0) return true;
            } else {
                at++;
            }
        }
        return false;
    }

    private Token word(int start) {
        while (startsWord(charAt(at)) || isDigit(charAt(at)) || charAt(at) == '$') at++;
        return token(Kind.WORD, Words.truncate(Words.fold(source.substring(start, at))), start);
    }

    private Token quotedName(int start) {
        if (!skipQuoted('"', false)) return token(Kind.MALFORMED, "unterminated quoted name", start);
        String name = source.substring(start + 1, at - 1).replace("\"\"", "\"");
        if (name.isEmpty()) return token(Kind.MALFORMED, "a quoted name cannot be empty", start);
        return text(Kind.QUOTED_NAME, Words.truncate(name), start);
    }

    private Token string(int start, boolean escapes) {
        StringBuilder body = new StringBuilder();
        do {
            int open = at;
            if (!skipQuoted('\'', escapes)) return token(Kind.MALFORMED, Token.OPEN_STRING, start);
            body.append(source, open + 1, at - 1);
        } while (continuesOnNextLine());
        if (!escapes) return text(Kind.STRING, body.toString().replace("''", "'"), start);
        try {
            return text(Kind.STRING, Escapes.decode(body.toString()), start);
        } catch (Escapes.Fault fault) {
            return token(fault.kind(), String.valueOf(fault.getMessage()), start);
        }
    }

    /** Two strings with a line break between them are one. */
    private boolean continuesOnNextLine() {
        int end = at;
        skipSpaceAndLineComments();
        if (charAt(at) == '\'' && source.substring(end, at).chars().anyMatch(Lexer::isNewline)) return true;
        at = end;
        return false;
    }

    private boolean skipQuoted(char quote, boolean escapes) {
        at++;
        while (at < source.length()) {
            char c = source.charAt(at++);
            if (c == quote && charAt(at) != quote) return true;
            if (c == quote || (escapes && c == '\\')) at++;
        }
        at = source.length();
        return false;
    }

    private Token dollarQuoted(int start) {
        at++;
        if (isDigit(charAt(at))) {
            skipDigits();
            if (startsWord(charAt(at))) return token(Kind.MALFORMED, "trailing junk after a parameter", start);
            return token(Kind.NUMBERED_PARAMETER, source.substring(start + 1, at), start);
        }
        while (startsWord(charAt(at)) || isDigit(charAt(at))) at++;
        if (charAt(at) != '$') return token(Kind.MALFORMED, "unexpected character", start);
        String tag = source.substring(start, ++at);
        int close = source.indexOf(tag, at);
        at = close < 0 ? source.length() : close + tag.length();
        if (close < 0) return token(Kind.MALFORMED, "unterminated dollar-quoted string", start);
        return text(Kind.STRING, source.substring(start + tag.length(), close), start);
    }

    private Token number(int start) {
        skipDigits();
        if (charAt(at) == '.' && charAt(at + 1) != '.') {
            at++;
            skipDigits();
        }
        if (charAt(at) == 'e' || charAt(at) == 'E') {
            int digits = charAt(at + 1) == '+' || charAt(at + 1) == '-' ? at + 2 : at + 1;
            if (isDigit(charAt(digits))) {
                at = digits;
                skipDigits();
            }
        }
        if (startsWord(charAt(at))) return token(Kind.MALFORMED, "trailing junk after a number", start);
        return token(Kind.NUMBER, source.substring(start, at), start);
    }

    private void skipDigits() {
        while (isDigit(charAt(at))) at++;
    }

    private Token operator(int start) {
        boolean standard = true;
        int beforeSigns = start + 1;
        do {
            char c = source.charAt(at++);
            standard &= "+-*/<>=".indexOf(c) >= 0;
            if (c != '+' && c != '-') beforeSigns = at;
        } while (at - start < Limits.NAME_BYTES
                && OPERATOR_CHARS.indexOf(charAt(at)) >= 0
                && !source.startsWith("--", at)
                && !source.startsWith("/*", at));
        // So that a<-1 is a comparison with a negative number.
        if (standard) at = beforeSigns;
        String operator = source.substring(start, at);
        return token(Kind.SYMBOL, operator.equals("!=") ? "<>" : operator, start);
    }

    private Token text(Kind kind, String text, int start) {
        if (text.indexOf('\0') >= 0) return token(Kind.BAD_CHARACTER, "text cannot hold a zero character", start);
        return token(kind, text, start);
    }

    private Token token(Kind kind, String text, int start) {
        return new Token(kind, text, start, at);
    }

    private char charAt(int index) {
        return index < source.length() ? source.charAt(index) : '\0';
    }

    private static boolean startsWord(char c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c >= 0x80;
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    private static boolean isNewline(int c) {
        return c == '\n' || c == '\r';
    }
}
