package dev.sengi.catalog;

import dev.sengi.spi.DeclarationMark;
import dev.sengi.spi.IndexOptions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * An optional field of an entry, a column or a constraint. To add one, declare it here with a new tag, and use {@link
 * Attributes#get} and {@link Attributes#with}. Tags and defaults are part of the format.
 */
public final class Attribute<T> {
    private static final Map<Integer, Attribute<?>> BY_TAG = new HashMap<>();

    /** The schema of a table, a sequence or a definition. An index is in its table's. */
    public static final Attribute<Integer> SCHEMA = new Attribute<>(1, FieldKind.NUMBER, SchemaEntry.PUBLIC_ID);

    /** Empty for none. */
    public static final Attribute<String> COMMENT = text(2);

    /** Whether a check converts times in the session's zone. Release 1.0.0 knew only UTC, and stored none so. */
    public static final Attribute<Boolean> ZONED = flag(3);

    /** The declarations that a table has met, oldest first. */
    public static final Attribute<List<DeclarationMark>> DECLARATIONS = list(4, FieldKind.DECLARATION_MARK);

    /** Whether a schema holds one session's temporary objects. */
    public static final Attribute<Boolean> TEMPORARY = flag(5);

    /** The comments on a definition's columns, as far as the last that has had one. */
    public static final Attribute<List<String>> COLUMN_COMMENTS = list(6, FieldKind.TEXT);

    /** Whether rows from before a check or a foreign key may break it. */
    public static final Attribute<Boolean> NOT_VALID = flag(20);

    public static final Attribute<Boolean> MATCH_FULL = flag(21);

    /** The stored positions of the columns that a foreign key sets when its parent is deleted; empty for all. */
    public static final Attribute<List<Integer>> SET_ON_DELETE = list(22, FieldKind.NUMBER);

    public static final Attribute<IndexOptions.Method> METHOD =
            new Attribute<>(23, FieldKind.INDEX_METHOD, IndexOptions.Method.BTREE);

    /** Those of an index's keys that have another operator class than their type's default, by number. */
    public static final Attribute<List<Map.Entry<Integer, String>>> OPERATOR_CLASSES =
            list(24, FieldKind.NUMBERED_TEXT);

    final int tag;
    final T absent;

    /** Of the value or, if that is a list, of its items. */
    private final FieldKind kind;

    private Attribute(int tag, FieldKind kind, T absent) {
        this.tag = tag;
        this.kind = kind;
        this.absent = absent;
        if (BY_TAG.put(tag, this) != null) throw new IllegalStateException("Two attributes have the tag " + tag);
    }

    private static Attribute<Boolean> flag(int tag) {
        return new Attribute<>(tag, FieldKind.FLAG, false);
    }

    private static Attribute<String> text(int tag) {
        return new Attribute<>(tag, FieldKind.TEXT, "");
    }

    private static <E> Attribute<List<E>> list(int tag, FieldKind items) {
        return new Attribute<>(tag, items, List.of());
    }

    static Attribute<?> tagged(int tag) {
        Attribute<?> attribute = BY_TAG.get(tag);
        if (attribute == null) throw new IllegalArgumentException("unknown attribute " + tag);
        return attribute;
    }

    @SuppressWarnings("unchecked") // Each is declared with the kind that reads its type.
    Attributes readInto(Attributes attributes, FieldReader in) {
        return attributes.with(this, (T) (absent instanceof List ? in.list(() -> kind.read(in)) : kind.read(in)));
    }

    void writeFrom(Attributes attributes, FieldWriter out) {
        T value = attributes.get(this);
        if (value instanceof List<?> items) out.list(items, item -> kind.write(item, out));
        else kind.write(value, out);
    }
}
