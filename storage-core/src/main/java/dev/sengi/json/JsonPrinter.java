package dev.sengi.json;

import dev.sengi.json.JsonNode.Shape;

/** Writes JSON text as PostgreSQL does. */
public final class JsonPrinter {
    private static final String ESCAPED = "\"\\\b\f\n\r\t";
    private static final String ESCAPES = "\"\\bfnrt";
    private static final String INDENT = "    ";

    private final StringBuilder out = new StringBuilder();
    private final boolean indented;

    private JsonPrinter(boolean indented) {
        this.indented = indented;
    }

    static String plain(Jsonb value) {
        return new JsonPrinter(false).print(value, 0).toString();
    }

    /** With a line for each element and member. */
    public static String pretty(Jsonb value) {
        return new JsonPrinter(true).print(value, 0).toString();
    }

    /** Appends the text as a JSON string. */
    public static StringBuilder quote(String text, StringBuilder out) {
        out.append('"');
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c >= ' ' && c != '"' && c != '\\') out.append(c);
            else if (ESCAPED.indexOf(c) >= 0) out.append('\\').append(ESCAPES.charAt(ESCAPED.indexOf(c)));
            else out.append("\\u%04x".formatted((int) c));
        }
        return out.append('"');
    }

    private StringBuilder print(Jsonb value, int depth) {
        Shape shape = value.shape();
        if (shape == Shape.NULL) return out.append("null");
        if (shape == Shape.BOOLEAN) return out.append(value.isTrue());
        if (shape == Shape.NUMBER) return out.append(value.number().toPlainString());
        if (shape == Shape.STRING) return quote(value.string(), out);
        boolean object = shape == Shape.OBJECT;
        out.append(object ? '{' : '[');
        for (int i = 0; i < value.childCount(); i++) {
            if (object && i % 2 == 1) {
                out.append(": ");
            } else {
                if (i > 0) out.append(indented ? "," : ", ");
                newLine(depth + 1);
            }
            print(value.child(i), depth + 1);
        }
        newLine(depth);
        return out.append(object ? '}' : ']');
    }

    private void newLine(int depth) {
        if (!indented) return;
        out.append('\n').append(INDENT.repeat(depth));
        Jsonb.checkSize(out.length());
    }
}
