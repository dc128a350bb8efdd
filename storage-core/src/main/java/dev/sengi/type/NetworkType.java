package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.CodecErrors;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.sql.Types;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * {@code inet} and {@code cidr}. A value is the string that PostgreSQL prints, and is stored as text. A key has the
 * address's size in bytes (1), the network's address, the prefix's length (1) and the whole address.
 */
public final class NetworkType extends SqlType<String> {
    private static final byte FAMILY_V4 = 2;
    private static final byte FAMILY_V6 = 3;

    private final boolean cidr;

    NetworkType(DataType type, int oid) {
        super(type, oid, TypeCategory.NETWORK, SqlTypes.TEXT.storageCode(), type.toString());
        cidr = type.equals(DataType.CIDR);
    }

    /** The address as a value of this type. A {@code cidr} drops the bits after the prefix. */
    public String valueOf(IpAddress address) {
        return cidr ? address.network().asCidr() : address.asInet();
    }

    @Override
    protected String parse(String text, ZoneId zone) {
        IpAddress address = IpAddress.parse(text, cidr);
        if (address == null) throw TypeErrors.invalidText(this, text);
        if (cidr && !address.equals(address.network()))
            throw new SengiException(
                    SqlState.INVALID_TEXT_REPRESENTATION,
                    "invalid cidr value " + TypeErrors.quoted(text) + ": it has bits set to the right of its mask");
        return valueOf(address);
    }

    @Override
    public String fit(String value, DataType limited, @Nullable String column) {
        return parse(value, ZoneOffset.UTC);
    }

    @Override
    protected String fromBytes(byte[] raw) {
        return new String(raw, StandardCharsets.UTF_8);
    }

    @Override
    public boolean isPreferred() {
        return !cidr;
    }

    @Override
    public boolean hasPlainText() {
        return true;
    }

    @Override
    public int compare(String a, String b) {
        return address(a).compareTo(address(b));
    }

    @Override
    public Object hashKey(String value, ZoneId zone) {
        return address(value);
    }

    @Override
    public String anyValue() {
        return "0.0.0.0/0";
    }

    /** A key that a program searches for has not been through {@link #fit}. */
    private IpAddress address(String value) {
        IpAddress address = IpAddress.parse(value, cidr);
        if (address == null) throw TypeErrors.invalidText(this, value);
        return address;
    }

    @Override
    public SqlType<?> operandType() {
        return SqlTypes.INET;
    }

    @Override
    public boolean sharesOperatorsWith(SqlType<?> other) {
        return other instanceof NetworkType;
    }

    @Override
    public boolean sharesKeysWith(SqlType<?> other) {
        return other instanceof NetworkType;
    }

    @Override
    protected @Nullable TypeCast castTo(SqlType<?> target) {
        if (target instanceof NetworkType other) {
            TypeCast.Level level = cidr ? TypeCast.Level.IMPLICIT : TypeCast.Level.ASSIGNMENT;
            return new TypeCast(level, false, (value, zone) -> other.valueOf(address((String) value)));
        }
        if (!(target instanceof StringType)) return null;
        return new TypeCast(
                TypeCast.Level.ASSIGNMENT,
                false,
                (value, zone) -> address((String) value).asCidr());
    }

    @Override
    protected void writeKey(String value, ByteWriter out) {
        IpAddress address = address(value);
        out.u8(address.width() / Byte.SIZE);
        writeBits(address.network(), out);
        out.u8(address.prefix());
        writeBits(address, out);
    }

    private static void writeBits(IpAddress address, ByteWriter out) {
        for (int shift = address.width() - Integer.SIZE; shift >= 0; shift -= Integer.SIZE)
            out.i32(address.bits().shiftRight(shift).intValue());
    }

    @Override
    protected String readKey(DataType limited, ByteReader in, int flip) {
        int width = ((in.u8() ^ flip) & 0xFF) * Byte.SIZE;
        if (width != IpAddress.V4_BITS && width != IpAddress.V6_BITS)
            throw CodecErrors.malformed("an address has " + width + " bits");
        readBits(width, in, flip);
        int prefix = (in.u8() ^ flip) & 0xFF;
        if (prefix > width) throw CodecErrors.malformed("an address has a prefix of " + prefix + " bits");
        return valueOf(new IpAddress(width, readBits(width, in, flip), prefix));
    }

    private static BigInteger readBits(int width, ByteReader in, int flip) {
        byte[] bytes = new byte[width / Byte.SIZE];
        for (int i = 0; i < bytes.length; i++) bytes[i] = (byte) (in.u8() ^ flip);
        return new BigInteger(1, bytes);
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return new JdbcProfile(Types.OTHER, String.class.getName(), JdbcProfile.UNLIMITED, 0, JdbcProfile.UNLIMITED);
    }

    @Override
    public byte[] send(String value) {
        IpAddress address = IpAddress.of(value);
        int length = address.width() / Byte.SIZE;
        ByteBuffer out = ByteBuffer.allocate(4 + length)
                .put(address.width() == IpAddress.V4_BITS ? FAMILY_V4 : FAMILY_V6)
                .put((byte) address.prefix())
                .put((byte) (cidr ? 1 : 0))
                .put((byte) length);
        for (int i = length - 1; i >= 0; i--)
            out.put(address.bits().shiftRight(i * Byte.SIZE).byteValue());
        return out.array();
    }

    @Override
    public String receive(ByteBuffer in) {
        byte family = in.get();
        int prefix = Byte.toUnsignedInt(in.get());
        in.get(); // Whether the sender took it for a cidr, which PostgreSQL ignores too.
        int width = family == FAMILY_V4 ? IpAddress.V4_BITS : IpAddress.V6_BITS;
        byte[] bits = new byte[width / Byte.SIZE];
        if ((family != FAMILY_V4 && family != FAMILY_V6) || prefix > width || in.get() != bits.length)
            throw invalidBinary("its family, prefix and length do not agree");
        in.get(bits);
        return parse(new IpAddress(width, new BigInteger(1, bits), prefix).asCidr(), ZoneOffset.UTC);
    }
}
