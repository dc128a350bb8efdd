package dev.sengi.type;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.CodecErrors;
import dev.sengi.codec.Utf8;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import java.nio.ByteBuffer;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of one SQL type. As in PostgreSQL's {@code pg_type}, it has no length or precision: methods that
 * need those take a {@link DataType}. Immutable. No method takes a null value.
 *
 * @param <T> the class of its values, or of those of all the types that it {@linkplain #sharesOperatorsWith shares
 *     operators with}
 */
public abstract class SqlType<T> implements DeclaredType {
    /** The storage code of a type whose values are short and have tags of their own. */
    protected static final int NO_STORAGE_CODE = -1;

    private final DataType type;
    private final int oid;
    private final TypeCategory category;
    private final List<String> names;
    private volatile @Nullable SqlType<?> arrayType;
    private final int storageCode;

    /**
     * @param storageCode the byte that stands for {@link #toBytes}'s form in a row and in a pointer to a large value. It
     *     is part of the file format.
     * @param names first that in {@code pg_type}, then the other single words that SQL takes for the type
     */
    protected SqlType(DataType type, int oid, TypeCategory category, int storageCode, String... names) {
        this.storageCode = storageCode;
        this.type = type;
        this.oid = oid;
        this.category = category;
        this.names = List.of(names);
    }

    /** This type as one that takes any object. It fails with a ClassCastException on a value of another type. */
    @SuppressWarnings("unchecked")
    public final SqlType<Object> erased() {
        return (SqlType<Object>) this;
    }

    // Names

    /** The type without a length or precision. */
    public final DataType type() {
        return type;
    }

    public final Class<?> valueClass() {
        return type.kind().valueClass();
    }

    public final int oid() {
        return oid;
    }

    @Override
    public final TypeCategory category() {
        return category;
    }

    @Override
    public final String sqlName() {
        return type.toString();
    }

    /** The name in {@code pg_type}, such as {@code float8}. */
    public final String internalName() {
        return names.get(0);
    }

    final List<String> names() {
        return names;
    }

    // Types of one kind that differ in their detail

    /** The type of this kind that has the detail. */
    protected SqlType<?> withDetail(DataType.Detail detail) {
        throw new SengiException(SqlState.INVALID_PARAMETER_VALUE, "type " + sqlName() + " takes no detail");
    }

    /** Appends, to a type in the catalog, what describes it beyond its kind and limits. */
    protected void writeDetail(DataType type, ByteWriter out) {}

    protected DataType.@Nullable Detail readDetail(ByteReader in) {
        return null;
    }

    /** The type of a value of this class that comes without one. */
    protected DataType typeOf(T value) {
        return type;
    }

    /** The type of the elements, if this is an array. */
    public @Nullable SqlType<?> elementType() {
        return null;
    }

    /** The type of arrays of this one. */
    public SqlType<?> arrayType() {
        SqlType<?> known = arrayType;
        if (known == null) arrayType = known = new ArrayType(this);
        return known;
    }

    // Length and precision

    /** What SQL may write in parentheses after the name, such as {@code precision} and {@code scale}. */
    public List<String> modifierNames() {
        return List.of();
    }

    /** The type with one or more such numbers; 22023 if they are out of range. */
    public DataType withModifiers(List<Integer> modifiers) {
        throw new SengiException(SqlState.INVALID_PARAMETER_VALUE, "type " + sqlName() + " takes no length");
    }

    /** Refuses, with 22023, a length, precision or scale that the type cannot have. */
    public void checkModifiers(DataType limited) {
        checkModifiers(limited, 0, 0);
    }

    protected static void checkModifiers(DataType type, int maxPrecision, int maxScale) {
        String problem = null;
        if (type.precision() < 0 || type.precision() > maxPrecision) {
            problem = maxPrecision == 0
                    ? "takes no length"
                    : "must have a length or precision between 1 and " + maxPrecision;
        } else if (type.scale() < -maxScale || type.scale() > maxScale) {
            problem = maxScale == 0 ? "takes no scale" : "must have a scale between -" + maxScale + " and " + maxScale;
        }
        if (problem != null) throw new SengiException(SqlState.INVALID_PARAMETER_VALUE, "type " + type + " " + problem);
    }

    /** The value as a column stores it: rounded to its limits, or refused. The column's name is for errors. */
    public T fit(T value, DataType limited, @Nullable String column) {
        return value;
    }

    /** As {@link #fit}, for an explicit cast, which may cut what an assignment refuses. */
    public T fitExplicitly(T value, DataType limited) {
        return fit(value, limited, null);
    }

    // Text

    /** Reads PostgreSQL's text form, with the limits applied. The zone is for an instant whose text names none. */
    public T parse(String text, DataType limited, ZoneId zone) {
        return fit(parse(text, zone), limited, null);
    }

    protected abstract T parse(String text, ZoneId zone);

    /** PostgreSQL's text form. */
    public String format(T value, ZoneId zone) {
        return value.toString();
    }

    /** Whether the text form depends on the session's settings. */
    public boolean hasStableText() {
        return false;
    }

    /** Whether the text form is ASCII without meaningful space around it, so that an import may tidy it first. */
    public boolean hasPlainText() {
        return false;
    }

    // The binary form of PostgreSQL's protocol, which for text is its UTF-8. Arrays and records name their parts' oids,
    // so the sql module puts theirs together.

    public byte[] send(T value) {
        return Utf8.bytes(format(value, ZoneOffset.UTC));
    }

    /** Reads what {@link #send} gives. The caller refuses bytes that are too few or left over, and then applies {@link #fit}. */
    public T receive(ByteBuffer in) {
        return parse(ClientText.read(in), ZoneOffset.UTC);
    }

    protected final SengiException invalidBinary(String why) {
        return new SengiException(
                SqlState.INVALID_BINARY_REPRESENTATION, "incorrect binary data format for type " + this + ": " + why);
    }

    // Order

    /** Whether values can be compared, sorted and indexed. */
    public boolean isOrdered() {
        return true;
    }

    public abstract int compare(T a, T b);

    /** As {@link #compare(Object, Object)}, where the way between the two values' types depends on the zone. */
    public int compare(T a, T b, ZoneId zone) {
        return compare(a, b);
    }

    /** An object whose {@code equals} and {@code hashCode} follow {@link #compare}. */
    public Object hashKey(T value, ZoneId zone) {
        return value;
    }

    /** Any one value, at which a range can be divided. */
    public T anyValue() {
        return parse("0", ZoneOffset.UTC);
    }

    /** Whether {@link #compare} and {@link #hashKey} take the other's values as they are: PostgreSQL's operator family. */
    public boolean sharesOperatorsWith(SqlType<?> other) {
        return equals(other);
    }

    /** The type whose operators serve this one. */
    public SqlType<?> operandType() {
        return this;
    }

    // Casts. Those through text need not be declared; see Casts.

    protected @Nullable TypeCast castFrom(SqlType<?> source) {
        return null;
    }

    protected @Nullable TypeCast castTo(SqlType<?> target) {
        return null;
    }

    /** The type in which the two are compared, if it is not simply the one to which the other casts implicitly. */
    protected @Nullable SqlType<?> comparisonTypeWith(SqlType<?> other) {
        return null;
    }

    // Keys

    /** Appends bytes whose unsigned order is that of {@link #compare}, and which begin no other value's. */
    protected abstract void writeKey(T value, ByteWriter out);

    /** Reads them. A {@code flip} of -1 says that every bit was inverted, and one of 0 that none was. */
    protected abstract T readKey(DataType limited, ByteReader in, int flip);

    /** Whether {@link #readKey} gives back the very value, so that an index can answer without its table. */
    public boolean keyHoldsValue() {
        return false;
    }

    /** Whether {@link #writeKey} takes the other's values as they are. */
    public boolean sharesKeysWith(SqlType<?> other) {
        return equals(other);
    }

    // Stored bytes. A type needs only a storage code; one that claims tags also replaces write, read and storedBytes.

    final int storageCode() {
        return storageCode;
    }

    /** Whether a value may be long enough to be stored out of line. */
    public final boolean mayBeLong() {
        return storageCode != NO_STORAGE_CODE;
    }

    /** The value's raw bytes, from which {@link #fromBytes} makes it again without the catalog. */
    protected byte[] toBytes(T value) {
        return Utf8.bytes(format(value, ZoneOffset.UTC));
    }

    protected T fromBytes(byte[] raw) {
        try {
            return parse(new String(raw, UTF_8), ZoneOffset.UTC);
        } catch (SengiException unreadable) {
            throw CodecErrors.malformed("a stored value is no " + sqlName());
        }
    }

    /** Claims the tags that {@link #write} uses. */
    protected void claimTags(RowCodec.Tags tags) {}

    /** Appends the value with its tag. */
    protected void write(T value, ByteWriter out) {
        RowCodec.writeCoded(storageCode(), toBytes(value), out);
    }

    /** How many bytes {@link #write} appends. */
    protected int storedBytes(T value) {
        return RowCodec.countedSize(1 + toBytes(value).length);
    }

    /** Reads the bytes that follow one of the claimed tags. */
    protected T read(int tag, int bytes, ByteReader in) {
        return fromBytes(in.bytes(bytes));
    }

    /**
     * The value that a row's bytes stand for when they decode to another class, as they do for a type that writes
     * itself as another does. Null means that the row is damaged.
     */
    public @Nullable T fromStored(Object stored) {
        return null;
    }

    // JDBC

    public abstract JdbcProfile jdbcProfile(DataType limited);

    /** The codes of {@code java.sql.Types} by which a caller asks for this type. */
    public List<Integer> jdbcCodes() {
        return List.of();
    }

    /** The type with the limits that JDBC's list of types reports. */
    public DataType widest() {
        return type;
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return this == other || (other instanceof SqlType<?> that && type.equals(that.type));
    }

    @Override
    public final int hashCode() {
        return type.hashCode();
    }

    @Override
    public final String toString() {
        return sqlName();
    }
}
