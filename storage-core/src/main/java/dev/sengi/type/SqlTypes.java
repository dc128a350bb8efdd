package dev.sengi.type;

import static java.util.Objects.requireNonNull;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.CodecErrors;
import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The list of types, and the ways to find one. */
public final class SqlTypes {
    private static final List<SqlType<Object>> ALL = new ArrayList<>();
    private static final Map<Kind, SqlType<Object>> BY_KIND = new EnumMap<>(Kind.class);
    private static final Map<Class<?>, SqlType<Object>> BY_CLASS = new HashMap<>();
    private static final Map<String, SqlType<Object>> BY_NAME = new HashMap<>();
    private static final Map<Integer, SqlType<Object>> BY_STORAGE_CODE = new HashMap<>();

    // Of the types that share a Java class, the first is that of a value which comes without a type.
    public static final BooleanType BOOLEAN = add(new BooleanType());
    public static final SmallintType SMALLINT = add(new SmallintType());
    public static final IntegerType INTEGER = add(new IntegerType());
    public static final BigintType BIGINT = add(new BigintType());
    public static final RealType REAL = add(new RealType());
    public static final DoubleType DOUBLE = add(new DoubleType());
    public static final NumericType NUMERIC = add(new NumericType());
    public static final TextType TEXT = add(new TextType());
    public static final VarcharType VARCHAR = add(new VarcharType());
    public static final BpcharType BPCHAR = add(new BpcharType());
    public static final CitextType CITEXT = add(new CitextType());
    public static final NetworkType INET = add(new NetworkType(DataType.INET, 869));
    public static final NetworkType CIDR = add(new NetworkType(DataType.CIDR, 650));
    public static final ByteaType BYTEA = add(new ByteaType());
    public static final UuidType UUID = add(new UuidType());
    public static final JsonType JSON = add(new JsonType());
    public static final JsonbType JSONB = add(new JsonbType());
    public static final JsonPathType JSONPATH = add(new JsonPathType());
    public static final AnyArrayType ARRAY = add(new AnyArrayType());
    public static final DateType DATE = add(new DateType());
    public static final TimestampType TIMESTAMP = add(new TimestampType());
    public static final TimestamptzType TIMESTAMPTZ = add(new TimestamptzType());
    public static final TimeType TIME = add(new TimeType());
    public static final IntervalType INTERVAL = add(new IntervalType());

    public static final EnumType ENUM = add(new EnumType());
    public static final TidType TID = add(new TidType());
    public static final XidType XID = add(new XidType());
    public static final NameType NAME = add(new NameType());
    public static final ByteCharType BYTE_CHAR = add(new ByteCharType());
    public static final OidType OID = add(new OidType());
    public static final OidAliasType REGCLASS = add(OidAliasType.regclass());
    public static final OidAliasType REGTYPE = add(OidAliasType.regtype());
    public static final OidAliasType REGNAMESPACE = add(OidAliasType.regnamespace());
    public static final OidAliasType REGPROC = add(OidAliasType.regproc());
    public static final OidAliasType REGPROCEDURE = add(OidAliasType.regprocedure());
    public static final OidAliasType REGROLE = add(OidAliasType.regrole());
    public static final VectorType INT2VECTOR = add(VectorType.of(SMALLINT));
    public static final VectorType OIDVECTOR = add(VectorType.of(OID));
    public static final RecordType RECORD = add(new RecordType());
    public static final VoidType VOID = add(new VoidType());

    private SqlTypes() {}

    private static <S extends SqlType<?>> S add(S added) {
        SqlType<Object> type = added.erased();
        ALL.add(type);
        BY_KIND.put(type.type().kind(), type);
        BY_CLASS.putIfAbsent(type.valueClass(), type);
        for (String name : type.names()) BY_NAME.put(name, type);
        if (type.mayBeLong()) requireAlike(BY_STORAGE_CODE.putIfAbsent(type.storageCode(), type), type);
        return added;
    }

    /** Types may share a tag or a storage code only if the same bytes give them the same object. */
    static void requireAlike(@Nullable SqlType<?> owner, SqlType<?> claimant) {
        if (owner != null && owner.valueClass() != claimant.valueClass())
            throw new IllegalStateException(owner + " and " + claimant + " claim the same tag or storage code.");
    }

    /** One type for each kind. */
    public static List<SqlType<?>> all() {
        return Collections.unmodifiableList(ALL);
    }

    public static SqlType<?> of(DataType type) {
        DataType.Detail detail = type.detail();
        return detail == null ? of(type.kind()) : of(type.kind()).withDetail(detail);
    }

    static SqlType<Object> of(Kind kind) {
        return requireNonNull(BY_KIND.get(kind));
    }

    /** The type without its length or precision. */
    public static DataType unlimited(DataType type) {
        return of(type).type();
    }

    /** The built-in type of that name in SQL, if there is one. */
    public static @Nullable SqlType<?> named(String name) {
        return BY_NAME.get(name);
    }

    /** The type of values of that class which come without one, if there is such a type. */
    public static @Nullable SqlType<Object> ofClass(Class<?> valueClass) {
        SqlType<Object> exact = BY_CLASS.get(valueClass);
        if (exact != null) return exact;
        for (SqlType<Object> type : ALL) {
            if (type.valueClass().isAssignableFrom(valueClass)) return type;
        }
        return null;
    }

    /** The type that can store the value and read it back, whatever type the value belongs to. */
    static SqlType<Object> storing(Object value) {
        SqlType<Object> type = ofClass(value.getClass());
        if (type == null) throw CodecErrors.notStorable(value);
        return type;
    }

    static SqlType<Object> ofStorageCode(int code) {
        SqlType<Object> type = BY_STORAGE_CODE.get(code);
        if (type == null) throw CodecErrors.malformed("no type has the storage code " + code);
        return type;
    }

    /** Appends a type as the catalog stores it: its kind's name, precision (4), scale (4) and detail. */
    public static void write(DataType type, ByteWriter out) {
        out.string(type.kind().name());
        out.i32(type.precision());
        out.i32(type.scale());
        of(type.kind()).writeDetail(type, out);
    }

    public static DataType read(ByteReader in) {
        Kind kind = Kind.valueOf(in.string());
        return new DataType(kind, in.i32(), in.i32(), of(kind).readDetail(in));
    }
}
