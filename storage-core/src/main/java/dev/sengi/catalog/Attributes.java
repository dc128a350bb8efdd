package dev.sengi.catalog;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The optional fields of one thing. Stored as a count, then a tag and a value for each that is set. Immutable. */
public final class Attributes {
    public static final Attributes NONE = new Attributes(Map.of());

    /** In order of tag, and without defaults. */
    private final Map<Integer, Object> values;

    private Attributes(Map<Integer, Object> values) {
        this.values = values;
    }

    @SuppressWarnings("unchecked") // Only `with` stores values, each under the tag of its own attribute.
    public <T> T get(Attribute<T> attribute) {
        return (T) values.getOrDefault(attribute.tag, attribute.absent);
    }

    public <T> Attributes with(Attribute<T> attribute, T value) {
        Map<Integer, Object> changed = new TreeMap<>(values);
        if (value.equals(attribute.absent)) changed.remove(attribute.tag);
        else changed.put(attribute.tag, value);
        return new Attributes(changed);
    }

    void write(FieldWriter out) {
        out.list(List.copyOf(values.keySet()), tag -> {
            out.number(tag);
            Attribute.tagged(tag).writeFrom(this, out);
        });
    }

    static Attributes read(FieldReader in) {
        Attributes attributes = NONE;
        for (int left = in.bytes().hasRemaining() ? in.bytes().count() : 0; left > 0; left--)
            attributes = Attribute.tagged(in.number()).readInto(attributes, in);
        return attributes;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Attributes attributes && values.equals(attributes.values);
    }

    @Override
    public int hashCode() {
        return values.hashCode();
    }

    @Override
    public String toString() {
        return values.toString();
    }
}
