package dev.sengi.sql.syntax;

import dev.sengi.error.ErrorField;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.SchemaNames;
import dev.sengi.sql.syntax.Token.Kind;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The parsers' shared place in the text: looking ahead, taking what is expected, and saying what was not. */
final class Tokens {
    private static final int QUOTED_CHARS = 40;

    private final String source;
    private final Lexer lexer;
    private final List<Token> ahead = new ArrayList<>();
    /** Resolves the names of types that are not built in. */
    TypeNames types = TypeNames.NONE;

    /** Whether parameters are written {@code $1}, and not {@code ?}. */
    private final boolean numbered;
    /** If they are numbered, takes where each name, call, operator and string stands. */
    private final Map<Object, Integer> positions;

    private int parameters;
    private int takenTo;
    private @Nullable IdentityHashMap<Object, ViewSource.Span> spans;

    Tokens(String source) {
        this(source, false, Map.of());
    }

    Tokens(String source, boolean numbered, Map<Object, Integer> positions) {
        this.numbered = numbered;
        this.positions = positions;
        this.source = source;
        lexer = new Lexer(source);
    }

    /** Starts in the middle of a script, after so many parameters. */
    void skipTo(int position, int parametersBefore) {
        lexer.skipTo(position);
        parameters = parametersBefore;
    }

    Token peek() {
        return peek(0);
    }

    Token peek(int distance) {
        while (ahead.size() <= distance) ahead.add(lexer.next());
        return ahead.get(distance);
    }

    Token take() {
        Token token = peek();
        ahead.remove(0);
        takenTo = token.end();
        if (token.kind() == Kind.PARAMETER && !numbered) parameters++;
        return token;
    }

    /** Passes a token without counting it as a parameter. */
    void skip() {
        takenTo = takeAsSymbol().end();
    }

    /** Takes a {@code ?} that is part of an operator, and so is no parameter. */
    Token takeAsSymbol() {
        peek();
        return ahead.remove(0);
    }

    /** Takes a parameter of either form. */
    Expr parameter() {
        if (numbered != at(Kind.NUMBERED_PARAMETER))
            throw numbered
                    ? expected("an expression; parameters are written $1")
                    : syntaxError("parameters are written ?, not $1");
        if (!numbered) {
            take();
            return new Expr.Parameter(parameters - 1);
        }
        String digits = peek().text();
        int number = digits.length() > 9 ? 0 : Integer.parseInt(digits);
        if (number < 1 || number > Limits.NUMBERED_PARAMETERS)
            throw error(SqlState.UNDEFINED_PARAMETER, "there is no parameter $" + digits);
        take();
        parameters = Math.max(parameters, number);
        return new Expr.Parameter(number - 1);
    }

    /** Notes where an error about the node should point. */
    <T> T placed(int start, T node) {
        if (numbered) positions.putIfAbsent(node, start);
        return node;
    }

    /** How many {@code ?} have been taken, or the highest {@code $n}. */
    int parameters() {
        return parameters;
    }

    boolean at(Kind kind) {
        return peek().kind() == kind;
    }

    boolean at(String word) {
        return peek().is(word);
    }

    /** Whether all the keywords or symbols come next, in order. */
    boolean at(String... words) {
        for (int i = 0; i < words.length; i++) {
            if (!peek(i).is(words[i])) return false;
        }
        return true;
    }

    boolean atAny(Set<String> words) {
        return at(Kind.WORD) && words.contains(peek().text());
    }

    boolean atStatementEnd() {
        return at(Kind.END) || at(";");
    }

    /** Takes the keywords or symbols if they all come next. */
    boolean accept(String... words) {
        if (!at(words)) return false;
        for (int i = 0; i < words.length; i++) take();
        return true;
    }

    void expect(String... words) {
        for (String word : words) {
            if (!accept(word)) throw expected('"' + word + '"');
        }
    }

    boolean atName() {
        return at(Kind.QUOTED_NAME) || (at(Kind.WORD) && !Words.isKeyword(peek().text()));
    }

    String name() {
        if (!atName()) throw expected("a name");
        return take().text();
    }

    /** A name in a place where even a reserved word is one. */
    String label() {
        if (!at(Kind.WORD) && !at(Kind.QUOTED_NAME)) throw expected("a name");
        return take().text();
    }

    /** The name of an object, {@linkplain SchemaNames qualified} if it is written with its schema. */
    String qualifiedName() {
        String first = name();
        if (!accept(".")) return first;
        String name = SchemaNames.qualify(first, label());
        if (at(".")) throw unsupported("a name with its database");
        return name;
    }

    String string() {
        if (!at(Kind.STRING)) throw expected("a string");
        return take().text();
    }

    /** Where the next token begins. */
    int position() {
        return peek().start();
    }

    /** The text from there to the end of the last token taken. */
    String textSince(int start) {
        return source.substring(start, takenTo);
    }

    /** Passes the rest of the statement without counting its parameters, and gives its text from that position. */
    String skipStatementFrom(int start) {
        while (!atStatementEnd()) takenTo = ahead.remove(0).end();
        return textSince(start);
    }

    /** Has {@link #located} record into the map. */
    void recordSpans(IdentityHashMap<Object, ViewSource.Span> into) {
        spans = into;
    }

    /** Notes that a node was read from the text since that position. */
    <T> T located(int start, T node) {
        if (spans != null) spans.put(node, new ViewSource.Span(start, takenTo));
        return node;
    }

    int integer() {
        if (!at(Kind.NUMBER) || !peek().text().matches("\\d{1,9}")) throw expected("a whole number");
        return Integer.parseInt(take().text());
    }

    /** A number's text, with its sign if that is a minus. */
    String signedNumber() {
        String sign = accept("-") ? "-" : "";
        if (sign.isEmpty()) accept("+");
        if (!at(Kind.NUMBER)) throw expected("a number");
        return sign + take().text();
    }

    /** One or more, with commas between. */
    <T> List<T> list(Supplier<T> item) {
        List<T> items = new ArrayList<>();
        do {
            items.add(item.get());
        } while (accept(","));
        return items;
    }

    <T> T parenthesized(Supplier<T> inside) {
        expect("(");
        T value = inside.get();
        expect(")");
        return value;
    }

    <T> List<T> parenthesizedList(Supplier<T> item) {
        return parenthesized(() -> list(item));
    }

    List<String> nameList() {
        return parenthesizedList(this::name);
    }

    /** Refuses the feature by name if its words come next. */
    void refuse(String... words) {
        if (at(words)) throw unsupported(String.join(" ", words).toUpperCase(Locale.ROOT));
    }

    /** Refuses the feature by name if any one of the words comes next. */
    void refuseAny(Set<String> words) {
        if (atAny(words)) refuse(peek().text());
    }

    SengiException unsupported(String feature) {
        return error(SqlState.FEATURE_NOT_SUPPORTED, feature + " is not supported");
    }

    SengiException expected(String what) {
        Token found = peek();
        return switch (found.kind()) {
            case MALFORMED -> syntaxError(found.text());
            case BAD_ESCAPE -> error(SqlState.INVALID_ESCAPE_SEQUENCE, found.text());
            case BAD_CHARACTER -> error(SqlState.CHARACTER_NOT_IN_REPERTOIRE, found.text());
            case END -> syntaxError("syntax error at end of input: expected " + what);
            default -> {
                int end = Math.min(found.end(), found.start() + QUOTED_CHARS);
                if (end < found.end() && Character.isLowSurrogate(source.charAt(end))) end++;
                String text = source.substring(found.start(), end);
                yield syntaxError("syntax error at or near \"" + text + "\": expected " + what + lookalikeIn(text));
            }
        };
    }

    /** Text pasted from a document has spaces and quotes that SQL takes for letters. */
    private static String lookalikeIn(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c >= 0x80 && (Character.isSpaceChar(c) || "‘’“”\u200B".indexOf(c) >= 0))
                return "; it holds U+%04X, which is not a plain space or quote".formatted((int) c);
        }
        return "";
    }

    SengiException syntaxError(String message) {
        return error(SqlState.SYNTAX_ERROR, message);
    }

    /** An error at the next token. */
    SengiException error(String sqlState, String message) {
        int offset = peek().start();
        long line = 1 + source.chars().limit(offset).filter(c -> c == '\n').count();
        int column = 1 + source.codePointCount(source.lastIndexOf('\n', offset - 1) + 1, offset);
        return new SengiException(sqlState, message + " (line " + line + ", column " + column + ")")
                .with(ErrorField.SUMMARY, message)
                .with(ErrorField.POSITION, Integer.toString(1 + source.codePointCount(0, offset)));
    }
}
