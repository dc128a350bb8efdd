package dev.sengi.tools.shell;

import dev.sengi.sql.UntypedStream;
import dev.sengi.sql.UntypedText;
import dev.sengi.sql.spill.SpooledValue;
import dev.sengi.sql.spill.ValueSpool;
import dev.sengi.sql.syntax.Lexer;
import dev.sengi.sql.syntax.Token;
import dev.sengi.tools.cli.Spool;
import dev.sengi.type.StreamedValue;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Reads a script's lines, setting aside the long strings of very long ones, which would otherwise be copied several
 * times over as they are split and parsed. Such a string reaches an insert as a parameter, and is put back anywhere
 * else. Meanwhile a zero character, which no script holds, stands between its quotes.
 */
final class LongStrings implements AutoCloseable {
    private static final int LONG_LINE_CHARS = 256 * 1024;
    private static final int PIECE_CHARS = 8 * 1024;
    private static final int LONGEST_ESCAPE_CHARS = 10;
    private static final char MARK = '\0';

    /** A statement, and the values of its parameters, which are good until it is closed. */
    record Bound(String sql, List<Object> parameters) implements AutoCloseable {
        @Override
        public void close() {
            SpooledValue.releaseAll(parameters.stream()
                    .map(value -> value instanceof UntypedStream untyped ? untyped.text() : value)
                    .toArray());
        }
    }

    private final LineSource source;
    private final ValueSpool values;
    private final Spool spool = new Spool();
    private final Queue<Spool.Value> waiting = new ArrayDeque<>();

    LongStrings(LineSource source, ValueSpool values) {
        this.values = values;
        this.source = source;
    }

    /**
     * The next line without its ending, or null at the end. If a string that was set aside went on past the ending, so
     * does the line, and it has that string's line feeds.
     *
     * @param before the unfinished statements that the line continues
     */
    @Nullable
    String nextLine(CharSequence before) throws IOException {
        if (waiting.isEmpty()) spool.clear();
        StringBuilder text = new StringBuilder();
        int c = fill(text, LONG_LINE_CHARS);
        if (c < 0 && text.isEmpty()) return null;
        if (c < 0 || c == '\n') return text.toString();
        boolean command = StatementBuffer.isCommand(text.toString());
        text.insert(0, before);
        for (int from = 0; c >= 0 && c != '\n'; ) {
            String unread = text.substring(from);
            Token last = lastToken(unread);
            String token = unread.substring(last.start());
            from += last.start();
            // A string that began on an earlier line, or continues one, stays where it is.
            if (!command
                    && last.isOpenString()
                    && token.length() > PIECE_CHARS
                    && token.lines().count() == 1
                    && token.indexOf(MARK) < 0) {
                text.setLength(from);
                c = setAside(token, text);
                if (c < 0 || c == '\n') break;
                text.append((char) c);
            }
            // Doubling keeps the scanning of one endless token linear.
            c = fill(text, Math.max(PIECE_CHARS, text.length() - from));
        }
        return text.substring(before.length());
    }

    /** Reads up to so many characters of the line, and returns the last one read. */
    private int fill(StringBuilder text, int count) throws IOException {
        int c = 0;
        for (int i = 0; i < count; i++) {
            c = source.read();
            if (c < 0 || c == '\n') break;
            text.append((char) c);
        }
        return c;
    }

    private static Token lastToken(String text) {
        Lexer lexer = new Lexer(text);
        Token last = new Token(Token.Kind.END, "", 0, 0);
        for (Token token = lexer.next(); token.kind() != Token.Kind.END; token = lexer.next()) last = token;
        return last;
    }

    /** Spools the string that begins so, appends its stand-in to the text, and returns the character after it. */
    private int setAside(String beginning, StringBuilder text) throws IOException {
        boolean escapes = beginning.charAt(0) != '\'';
        String opening = escapes ? "E'" : "'";
        text.append(opening).append(MARK);
        Continued in = new Continued(beginning, opening.length());
        StringBuilder piece = new StringBuilder();
        int sinceEscape = LONGEST_ESCAPE_CHARS;
        int c = in.read();
        for (; c != '\'' || (c = in.read()) == '\''; c = in.read(), sinceEscape++) {
            boolean escape = escapes && c == '\\';
            boolean between = escape || (sinceEscape >= LONGEST_ESCAPE_CHARS && !Character.isLowSurrogate((char) c));
            // Several escapes may spell one character, so a piece that fails gets a few more of them.
            if (between && piece.length() >= PIECE_CHARS) decode(opening, piece, piece.length() > 2 * PIECE_CHARS);
            if (escape || c == '\'') piece.append((char) c);
            if (escape) {
                sinceEscape = 0;
                c = in.read();
            }
            if (c < 0) throw source.fault("the script ends within a quoted string. It may be cut short");
            if (c == '\n') text.append('\n');
            piece.append((char) c);
        }
        decode(opening, piece, true);
        waiting.add(spool.finish());
        text.append('\'');
        return c;
    }

    private void decode(String opening, StringBuilder piece, boolean lastChance) {
        Token string = new Lexer(opening + piece + "'").next();
        if (string.kind() == Token.Kind.STRING) {
            spool.append(string.text());
            piece.setLength(0);
            if (spool.isOverfull())
                throw source.fault("the string is longer than any value. Look for a quote left open");
        } else if (lastChance) {
            throw source.fault(string.text());
        }
    }

    /** Gives a statement the strings that were set aside from it. Statements must come in the script's order. */
    Bound bind(String statement) {
        if (statement.indexOf(MARK) < 0) return new Bound(statement, List.of());
        Lexer lexer = new Lexer(statement);
        List<Token> tokens = new ArrayList<>();
        for (Token token = lexer.next(); token.kind() != Token.Kind.END; token = lexer.next()) tokens.add(token);
        StringBuilder sql = new StringBuilder();
        List<Object> parameters = new ArrayList<>();
        int copied = 0;
        for (int i = 0; i < tokens.size(); i++) {
            Token token = tokens.get(i);
            String written = statement.substring(token.start(), token.end());
            if (written.indexOf(MARK) < 0) continue;
            sql.append(statement, copied, token.start());
            copied = token.end();
            boolean bytes = is(tokens, i + 1, "::") && is(tokens, i + 2, "bytea");
            boolean listed = (is(tokens, i - 1, "(") || is(tokens, i - 1, ","))
                    && (bytes || is(tokens, i + 1, ")") || is(tokens, i + 1, ","));
            if (is(tokens, 0, "insert") && listed && written.matches("E?'\0\n*'")) {
                Spool.Value value = waiting.remove();
                Object decoded = bytes ? value.keepHexBytes(values) : null;
                parameters.add(decoded != null ? decoded : untyped(value.keepText(values)));
                sql.append('?');
            } else {
                putBack(written, sql);
            }
        }
        return new Bound(sql.append(statement, copied, statement.length()).toString(), parameters);
    }

    private static Object untyped(Object text) {
        return text instanceof StreamedValue streamed ? new UntypedStream(streamed) : new UntypedText((String) text);
    }

    private void putBack(String written, StringBuilder sql) {
        String text = waiting.remove().text().replace("'", "''");
        sql.append(written, 0, written.indexOf(MARK))
                .append(written.startsWith("E") ? text.replace("\\", "\\\\") : text)
                .append(written, written.indexOf('\'', written.indexOf(MARK)), written.length());
    }

    private static boolean is(List<Token> tokens, int index, String word) {
        return index >= 0 && index < tokens.size() && tokens.get(index).is(word);
    }

    @Override
    public void close() throws IOException {
        spool.close();
    }

    /** Text that has been read already, and then the rest of the script. */
    private final class Continued {
        private final String beginning;
        private int at;

        Continued(String beginning, int at) {
            this.beginning = beginning;
            this.at = at;
        }

        int read() throws IOException {
            return at < beginning.length() ? beginning.charAt(at++) : source.read();
        }
    }
}
