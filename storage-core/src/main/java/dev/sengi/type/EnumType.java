package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.schema.SchemaNames;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An enum. A row holds the label as it holds text, and a key holds the label's rank as it holds a {@code numeric}. */
public final class EnumType extends SqlType<String> {
    private static final int ANYENUM_OID = 3500;

    private final EnumLabels labels;

    /** The one in the list of types, which only leads to the others. */
    EnumType() {
        super(DataType.of(DataType.Kind.ENUM), ANYENUM_OID, TypeCategory.PSEUDO, NO_STORAGE_CODE, "anyenum");
        labels = EnumLabels.create(0, SchemaNames.PUBLIC, "anyenum", List.of());
    }

    EnumType(EnumLabels labels) {
        super(labels.type(), labels.id(), TypeCategory.ENUM, NO_STORAGE_CODE, labels.name());
        this.labels = labels;
    }

    /** Every label, in order. */
    public List<String> values() {
        return labels.labels().stream()
                .map(label -> parse(label.text(), ZoneOffset.UTC))
                .toList();
    }

    @Override
    protected SqlType<?> withDetail(DataType.Detail detail) {
        return detail instanceof EnumLabels given ? given.sqlType() : super.withDetail(detail);
    }

    @Override
    public void checkModifiers(DataType limited) {
        if (limited.detail() == null)
            throw new SengiException(
                    SqlState.INVALID_TABLE_DEFINITION,
                    "no column can have the pseudo-type anyenum; create an enum type and name that");
        super.checkModifiers(limited);
    }

    @Override
    protected void writeDetail(DataType type, ByteWriter out) {
        (type.detail() instanceof EnumLabels given ? given : labels).write(out);
    }

    @Override
    protected DataType.Detail readDetail(ByteReader in) {
        return EnumLabels.read(in);
    }

    @Override
    public String fit(String value, DataType limited, @Nullable String column) {
        return parse(value, ZoneOffset.UTC);
    }

    @Override
    protected String parse(String text, ZoneId zone) {
        if (!labels.label(text).pending()) return text;
        throw new SengiException(
                SqlState.UNSAFE_NEW_ENUM_VALUE_USAGE,
                "unsafe use of new value \"" + text + "\" of enum type " + sqlName()
                        + ". Commit the transaction that adds it first.");
    }

    /** A label can be renamed. */
    @Override
    public boolean hasStableText() {
        return true;
    }

    @Override
    public int compare(String a, String b) {
        return a.equals(b)
                ? 0
                : labels.label(a).rank().compareTo(labels.label(b).rank());
    }

    @Override
    public String anyValue() {
        return labels.labels().isEmpty() ? "" : labels.labels().get(0).text();
    }

    @Override
    protected @Nullable TypeCast castFrom(SqlType<?> source) {
        return declared(source, true, this::parseObject);
    }

    @Override
    protected @Nullable TypeCast castTo(SqlType<?> target) {
        return declared(target, false, (value, zone) -> value);
    }

    private Object parseObject(Object text, ZoneId zone) {
        return parse((String) text, zone);
    }

    private @Nullable TypeCast declared(SqlType<?> text, boolean toEnum, TypeCast.Conversion conversion) {
        for (EnumLabels.TextCast cast : labels.casts()) {
            if (cast.toEnum() == toEnum && cast.text() == text.type().kind())
                return new TypeCast(cast.level(), true, conversion);
        }
        return null;
    }

    @Override
    protected void writeKey(String value, ByteWriter out) {
        SqlTypes.NUMERIC.erased().writeKey(labels.label(value).rank(), out);
    }

    @Override
    protected String readKey(DataType limited, ByteReader in, int flip) {
        return labels.ranked((BigDecimal) SqlTypes.NUMERIC.erased().readKey(DataType.NUMERIC, in, flip))
                .text();
    }

    @Override
    protected void write(String value, ByteWriter out) {
        SqlTypes.TEXT.write(value, out);
    }

    @Override
    protected int storedBytes(String value) {
        return SqlTypes.TEXT.storedBytes(value);
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return SqlTypes.TEXT.jdbcProfile(DataType.TEXT);
    }
}
