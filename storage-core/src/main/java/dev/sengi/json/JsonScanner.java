package dev.sengi.json;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.json.JsonNode.Shape;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Reads JSON text by RFC 8259. Text that is not JSON is refused with 22P02. */
public final class JsonScanner {
    private static final String ESCAPES = "\"\\/bfnrt";
    private static final String ESCAPED = "\"\\/\b\f\n\r\t";
    private static final int SHOWN_CHARS = 30;

    private final String text;
    private int at;

    JsonScanner(String text) {
        this.text = text;
    }

    /** Refuses what is not one JSON value. Strings are not decoded, so any escape of four digits passes. */
    public static void check(String text) {
        JsonScanner scanner = new JsonScanner(text);
        scanner.skipValue();
        scanner.expectEnd();
    }

    /** The text's value in normal form, with its numbers read by the function. */
    public static Jsonb toJsonb(String text, Function<String, BigDecimal> numbers) {
        JsonScanner scanner = new JsonScanner(text);
        Jsonb value = scanner.jsonb(numbers);
        scanner.expectEnd();
        return value;
    }

    /** An array or an object whose end has not been read. */
    private static final class Unfinished {
        final Shape shape;
        final List<Jsonb> elements = new ArrayList<>();
        final List<Map.Entry<String, Jsonb>> members = new ArrayList<>();
        String key = "";
        long weight;

        Unfinished(Shape shape) {
            this.shape = shape;
        }

        void add(Jsonb value) {
            weight += value.byteCount() + key.length() + Jsonb.PART_BYTES;
            Jsonb.checkSize(weight);
            if (shape == Shape.OBJECT) members.add(Map.entry(key, value));
            else elements.add(value);
        }

        Jsonb finish() {
            return shape == Shape.OBJECT ? Jsonb.object(members) : Jsonb.array(elements);
        }
    }

    private Jsonb jsonb(Function<String, BigDecimal> numbers) {
        Deque<Unfinished> around = new ArrayDeque<>();
        while (true) {
            if (!around.isEmpty() && around.getFirst().shape == Shape.OBJECT) around.getFirst().key = key();
            Shape shape = nextShape();
            if (!shape.isScalar() && around.size() == JsonNode.MAX_DEPTH) throw tooDeep();
            if (!shape.isScalar() && open(shape)) {
                around.push(new Unfinished(shape));
                continue;
            }
            Jsonb value = switch (shape) {
                case STRING -> Jsonb.of(string());
                case NUMBER -> Jsonb.of(numbers.apply(rawValue()));
                case NULL, BOOLEAN ->
                    rawValue().equals("true") ? Jsonb.TRUE : shape == Shape.NULL ? Jsonb.NULL : Jsonb.FALSE;
                case ARRAY, OBJECT -> new Unfinished(shape).finish();
            };
            while (!around.isEmpty()) {
                around.getFirst().add(value);
                if (next(around.getFirst().shape)) break;
                value = around.pop().finish();
            }
            if (around.isEmpty()) return value;
        }
    }

    /** What the next value is, going by its first character. */
    Shape nextShape() {
        skipSpace();
        return switch (peek()) {
            case '{' -> Shape.OBJECT;
            case '[' -> Shape.ARRAY;
            case '"' -> Shape.STRING;
            case 't', 'f' -> Shape.BOOLEAN;
            case 'n' -> Shape.NULL;
            default -> Shape.NUMBER;
        };
    }

    /** Enters the array or object that {@link #nextShape} found, and tells whether it has a first item. */
    boolean open(Shape shape) {
        at++;
        skipSpace();
        return !accept(shape == Shape.OBJECT ? '}' : ']');
    }

    /** Tells whether another item follows, and leaves the array or object if none does. */
    boolean next(Shape shape) {
        skipSpace();
        if (accept(',')) return true;
        expect(shape == Shape.OBJECT ? '}' : ']');
        return false;
    }

    /** A member's key, with its colon. */
    String key() {
        String key = string();
        expect(':');
        return key;
    }

    /** The next value as it is written. */
    String rawValue() {
        skipSpace();
        int start = at;
        skipValue();
        return text.substring(start, at);
    }

    private void skipValue() {
        Deque<Shape> around = new ArrayDeque<>(0);
        do {
            if (around.peek() == Shape.OBJECT) {
                skipString();
                expect(':');
            }
            Shape shape = nextShape();
            if (shape.isScalar()) {
                skipScalar(shape);
            } else if (around.size() == JsonNode.MAX_DEPTH) {
                throw tooDeep();
            } else if (open(shape)) {
                around.push(shape);
                continue;
            }
            while (!around.isEmpty() && !next(around.getFirst())) around.pop();
        } while (!around.isEmpty());
    }

    private void skipScalar(Shape shape) {
        if (shape == Shape.STRING) {
            skipString();
        } else if (shape == Shape.NUMBER) {
            skipNumber();
        } else {
            String word = shape == Shape.NULL ? "null" : peek() == 't' ? "true" : "false";
            if (!text.startsWith(word, at)) throw expected("a value");
            at += word.length();
        }
    }

    private void skipNumber() {
        accept('-');
        if (!accept('0')) skipDigits("a value");
        if (accept('.')) skipDigits("a digit");
        if (accept('e') || accept('E')) {
            if (!accept('+')) accept('-');
            skipDigits("a digit");
        }
    }

    private void skipDigits(String wanted) {
        int start = at;
        while (peek() >= '0' && peek() <= '9') at++;
        if (at == start) throw expected(wanted);
    }

    private void skipString() {
        expect('"');
        while (!accept('"')) {
            if (peek() < ' ') throw expected("a closing quote, or an escape in place of a control character");
            if (!accept('\\')) {
                at++;
            } else if (accept('u')) {
                for (int i = 0; i < 4; i++, at++) {
                    if (!HexFormat.isHexDigit(peek())) throw expected("four hexadecimal digits");
                }
            } else {
                if (ESCAPES.indexOf(peek()) < 0) throw expected("one of JSON's escapes");
                at++;
            }
        }
    }

    /** The characters of the next value, which must be a string. */
    String string() {
        skipSpace();
        int start = at;
        skipString();
        String body = text.substring(start + 1, at - 1);
        return body.indexOf('\\') < 0 ? body : unescape(body);
    }

    private String unescape(String body) {
        StringBuilder out = new StringBuilder(body.length());
        int i = 0;
        while (i < body.length()) {
            char c = body.charAt(i++);
            if (c == '\\') {
                char letter = body.charAt(i++);
                c = letter == 'u'
                        ? (char) HexFormat.fromHexDigits(body, i, i + 4)
                        : ESCAPED.charAt(ESCAPES.indexOf(letter));
                if (letter == 'u') i += 4;
            }
            if (c == 0) {
                throw new SengiException(
                        SqlState.UNTRANSLATABLE_CHARACTER,
                        "unsupported Unicode escape sequence: \\u0000 cannot be converted to text");
            }
            out.append(c);
        }
        if (out.codePoints().anyMatch(c -> c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE)) {
            throw expected("both halves of a surrogate pair in the string before");
        }
        return out.toString();
    }

    private void expectEnd() {
        skipSpace();
        if (at < text.length()) throw expected("the end");
    }

    private void expect(char c) {
        skipSpace();
        if (!accept(c)) throw expected("'" + c + "'");
    }

    private boolean accept(char c) {
        if (peek() != c) return false;
        at++;
        return true;
    }

    private char peek() {
        return at < text.length() ? text.charAt(at) : '\0';
    }

    private void skipSpace() {
        while (peek() == ' ' || peek() == '\n' || peek() == '\t' || peek() == '\r') at++;
    }

    private SengiException expected(String what) {
        String found = at >= text.length()
                ? "the end"
                : '"' + text.substring(at, Math.min(text.length(), at + SHOWN_CHARS)) + '"';
        return new SengiException(
                SqlState.INVALID_TEXT_REPRESENTATION,
                "invalid input syntax for type json: expected %s at character %d, but found %s"
                        .formatted(what, at + 1, found));
    }

    static SengiException tooDeep() {
        return new SengiException(
                SqlState.STATEMENT_TOO_COMPLEX,
                "JSON is nested more than " + JsonNode.MAX_DEPTH + " levels deep; flatten it");
    }
}
