package dev.sengi.json;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.json.JsonNode.Shape;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes changed copies of {@code jsonb} values. */
public final class JsonbEdits {
    /** What to do at the end of a path. */
    public enum Edit {
        DELETE,
        /** Changes only what is there. */
        REPLACE,
        /** Also adds the last step. */
        SET,
        INSERT_BEFORE,
        INSERT_AFTER,
        /** As an assignment to a subscript: adds every missing step, and pads arrays with nulls. */
        ASSIGN
    }

    private final List<?> path;
    private final Edit edit;
    private final Jsonb value;

    private JsonbEdits(List<?> path, Edit edit, Jsonb value) {
        this.path = path;
        this.edit = edit;
        this.value = value;
    }

    /** The operator {@code ||}. */
    public static Jsonb concatenate(Jsonb left, Jsonb right) {
        if (left.shape() == Shape.OBJECT && right.shape() == Shape.OBJECT) {
            List<Map.Entry<String, Jsonb>> members = left.members();
            members.addAll(right.members());
            return Jsonb.object(members);
        }
        List<Jsonb> elements = new ArrayList<>();
        for (Jsonb side : List.of(left, right))
            elements.addAll(side.shape() == Shape.ARRAY ? side.elements() : List.of(side));
        return Jsonb.array(elements);
    }

    /** An object without these keys, or an array without these strings. */
    public static Jsonb without(Jsonb document, Collection<?> keys) {
        if (document.shape().isScalar()) throw invalid("cannot delete from scalar");
        if (document.shape() == Shape.OBJECT) {
            return Jsonb.object(document.members().stream()
                    .filter(member -> !keys.contains(member.getKey()))
                    .toList());
        }
        return Jsonb.array(document.elements().stream()
                .filter(each -> each.shape() != Shape.STRING || !keys.contains(each.string()))
                .toList());
    }

    public static Jsonb withoutElement(Jsonb document, int index) {
        if (document.shape().isScalar()) throw invalid("cannot delete from scalar");
        if (document.shape() == Shape.OBJECT) throw invalid("cannot delete from object using integer index");
        return apply(document, List.of(Integer.toString(index)), Edit.DELETE, Jsonb.NULL);
    }

    /** The document without the members, at any depth, whose value is null. */
    public static Jsonb withoutNulls(Jsonb document) {
        if (document.shape().isScalar()) return document;
        if (document.shape() == Shape.ARRAY) {
            List<Jsonb> elements = new ArrayList<>();
            for (Jsonb element : document.elements()) elements.add(withoutNulls(element));
            return Jsonb.array(elements);
        }
        List<Map.Entry<String, Jsonb>> members = new ArrayList<>();
        for (Map.Entry<String, Jsonb> member : document.members()) {
            if (member.getValue().shape() != Shape.NULL)
                members.add(Map.entry(member.getKey(), withoutNulls(member.getValue())));
        }
        return Jsonb.object(members);
    }

    /** Edits the place that a path of strings leads to. */
    public static Jsonb apply(Jsonb document, List<?> path, Edit edit, Jsonb value) {
        if (document.shape().isScalar() && edit != Edit.ASSIGN) {
            throw invalid(edit == Edit.DELETE ? "cannot delete path in scalar" : "cannot set path in scalar");
        }
        boolean nothingToChange = document.childCount() == 0 && (edit == Edit.DELETE || edit == Edit.REPLACE);
        return path.isEmpty() || nothingToChange ? document : new JsonbEdits(path, edit, value).edit(document, 0);
    }

    private Jsonb edit(Jsonb node, int level) {
        String step = step(level);
        if (node.shape() == Shape.OBJECT) return editObject(node, step, level);
        if (node.shape() == Shape.ARRAY) return editArray(node, step, level);
        if (edit == Edit.ASSIGN) throw invalid("cannot replace existing key: the path leads through a scalar value");
        return node;
    }

    private Jsonb editObject(Jsonb object, String key, int level) {
        Jsonb old = object.field(key);
        boolean last = level == path.size() - 1;
        if (old == null && !adds(last)) return object;
        if (old != null && last && edit == Edit.DELETE) return without(object, List.of(key));
        if (old != null && last && inserts()) throw invalid("cannot replace existing key; use jsonb_set for that");
        List<Map.Entry<String, Jsonb>> members = object.members();
        members.add(Map.entry(key, old == null || last ? created(level + 1) : edit(old, level + 1)));
        return Jsonb.object(members);
    }

    private Jsonb editArray(Jsonb array, String step, int level) {
        Integer given = JsonNode.indexIn(step);
        if (given == null) {
            throw new SengiException(
                    SqlState.INVALID_TEXT_REPRESENTATION,
                    "path element at position %d is not an integer: \"%s\"".formatted(level + 1, step));
        }
        List<Jsonb> elements = new ArrayList<>(array.elements());
        int index = given < 0 ? given + elements.size() : given;
        boolean last = level == path.size() - 1;
        if (index < 0 && edit == Edit.ASSIGN)
            throw invalid("path element at position %d is out of range: %d".formatted(level + 1, given));
        if (index < 0 || index >= elements.size()) {
            if (!adds(last)) return array;
            if (edit == Edit.ASSIGN) pad(elements, index);
            elements.add(index < 0 ? 0 : elements.size(), created(level + 1));
        } else if (!last) {
            elements.set(index, edit(elements.get(index), level + 1));
        } else if (edit == Edit.DELETE) {
            elements.remove(index);
        } else if (inserts()) {
            elements.add(edit == Edit.INSERT_AFTER ? index + 1 : index, value);
        } else {
            elements.set(index, value);
        }
        return Jsonb.array(elements);
    }

    /** The value, inside what the path's steps from this level on call for. */
    private Jsonb created(int level) {
        Jsonb built = value;
        for (int i = path.size() - 1; i >= level; i--) {
            Integer index = JsonNode.indexIn(step(i));
            if (index == null) {
                built = Jsonb.object(List.of(Map.entry(step(i), built)));
            } else {
                List<Jsonb> elements = new ArrayList<>();
                pad(elements, index);
                elements.add(built);
                built = Jsonb.array(elements);
            }
        }
        return built;
    }

    private static void pad(List<Jsonb> elements, int size) {
        Jsonb.checkSize((long) size * Jsonb.PART_BYTES);
        elements.addAll(Collections.nCopies(Math.max(0, size - elements.size()), Jsonb.NULL));
    }

    private boolean inserts() {
        return edit == Edit.INSERT_BEFORE || edit == Edit.INSERT_AFTER;
    }

    private boolean adds(boolean lastStep) {
        return edit == Edit.ASSIGN || (lastStep && (edit == Edit.SET || inserts()));
    }

    private String step(int level) {
        @Nullable Object step = path.get(level);
        if (step != null) return (String) step;
        throw new SengiException(
                SqlState.NULL_VALUE_NOT_ALLOWED, "path element at position " + (level + 1) + " is null");
    }

    private static SengiException invalid(String message) {
        return new SengiException(SqlState.INVALID_PARAMETER_VALUE, message);
    }
}
