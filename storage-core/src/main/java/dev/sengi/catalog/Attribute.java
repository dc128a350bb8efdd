package dev.sengi.catalog;

import dev.sengi.spi.DeclarationMark;
import dev.sengi.spi.IndexOptions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * An optional field of an entry, a column or a constraint. To add one, declare it here with a new tag, and use {@link
 * Attributes#get} and {@link Attributes#with}. Tags and defaults are part of the format.
 */
public final class Attribute<T> {
    private static final Map<Integer, Attribute<?>> BY_TAG = new HashMap<>();

    /** The schema of a table, a sequence or a definition. An index is in its table's. */
    public static final Attribute<Integer> SCHEMA = number(1, SchemaEntry.PUBLIC_ID);

    /** Empty for none. */
    public static final Attribute<String> COMMENT = text(2);

    /** Whether a check converts times in the session's zone. Release 1.0.0 knew only UTC, and stored none so. */
    public static final Attribute<Boolean> ZONED = flag(3);

    /** The declarations that a table has met, oldest first. */
    public static final Attribute<List<DeclarationMark>> DECLARATIONS =
            list(4, in -> new DeclarationMark(in.bytes().i64(), in.bytes().i64()), (out, mark) -> {
                out.bytes.i64(mark.columns());
                out.bytes.i64(mark.whole());
            });

    /** Whether a schema holds one session's temporary objects. */
    public static final Attribute<Boolean> TEMPORARY = flag(5);

    /** The comments on a definition's columns, as far as the last that has had one. */
    public static final Attribute<List<String>> COLUMN_COMMENTS = list(6, FieldReader::string, FieldWriter::string);

    /** Whether rows from before a check or a foreign key may break it. */
    public static final Attribute<Boolean> NOT_VALID = flag(20);

    public static final Attribute<Boolean> MATCH_FULL = flag(21);

    /** The stored positions of the columns that a foreign key sets when its parent is deleted; empty for all. */
    public static final Attribute<List<Integer>> SET_ON_DELETE = list(22, FieldReader::number, FieldWriter::number);

    public static final Attribute<IndexOptions.Method> METHOD = new Attribute<>(
            23, IndexOptions.Method.BTREE, in -> IndexOptions.Method.valueOf(in.string()), FieldWriter::constant);

    /** Those of an index's keys that have another operator class than their type's default, by number. */
    public static final Attribute<List<Map.Entry<Integer, String>>> OPERATOR_CLASSES =
            list(24, in -> Map.entry(in.number(), in.string()), (out, each) -> {
                out.number(each.getKey());
                out.string(each.getValue());
            });

    final int tag;
    final T absent;
    private final Function<FieldReader, T> reader;
    private final BiConsumer<FieldWriter, T> writer;

    private Attribute(int tag, T absent, Function<FieldReader, T> reader, BiConsumer<FieldWriter, T> writer) {
        this.tag = tag;
        this.absent = absent;
        this.reader = reader;
        this.writer = writer;
        if (BY_TAG.put(tag, this) != null) throw new IllegalStateException("Two attributes have the tag " + tag);
    }

    private static Attribute<Boolean> flag(int tag) {
        return new Attribute<>(tag, false, FieldReader::flag, FieldWriter::flag);
    }

    private static Attribute<Integer> number(int tag, int absent) {
        return new Attribute<>(tag, absent, FieldReader::number, FieldWriter::number);
    }

    private static Attribute<String> text(int tag) {
        return new Attribute<>(tag, "", FieldReader::string, FieldWriter::string);
    }

    private static <E> Attribute<List<E>> list(
            int tag, Function<FieldReader, E> reader, BiConsumer<FieldWriter, E> writer) {
        return new Attribute<>(
                tag,
                List.of(),
                in -> in.list(() -> reader.apply(in)),
                (out, items) -> out.list(items, item -> writer.accept(out, item)));
    }

    static Attribute<?> tagged(int tag) {
        Attribute<?> attribute = BY_TAG.get(tag);
        if (attribute == null) throw new IllegalArgumentException("unknown attribute " + tag);
        return attribute;
    }

    Attributes readInto(Attributes attributes, FieldReader in) {
        return attributes.with(this, reader.apply(in));
    }

    void writeFrom(Attributes attributes, FieldWriter out) {
        writer.accept(out, attributes.get(this));
    }
}
