package dev.sengi.json;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON value in either form, for what reads both alike. Its {@code toString} is its JSON text. */
public sealed interface JsonNode permits Jsonb, JsonText {
    /** How many arrays and objects may stand inside one another. */
    int MAX_DEPTH = 1000;

    /** The kinds of value, in the order in which {@code jsonb} sorts them. */
    enum Shape {
        NULL(0),
        STRING(1),
        NUMBER(2),
        BOOLEAN(3),
        ARRAY(4),
        OBJECT(5);

        private final int code;

        Shape(int code) {
            this.code = code;
        }

        /** Its place in this list, which is stored in values and keys. */
        public int code() {
            return code;
        }

        public boolean isScalar() {
            return this != ARRAY && this != OBJECT;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    Shape shape();

    /** The characters of a string. */
    String string();

    /** The elements of an array. */
    List<? extends JsonNode> elements();

    /** The keys and values of an object. */
    List<? extends Map.Entry<String, ? extends JsonNode>> members();

    /** The value under the key, if this is an object that has it. */
    @Nullable
    JsonNode field(String key);

    /** The element, counted from the end if the index is negative, if this is an array that has it. */
    default @Nullable JsonNode element(int index) {
        if (shape() != Shape.ARRAY) return null;
        List<? extends JsonNode> all = elements();
        int at = index < 0 ? all.size() + index : index;
        return at >= 0 && at < all.size() ? all.get(at) : null;
    }

    /** What the keys and indexes lead to, if anything. */
    default @Nullable JsonNode at(List<?> path) {
        JsonNode node = this;
        for (Object step : path) {
            if (node == null || !(step instanceof String text)) return null;
            Integer index = node.shape() == Shape.ARRAY ? indexIn(text) : null;
            node = index == null ? node.field(text) : node.element(index);
        }
        return node;
    }

    /** The value as SQL text: a string loses its quotes, and JSON's null is null. */
    default @Nullable String asText() {
        return shape() == Shape.NULL ? null : shape() == Shape.STRING ? string() : toString();
    }

    /** A step of a path as an index, or null if it is not an integer. */
    static @Nullable Integer indexIn(String step) {
        try {
            return step.chars().allMatch(c -> c < 0x80) ? Integer.valueOf(step.stripLeading()) : null;
        } catch (NumberFormatException notAnInteger) {
            return null;
        }
    }
}
