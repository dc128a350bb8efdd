package dev.sengi.sql.routine;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.sql.syntax.Fragments;
import dev.sengi.sql.syntax.Token;
import dev.sengi.sql.syntax.ViewSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The parsers' place in a body of PL/pgSQL. */
final class PlTokens {
    private final String source;
    private final List<Token> tokens;
    private int at;
    private int line = 1;
    private int linesCountedTo;

    PlTokens(String source) {
        this.source = source;
        tokens = new ArrayList<>(ViewSource.tokensOf(source));
        tokens.add(new Token(Token.Kind.END, "", source.length(), source.length()));
    }

    Token peek(int distance) {
        return tokens.get(Math.min(at + distance, tokens.size() - 1));
    }

    Token take() {
        if (atEnd()) throw expected("more");
        return tokens.get(at++);
    }

    boolean atEnd() {
        return peek(0).kind() == Token.Kind.END;
    }

    boolean at(String... words) {
        for (int i = 0; i < words.length; i++) {
            if (!peek(i).is(words[i])) return false;
        }
        return true;
    }

    boolean atAny(Set<String> words) {
        return words.contains(peek(0).text()) && at(peek(0).text());
    }

    boolean accept(String... words) {
        if (!at(words)) return false;
        at += words.length;
        return true;
    }

    void expect(String... words) {
        for (String word : words) {
            if (!accept(word)) throw expected('"' + word + '"');
        }
    }

    boolean acceptAssignment() {
        return accept(":", "=") || accept("=");
    }

    /** Null unless the token so far ahead is a name. A parameter's number is one too. */
    @Nullable
    String nameAt(int distance) {
        Token token = peek(distance);
        return switch (token.kind()) {
            case WORD, QUOTED_NAME -> token.text();
            case NUMBERED_PARAMETER -> "$" + token.text();
            default -> null;
        };
    }

    String name() {
        String name = nameAt(0);
        if (name == null) throw expected("a name");
        at++;
        return name;
    }

    /** The names that come next with dots between, without taking them. */
    List<String> dottedNames() {
        List<String> parts = new ArrayList<>();
        for (String name = nameAt(0);
                name != null;
                name = peek(2 * parts.size() - 1).is(".") ? nameAt(2 * parts.size()) : null) parts.add(name);
        return parts;
    }

    void skipNames(List<String> dotted) {
        at += 2 * dotted.size() - 1;
    }

    String string() {
        if (peek(0).kind() != Token.Kind.STRING) throw expected("a string");
        return take().text();
    }

    /** Takes the tokens before the first of these words that stands outside brackets. There must be some. */
    List<Token> until(String... stops) {
        Set<String> ends = Set.of(stops);
        int start = at;
        for (int depth = 0; depth > 0 || !atAny(ends); at++) {
            if (atEnd() || at(";")) throw expected(depth > 0 ? "a closing parenthesis" : '"' + stops[0] + '"');
            if (at("(") || at("[")) depth++;
            else if ((at(")") || at("]")) && --depth < 0) throw error("mismatched parentheses");
        }
        if (at == start) throw expected("an expression");
        return tokens.subList(start, at);
    }

    String textUntil(String... stops) {
        return textOf(until(stops));
    }

    String textOf(List<Token> some) {
        return Fragments.textOf(source, some);
    }

    /** That of the next token, from 1. */
    int line() {
        for (int end = peek(0).start(); linesCountedTo < end; linesCountedTo++) {
            if (source.charAt(linesCountedTo) == '\n') line++;
        }
        return line;
    }

    SengiException expected(String what) {
        Token found = peek(0);
        if (found.kind() == Token.Kind.MALFORMED) return error(found.text());
        String place = atEnd()
                ? "at end of input"
                : "at or near \"" + Places.shortened(source.substring(found.start(), found.end())) + "\"";
        return error("syntax error " + place + ": expected " + what);
    }

    SengiException error(String message) {
        return new SengiException(SqlState.SYNTAX_ERROR, message);
    }

    SengiException unsupported(String feature) {
        return new SengiException(SqlState.FEATURE_NOT_SUPPORTED, feature + " is not supported");
    }
}
