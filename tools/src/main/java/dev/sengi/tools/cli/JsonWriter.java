package dev.sengi.tools.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Streams JSON on one line, ended when the outermost value is. Strings are safe for a terminal and inside an HTML
 * {@code script} element: controls, {@code <} and {@code &} are escaped.
 */
public final class JsonWriter {
    private final PrintWriter out;
    private final Deque<Character> closers = new ArrayDeque<>();
    private boolean needsComma;

    /** Writes nothing yet. */
    public JsonWriter(PrintWriter out) {
        this.out = out;
    }

    /** Opens an object, for {@link #end} to close. */
    public JsonWriter beginObject() {
        return begin('{', '}');
    }

    /** Opens an array, for {@link #end} to close. */
    public JsonWriter beginArray() {
        return begin('[', ']');
    }

    /** Closes the innermost object or array. */
    public JsonWriter end() {
        out.write(closers.pop());
        return endValue();
    }

    /** Names the next value of an object. */
    public JsonWriter name(String name) {
        separate();
        string(name);
        out.write(':');
        return this;
    }

    /** A name and its {@link #value}. */
    public JsonWriter field(String name, @Nullable Object value) {
        return name(name).value(value);
    }

    /** Null, a boolean, a finite number, a map or an iterable as such; bytes in hex; all else as its string. */
    public JsonWriter value(@Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            beginObject();
            map.forEach((name, element) -> field(String.valueOf(name), element));
            return end();
        }
        if (value instanceof Iterable<?> elements && !(value instanceof Path)) {
            beginArray();
            elements.forEach(this::value);
            return end();
        }
        separate();
        if (value == null || value instanceof Boolean || Text.isFiniteNumber(value)) out.print(value);
        else string(value instanceof byte[] bytes ? "\\x" + HexFormat.of().formatHex(bytes) : value.toString());
        return endValue();
    }

    private JsonWriter begin(char opener, char closer) {
        separate();
        out.write(opener);
        closers.push(closer);
        return this;
    }

    private void separate() {
        if (needsComma) out.write(',');
        needsComma = false;
    }

    private JsonWriter endValue() {
        needsComma = !closers.isEmpty();
        if (closers.isEmpty()) out.println();
        return this;
    }

    private void string(String text) {
        out.write('"');
        int start = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c != '"' && c != '\\' && c != '<' && c != '&' && !Text.isControl(c)) continue;
            out.write(text, start, i - start);
            out.write(
                    switch (c) {
                        case '"', '\\' -> "\\" + c;
                        case '\n' -> "\\n";
                        case '\t' -> "\\t";
                        default -> "\\u" + HexFormat.of().toHexDigits(c);
                    });
            start = i + 1;
        }
        out.write(text, start, text.length() - start);
        out.write('"');
    }
}
