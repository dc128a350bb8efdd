package dev.sengi.type;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.CodecErrors;
import dev.sengi.codec.Utf8;
import dev.sengi.schema.DataType;
import dev.sengi.util.NamedOid;
import java.nio.ByteBuffer;
import java.sql.Types;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * {@code regclass} and its kin: an oid that is read and shown as its object's name. Only the catalog can make a value,
 * so the casts to these types are carried out by a session's {@code ObjectNames}. No column has such a type, since the
 * name in a stored value would go stale.
 */
public final class OidAliasType extends SqlType<NamedOid> {
    private static final int STORAGE_CODE = 27;

    private OidAliasType(DataType.Kind kind, int oid) {
        super(DataType.of(kind), oid, TypeCategory.NUMBER, STORAGE_CODE, kind.sqlName());
    }

    static OidAliasType regclass() {
        return new OidAliasType(DataType.Kind.REGCLASS, 2205);
    }

    static OidAliasType regtype() {
        return new OidAliasType(DataType.Kind.REGTYPE, 2206);
    }

    static OidAliasType regnamespace() {
        return new OidAliasType(DataType.Kind.REGNAMESPACE, 4089);
    }

    static OidAliasType regproc() {
        return new OidAliasType(DataType.Kind.REGPROC, 24);
    }

    static OidAliasType regprocedure() {
        return new OidAliasType(DataType.Kind.REGPROCEDURE, 2202);
    }

    static OidAliasType regrole() {
        return new OidAliasType(DataType.Kind.REGROLE, 4096);
    }

    /** Whether it is such a type, or an array of one. */
    public static boolean isIn(SqlType<?> type) {
        return type instanceof OidAliasType || type.elementType() instanceof OidAliasType;
    }

    @Override
    protected NamedOid parse(String text, ZoneId zone) {
        if (NumberText.isInteger(text)) return NamedOid.unnamed(SqlTypes.OID.parse(text, zone));
        throw TypeErrors.unsupported("a name cannot be read as " + sqlName() + " here; write a cast");
    }

    @Override
    public boolean hasStableText() {
        return true;
    }

    @Override
    public int compare(NamedOid a, NamedOid b) {
        return Long.compare(a.oid(), b.oid());
    }

    @Override
    public Object hashKey(NamedOid value, ZoneId zone) {
        return value.oid();
    }

    @Override
    protected @Nullable SqlType<?> comparisonTypeWith(SqlType<?> other) {
        return other instanceof OidAliasType || Casts.isImplicit(other, SqlTypes.OID) ? SqlTypes.OID : null;
    }

    @Override
    protected @Nullable TypeCast castFrom(SqlType<?> source) {
        if (type().kind() == DataType.Kind.REGCLASS && source.operandType() instanceof TextType)
            return new TypeCast(TypeCast.Level.IMPLICIT, true, (value, zone) -> parse((String) value, zone));
        if (!(source instanceof OidType || source instanceof WholeNumberType)) return null;
        TypeCast toOid = Casts.between(source, SqlTypes.OID);
        return new TypeCast(
                TypeCast.Level.IMPLICIT, true, (value, zone) -> NamedOid.unnamed((Long) toOid.apply(value, zone)));
    }

    @Override
    protected @Nullable TypeCast castTo(SqlType<?> target) {
        TypeCast fromOid = target instanceof OidType ? TypeCast.RELABEL : SqlTypes.OID.castTo(target);
        return fromOid == null
                ? null
                : new TypeCast(fromOid.level(), false, (value, zone) -> fromOid.apply(((NamedOid) value).oid(), zone));
    }

    @Override
    protected void writeKey(NamedOid value, ByteWriter out) {
        KeyCodec.writeLong(value.oid(), out);
    }

    @Override
    protected NamedOid readKey(DataType limited, ByteReader in, int flip) {
        return NamedOid.unnamed(KeyCodec.readLong(in, flip));
    }

    @Override
    protected byte[] toBytes(NamedOid value) {
        return Utf8.bytes(value.oid() + " " + value.name());
    }

    @Override
    protected NamedOid fromBytes(byte[] raw) {
        String[] parts = new String(raw, UTF_8).split(" ", 2);
        if (parts.length < 2 || !parts[0].matches("\\d{1,10}"))
            throw CodecErrors.malformed("a stored " + this + " has no oid");
        return new NamedOid(Long.parseLong(parts[0]), parts[1]);
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return new JdbcProfile(Types.OTHER, String.class.getName(), JdbcProfile.UNLIMITED, 0, JdbcProfile.UNLIMITED);
    }

    @Override
    public byte[] send(NamedOid value) {
        return SqlTypes.OID.send(value.oid());
    }

    @Override
    public NamedOid receive(ByteBuffer in) {
        return NamedOid.unnamed(SqlTypes.OID.receive(in));
    }
}
