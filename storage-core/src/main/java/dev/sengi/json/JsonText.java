package dev.sengi.json;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A {@code json} value: valid text, whose parts keep their spacing, their order and their repeated keys. */
public record JsonText(String text) implements JsonNode {
    @Override
    public Shape shape() {
        return new JsonScanner(text).nextShape();
    }

    @Override
    public String string() {
        return new JsonScanner(text).string();
    }

    @Override
    public List<JsonText> elements() {
        JsonScanner in = new JsonScanner(text);
        Shape shape = in.nextShape();
        List<JsonText> elements = new ArrayList<>();
        for (boolean more = in.open(shape); more; more = in.next(shape)) {
            elements.add(new JsonText(in.rawValue()));
            Jsonb.checkSize((long) elements.size() * Jsonb.PART_BYTES);
        }
        return elements;
    }

    @Override
    public List<Map.Entry<String, JsonText>> members() {
        JsonScanner in = new JsonScanner(text);
        Shape shape = in.nextShape();
        List<Map.Entry<String, JsonText>> members = new ArrayList<>();
        for (boolean more = in.open(shape); more; more = in.next(shape)) {
            members.add(Map.entry(in.key(), new JsonText(in.rawValue())));
            Jsonb.checkSize(2L * members.size() * Jsonb.PART_BYTES);
        }
        return members;
    }

    @Override
    public @Nullable JsonText field(String key) {
        if (shape() != Shape.OBJECT) return null;
        JsonText last = null;
        for (Map.Entry<String, JsonText> member : members()) {
            if (member.getKey().equals(key)) last = member.getValue();
        }
        return last;
    }

    /** The text without its spaces, and without the members whose value is null. */
    public String withoutNulls() {
        StringBuilder out = new StringBuilder();
        copyWithoutNulls(new JsonScanner(text), out, 0);
        return out.toString();
    }

    private static void copyWithoutNulls(JsonScanner in, StringBuilder out, int depth) {
        Shape shape = in.nextShape();
        if (shape.isScalar()) {
            if (shape == Shape.STRING) JsonPrinter.quote(in.string(), out);
            else out.append(in.rawValue());
            return;
        }
        if (depth == MAX_DEPTH) throw JsonScanner.tooDeep();
        int first = out.append(shape == Shape.OBJECT ? '{' : '[').length();
        for (boolean more = in.open(shape); more; more = in.next(shape)) {
            String key = shape == Shape.OBJECT ? in.key() : null;
            if (key != null && in.nextShape() == Shape.NULL) {
                in.rawValue();
                continue;
            }
            if (out.length() > first) out.append(',');
            if (key != null) JsonPrinter.quote(key, out).append(':');
            copyWithoutNulls(in, out, depth + 1);
        }
        out.append(shape == Shape.OBJECT ? '}' : ']');
    }

    /** The value without the space around it. */
    @Override
    public String toString() {
        return text.strip();
    }
}
