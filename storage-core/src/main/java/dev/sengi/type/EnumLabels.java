package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.CodecErrors;
import dev.sengi.codec.Utf8;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.schema.SchemaNames;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What describes an enum type. Each column and expression of the type carries a copy, so that rows and keys can be
 * read without the catalog. Copies from before and after a change are equal, since they are of the same type.
 */
public final class EnumLabels implements DataType.Detail {
    private static final int MAX_LABEL_BYTES = 63;
    private static final BigDecimal HALF = new BigDecimal("0.5");

    /**
     * One value of the type.
     *
     * @param rank its place in the order, which keys hold. It never changes, so adding a label rebuilds no index.
     * @param pending added by a transaction that has not committed. No row may hold it, since a rollback would leave keys that nothing explains.
     */
    public record Label(String text, BigDecimal rank, boolean pending) {}

    /** A cast to or from a type of text that {@code create cast} has declared. */
    public record TextCast(DataType.Kind text, boolean toEnum, TypeCast.Level level) {}

    private final int id;
    private final String schema;
    private final String name;
    private final List<Label> labels;
    private final List<TextCast> casts;
    private final Map<String, Label> byText = new HashMap<>();
    private final NavigableMap<BigDecimal, Label> byRank = new TreeMap<>();
    private volatile @Nullable EnumType sqlType;

    private EnumLabels(int id, String schema, String name, List<Label> labels, List<TextCast> casts) {
        this.id = id;
        this.schema = schema;
        this.name = name;
        this.casts = List.copyOf(casts);
        for (Label label : labels) {
            if (byText.put(label.text, label) != null)
                throw new SengiException(SqlState.DUPLICATE_OBJECT, "enum label \"" + label.text + "\" already exists");
            byRank.put(label.rank, label);
        }
        this.labels = List.copyOf(byRank.values());
    }

    public static EnumLabels create(int id, String schema, String name, List<String> texts) {
        List<Label> labels = new ArrayList<>();
        for (String text : texts) labels.add(new Label(checked(text), BigDecimal.valueOf(labels.size() + 1L), false));
        return new EnumLabels(id, schema, name, labels, List.of());
    }

    /** Those of an enum or of an array of one; null for any other type. */
    public static @Nullable EnumLabels in(DataType type) {
        DataType scalar = type.isArray() && type.detail() != null ? type.elementType() : type;
        return scalar.detail() instanceof EnumLabels labels ? labels : null;
    }

    public DataType type() {
        return new DataType(SqlTypes.ENUM.type().kind(), 0, 0, this);
    }

    /** The type's id in the catalog. */
    public int id() {
        return id;
    }

    public String name() {
        return name;
    }

    /** In order. */
    public List<Label> labels() {
        return labels;
    }

    public List<TextCast> casts() {
        return casts;
    }

    public boolean has(String text) {
        return byText.containsKey(text);
    }

    public EnumLabels named(String newSchema, String newName) {
        return newSchema.equals(schema) && newName.equals(name)
                ? this
                : new EnumLabels(id, newSchema, newName, labels, casts);
    }

    /** With a pending label beside its neighbour, or without one at the end. */
    public EnumLabels adding(String text, @Nullable String neighbour, boolean before) {
        BigDecimal rank = BigDecimal.ONE;
        if (neighbour != null || !labels.isEmpty()) {
            BigDecimal beside = neighbour == null ? byRank.lastKey() : existing(neighbour).rank;
            boolean down = before && neighbour != null;
            BigDecimal other = down ? byRank.lowerKey(beside) : byRank.higherKey(beside);
            rank = other == null
                    ? beside.add(BigDecimal.valueOf(down ? -1 : 1))
                    : beside.add(other).multiply(HALF);
        }
        List<Label> more = new ArrayList<>(labels);
        more.add(new Label(checked(text), rank, true));
        return new EnumLabels(id, schema, name, more, casts);
    }

    public EnumLabels renaming(String text, String newText) {
        Label old = existing(text);
        List<Label> renamed = new ArrayList<>(labels);
        if (!has(newText)) renamed.remove(old);
        renamed.add(new Label(checked(newText), old.rank, old.pending));
        return new EnumLabels(id, schema, name, renamed, casts);
    }

    /** With no label pending. */
    public EnumLabels committed() {
        return new EnumLabels(
                id,
                schema,
                name,
                labels.stream()
                        .map(label -> new Label(label.text, label.rank, false))
                        .toList(),
                casts);
    }

    public EnumLabels withCasts(List<TextCast> changed) {
        return new EnumLabels(id, schema, name, labels, changed);
    }

    private Label existing(String text) {
        Label label = byText.get(text);
        if (label != null) return label;
        throw new SengiException(SqlState.INVALID_PARAMETER_VALUE, "\"" + text + "\" is not an existing enum label");
    }

    private static String checked(String text) {
        if (Utf8.length(Texts.checked(text)) <= MAX_LABEL_BYTES) return text;
        throw new SengiException(
                SqlState.INVALID_NAME,
                "invalid enum label \"" + text + "\": labels must be " + MAX_LABEL_BYTES + " bytes or less");
    }

    Label label(String text) {
        Label label = byText.get(text);
        if (label != null) return label;
        throw new SengiException(
                SqlState.INVALID_TEXT_REPRESENTATION, "invalid input value for enum " + toSql() + ": \"" + text + '"');
    }

    Label ranked(BigDecimal rank) {
        Label label = byRank.get(rank);
        if (label == null) throw CodecErrors.malformed("enum " + toSql() + " has no label at " + rank);
        return label;
    }

    EnumType sqlType() {
        EnumType known = sqlType;
        if (known == null) sqlType = known = new EnumType(this);
        return known;
    }

    /** The id, schema and name; the labels, each with its rank as text; and the casts. Each list follows its count. */
    void write(ByteWriter out) {
        out.i32(id);
        out.string(schema);
        out.string(name);
        out.varint(labels.size());
        for (Label label : labels) {
            out.string(label.text);
            out.string(label.rank.toPlainString());
        }
        out.varint(casts.size());
        for (TextCast cast : casts) {
            out.string(cast.text.name());
            out.u8(cast.toEnum ? 1 : 0);
            out.string(cast.level.name());
        }
    }

    static EnumLabels read(ByteReader in) {
        int id = in.i32();
        String schema = in.string();
        String name = in.string();
        List<Label> labels = new ArrayList<>();
        for (int left = in.count(); left > 0; left--)
            labels.add(new Label(in.string(), new BigDecimal(in.string()), false));
        List<TextCast> casts = new ArrayList<>();
        for (int left = in.count(); left > 0; left--)
            casts.add(new TextCast(
                    DataType.Kind.valueOf(in.string()), in.u8() != 0, TypeCast.Level.valueOf(in.string())));
        return new EnumLabels(id, schema, name, labels, casts);
    }

    @Override
    public String toSql() {
        return (schema.equals(SchemaNames.PUBLIC) ? "" : Names.quote(schema) + ".") + Names.quote(name);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof EnumLabels that && id == that.id;
    }

    @Override
    public int hashCode() {
        return id;
    }

    @Override
    public String toString() {
        return toSql();
    }
}
