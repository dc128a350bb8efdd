package dev.sengi.expression;

import static dev.sengi.type.SqlTypes.BIGINT;
import static dev.sengi.type.SqlTypes.BOOLEAN;
import static dev.sengi.type.SqlTypes.CIDR;
import static dev.sengi.type.SqlTypes.INET;
import static dev.sengi.type.SqlTypes.INTEGER;
import static dev.sengi.type.SqlTypes.TEXT;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.type.IpAddress;
import dev.sengi.type.NetworkType;
import dev.sengi.type.SqlType;
import dev.sengi.type.TypeErrors;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/** The functions and operators of {@code inet} and {@code cidr}. */
final class NetworkFunctions {
    private NetworkFunctions() {}

    static void declare(Functions functions) {
        unary(functions, "host", TEXT, IpAddress::host);
        unary(functions, "abbrev", TEXT, IpAddress::asInet);
        functions
                .immutable("abbrev", CIDR)
                .returns(TEXT, (String value) -> IpAddress.of(value).abbreviated());
        unary(functions, "family", INTEGER, a -> a.width() == IpAddress.V4_BITS ? 4 : 6);
        unary(functions, "masklen", INTEGER, IpAddress::prefix);
        unary(functions, "network", CIDR, CIDR::valueOf);
        unary(
                functions,
                "broadcast",
                INET,
                a -> a.withBits(a.bits().or(a.hostMask())).asInet());
        unary(functions, "netmask", INET, a -> a.withBits(a.hostMask().not()).host());
        unary(functions, "hostmask", INET, a -> a.withBits(a.hostMask()).host());
        unary(functions, "~", INET, a -> a.withBits(a.bits().not()).asInet());
        binary(functions, "<<", BOOLEAN, (a, b) -> b.contains(a) && b.prefix() < a.prefix());
        binary(functions, "<<=", BOOLEAN, (a, b) -> b.contains(a));
        binary(functions, ">>", BOOLEAN, (a, b) -> a.contains(b) && a.prefix() < b.prefix());
        binary(functions, ">>=", BOOLEAN, IpAddress::contains);
        binary(functions, "&&", BOOLEAN, (a, b) -> a.contains(b) || b.contains(a));
        binary(functions, "&", INET, (a, b) -> combined(a, b, a.bits().and(b.bits())));
        binary(functions, "|", INET, (a, b) -> combined(a, b, a.bits().or(b.bits())));
        binary(functions, "inet_same_family", BOOLEAN, (a, b) -> a.width() == b.width());
        binary(functions, "inet_merge", CIDR, (a, b) -> {
            requireOneFamily(a, b);
            int shared = a.width() - a.bits().xor(b.bits()).bitLength();
            return CIDR.valueOf(a.withPrefix(Math.min(shared, Math.min(a.prefix(), b.prefix()))));
        });
        binary(functions, "-", BIGINT, (a, b) -> {
            requireOneFamily(a, b);
            return BIGINT.convert(new BigDecimal(a.bits().subtract(b.bits())));
        });
        functions
                .immutable("+", INET, BIGINT)
                .returns(INET, (String value, Long step) -> moved(value, BigInteger.valueOf(step)));
        functions
                .immutable("+", BIGINT, INET)
                .returns(INET, (Long step, String value) -> moved(value, BigInteger.valueOf(step)));
        functions
                .immutable("-", INET, BIGINT)
                .returns(
                        INET,
                        (String value, Long step) ->
                                moved(value, BigInteger.valueOf(step).negate()));
        for (NetworkType type : List.of(INET, CIDR)) {
            functions.immutable("set_masklen", type, INTEGER).returns(type, (String value, Integer length) -> {
                IpAddress address = IpAddress.of(value);
                if (length < -1 || length > address.width())
                    throw new SengiException(SqlState.INVALID_PARAMETER_VALUE, "invalid mask length: " + length);
                return type.valueOf(address.withPrefix(length == -1 ? address.width() : length));
            });
        }
    }

    private static void unary(Functions functions, String name, SqlType<?> result, Function<IpAddress, Object> body) {
        functions.immutable(name, INET).returns(result, (String value) -> body.apply(IpAddress.of(value)));
    }

    private static void binary(
            Functions functions, String name, SqlType<?> result, BiFunction<IpAddress, IpAddress, Object> body) {
        functions
                .immutable(name, INET, INET)
                .returns(result, (String a, String b) -> body.apply(IpAddress.of(a), IpAddress.of(b)));
    }

    private static String combined(IpAddress a, IpAddress b, BigInteger bits) {
        requireOneFamily(a, b);
        return new IpAddress(a.width(), bits, Math.max(a.prefix(), b.prefix())).asInet();
    }

    private static String moved(String value, BigInteger step) {
        IpAddress address = IpAddress.of(value);
        BigInteger bits = address.bits().add(step);
        if (bits.signum() < 0 || bits.bitLength() > address.width()) throw TypeErrors.outOfRange(INET);
        return address.withBits(bits).asInet();
    }

    private static void requireOneFamily(IpAddress a, IpAddress b) {
        if (a.width() != b.width())
            throw new SengiException(
                    SqlState.INVALID_PARAMETER_VALUE, "an IPv4 and an IPv6 address cannot be combined");
    }
}
