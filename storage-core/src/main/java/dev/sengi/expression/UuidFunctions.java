package dev.sengi.expression;

import dev.sengi.codec.Utf8;
import dev.sengi.type.SqlTypes;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** The functions that make UUIDs, with those of the extension {@code uuid-ossp}. */
final class UuidFunctions {
    /** The namespaces of RFC 4122 differ in one digit. */
    private static final Map<String, Integer> NAMESPACES = Map.of("dns", 0, "url", 1, "oid", 2, "x500", 4);

    /** From the start of the Gregorian calendar to 1970, in tenths of a microsecond. */
    private static final long TICKS_BEFORE_1970 = 0x01B2_1DD2_1381_4000L;

    private static final long MULTICAST_BIT = 1L << 40;

    private UuidFunctions() {}

    static void declare(Functions functions) {
        functions
                .immutable("uuid_send", SqlTypes.UUID)
                .returns(
                        SqlTypes.BYTEA,
                        (UUID id) -> ByteBuffer.allocate(2 * Long.BYTES)
                                .putLong(id.getMostSignificantBits())
                                .putLong(id.getLeastSignificantBits())
                                .array());
        for (String name : List.of("gen_random_uuid", "uuid_generate_v4"))
            functions.declare(name, Volatility.VOLATILE).computes(SqlTypes.UUID, (none, context) -> UUID.randomUUID());
        for (String name : List.of("uuid_generate_v1", "uuid_generate_v1mc"))
            functions.declare(name, Volatility.VOLATILE).computes(SqlTypes.UUID, (none, context) -> fromClock());
        functions
                .immutable("uuid_generate_v3", SqlTypes.UUID, SqlTypes.TEXT)
                .returns(SqlTypes.UUID, (UUID space, String name) -> fromName(space, name, "md5", 3));
        functions
                .immutable("uuid_generate_v5", SqlTypes.UUID, SqlTypes.TEXT)
                .returns(SqlTypes.UUID, (UUID space, String name) -> fromName(space, name, "sha1", 5));
        functions.immutable("uuid_nil").computes(SqlTypes.UUID, (none, context) -> new UUID(0, 0));
        NAMESPACES.forEach((name, digit) -> functions
                .immutable("uuid_ns_" + name)
                .computes(
                        SqlTypes.UUID,
                        (none, context) -> UUID.fromString("6ba7b81" + digit + "-9dad-11d1-80b4-00c04fd430c8")));
    }

    /** The clock sequence and the node are random, so the machine's address stays private. */
    private static UUID fromClock() {
        Instant now = Instant.now();
        long ticks = TICKS_BEFORE_1970 + now.getEpochSecond() * 10_000_000 + now.getNano() / 100;
        long high = (ticks << 32) | ((ticks >>> 16) & 0xFFFF_0000L) | (ticks >>> 48);
        return versioned(high, UUID.randomUUID().getLeastSignificantBits() | MULTICAST_BIT, 1);
    }

    private static UUID fromName(UUID space, String name, String algorithm, int version) {
        MessageDigest digest = DigestFunctions.digest(algorithm);
        digest.update(ByteBuffer.allocate(2 * Long.BYTES)
                .putLong(space.getMostSignificantBits())
                .putLong(space.getLeastSignificantBits())
                .array());
        ByteBuffer hash = ByteBuffer.wrap(digest.digest(Utf8.bytes(name)));
        return versioned(hash.getLong(0), hash.getLong(Long.BYTES), version);
    }

    private static UUID versioned(long high, long low, long version) {
        return new UUID((high & ~0xF000L) | (version << 12), (low & (-1L >>> 2)) | Long.MIN_VALUE);
    }
}
