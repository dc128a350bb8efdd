package dev.sengi.type;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An IPv4 or IPv6 address with the length of its network's prefix. It is read and printed without any name lookup.
 *
 * @param width 32 or 128 bits
 */
public record IpAddress(int width, BigInteger bits, int prefix) implements Comparable<IpAddress> {
    public static final int V4_BITS = 32;
    static final int V6_BITS = 128;
    private static final int GROUPS = 8;
    private static final int MAX_TEXT_LENGTH = 100;
    private static final Pattern DECIMAL = Pattern.compile("\\d{1,9}");
    private static final Pattern GROUP = Pattern.compile("\\p{XDigit}{1,4}");

    /** Reads a value of {@code inet} or {@code cidr}. */
    public static IpAddress of(String value) {
        return requireNonNull(parse(value, false));
    }

    /** Null if it is no address. A network of IPv4 may leave out bytes, and its prefix, which its class then gives. */
    static @Nullable IpAddress parse(String text, boolean network) {
        if (text.length() > MAX_TEXT_LENGTH) return null;
        int slash = text.indexOf('/');
        if (slash >= 0 && !DECIMAL.matcher(text.substring(slash + 1)).matches()) return null;
        int prefix = slash < 0 ? -1 : Integer.parseInt(text.substring(slash + 1));
        String address = slash < 0 ? text : text.substring(0, slash);
        IpAddress read = address.contains(":")
                ? parseV6(address, prefix < 0 ? V6_BITS : prefix)
                : parseV4(address, prefix, network);
        return read != null && read.prefix <= read.width ? read : null;
    }

    private static @Nullable IpAddress parseV4(String address, int givenPrefix, boolean network) {
        String[] bytes = address.split("\\.", -1);
        if (bytes.length > 4) return null;
        long bits = 0;
        for (int i = 0; i < bytes.length; i++) {
            if (!DECIMAL.matcher(bytes[i]).matches() || Integer.parseInt(bytes[i]) > 0xFF) return null;
            bits |= Long.parseLong(bytes[i]) << (24 - 8 * i);
        }
        int prefix = givenPrefix >= 0 ? givenPrefix : network ? classPrefix(bits >> 24, bytes.length) : V4_BITS;
        return !network && prefix / 8 > bytes.length ? null : new IpAddress(V4_BITS, BigInteger.valueOf(bits), prefix);
    }

    private static int classPrefix(long first, int bytes) {
        if (first == 224 && bytes == 1) return 4;
        return Math.max(8 * bytes, first >= 240 ? 32 : first >= 224 ? 8 : first >= 192 ? 24 : first >= 128 ? 16 : 8);
    }

    private static @Nullable IpAddress parseV6(String address, int prefix) {
        String hex = address;
        if (address.contains(".")) {
            int last = address.lastIndexOf(':') + 1;
            IpAddress tail = parseV4(address.substring(last), -1, false);
            if (tail == null) return null;
            hex = address.substring(0, last)
                    + Integer.toHexString(tail.bits.intValue() >>> 16)
                    + ':'
                    + Integer.toHexString(tail.bits.intValue() & 0xFFFF);
        }
        int gap = hex.indexOf("::");
        List<String> groups = new ArrayList<>(groupsOf(gap < 0 ? hex : hex.substring(0, gap)));
        if (gap >= 0) {
            List<String> after = groupsOf(hex.substring(gap + 2));
            groups.addAll(Collections.nCopies(Math.max(1, GROUPS - groups.size() - after.size()), "0"));
            groups.addAll(after);
        }
        if (groups.size() != GROUPS || !groups.stream().allMatch(GROUP.asMatchPredicate())) return null;
        BigInteger bits = BigInteger.ZERO;
        for (String group : groups) bits = bits.shiftLeft(16).or(new BigInteger(group, 16));
        return new IpAddress(V6_BITS, bits, prefix);
    }

    private static List<String> groupsOf(String text) {
        return text.isEmpty() ? List.of() : List.of(text.split(":", -1));
    }

    public IpAddress withBits(BigInteger other) {
        return new IpAddress(width, other.and(ones(width)), prefix);
    }

    public IpAddress withPrefix(int other) {
        return new IpAddress(width, bits, other);
    }

    /** The bits that follow the prefix. */
    public BigInteger hostMask() {
        return ones(width - prefix);
    }

    public IpAddress network() {
        return withBits(bits.andNot(hostMask()));
    }

    /** Whether the other's network is this one's or lies within it. */
    public boolean contains(IpAddress other) {
        return width == other.width
                && prefix <= other.prefix
                && network().equals(other.withPrefix(prefix).network());
    }

    private static BigInteger ones(int count) {
        return BigInteger.ONE.shiftLeft(count).subtract(BigInteger.ONE);
    }

    /** By family, then network, then the prefix's length, then the whole address. */
    @Override
    public int compareTo(IpAddress other) {
        if (width != other.width) return Integer.compare(width, other.width);
        int order = network().bits.compareTo(other.network().bits);
        if (order == 0) order = Integer.compare(prefix, other.prefix);
        return order != 0 ? order : bits.compareTo(other.bits);
    }

    /** The address alone. */
    public String host() {
        if (width == V4_BITS) return dotted(4);
        int gapStart = 0;
        int gapLength = 0;
        int run = 0;
        for (int i = 0; i < GROUPS; i++) {
            run = group(i) == 0 ? run + 1 : 0;
            if (run > gapLength) {
                gapLength = run;
                gapStart = i + 1 - run;
            }
        }
        if (gapStart == 0 && gapLength == 6) return "::" + dotted(4);
        if (gapStart == 0 && gapLength == 5 && group(5) == 0xFFFF) return "::ffff:" + dotted(4);
        return gapLength < 2 ? groups(0, GROUPS) : groups(0, gapStart) + "::" + groups(gapStart + gapLength, GROUPS);
    }

    /** As {@code inet} prints it, which leaves out the prefix of a single host. */
    public String asInet() {
        return prefix == width ? host() : asCidr();
    }

    public String asCidr() {
        return host() + "/" + prefix;
    }

    /** A network without the bytes that follow its prefix. */
    public String abbreviated() {
        if (width == V4_BITS) return dotted(Math.max(1, (prefix + 7) / 8)) + "/" + prefix;
        throw TypeErrors.unsupported("abbrev of an IPv6 cidr is not supported; cast it to inet");
    }

    private int group(int index) {
        return bits.shiftRight(16 * (GROUPS - 1 - index)).intValue() & 0xFFFF;
    }

    private String groups(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(i -> Integer.toHexString(group(i)))
                .collect(Collectors.joining(":"));
    }

    private String dotted(int bytes) {
        return IntStream.range(0, bytes)
                .mapToObj(i -> Integer.toString((bits.intValue() >>> (24 - 8 * i)) & 0xFF))
                .collect(Collectors.joining("."));
    }
}
