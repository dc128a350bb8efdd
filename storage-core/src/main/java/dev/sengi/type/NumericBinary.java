package dev.sengi.type;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.ByteBuffer;

/**
 * A {@code numeric} in PostgreSQL's protocol.
 *
 * <pre>
 * bytes  field (big-endian)
 *     2  count of digits, n
 *     2  weight: the power of 10,000 that the first digit counts
 *     2  sign, or which special value it is
 *     2  scale: the decimal places shown
 *    2n  digits to the base 10,000, without zeros at either end
 * </pre>
 */
final class NumericBinary {
    private static final int HEADER_BYTES = 8;
    private static final int DECIMALS_PER_DIGIT = 4;
    private static final int BASE = 10_000;
    private static final int POSITIVE = 0;
    private static final int NEGATIVE = 0x4000;
    private static final int NAN = 0xC000;
    private static final int INFINITY = 0xD000;
    private static final int MINUS_INFINITY = 0xF000;
    /** It means nothing, but is what PostgreSQL sends. */
    private static final int INFINITY_SCALE = 32;

    private NumericBinary() {}

    static byte[] write(Number value) {
        if (!(value instanceof BigDecimal exact)) {
            double special = value.doubleValue();
            if (Double.isNaN(special)) return encode("", 0, 0, NAN, 0);
            return encode("", 0, 0, special > 0 ? INFINITY : MINUS_INFINITY, INFINITY_SCALE);
        }
        int scale = Math.max(0, exact.scale());
        if (exact.signum() == 0) return encode("", 0, 0, POSITIVE, scale);
        int fractionDigits = (scale + DECIMALS_PER_DIGIT - 1) / DECIMALS_PER_DIGIT;
        String decimals = exact.abs()
                .setScale(fractionDigits * DECIMALS_PER_DIGIT, RoundingMode.UNNECESSARY)
                .unscaledValue()
                .toString();
        decimals = "0".repeat(Math.floorMod(-decimals.length(), DECIMALS_PER_DIGIT)) + decimals;
        int count = decimals.length() / DECIMALS_PER_DIGIT;
        int weight = count - fractionDigits - 1;
        while (digit(decimals, count - 1) == 0) count--;
        return encode(decimals, count, weight, exact.signum() < 0 ? NEGATIVE : POSITIVE, scale);
    }

    private static short digit(String decimals, int index) {
        return (short) Integer.parseInt(decimals, index * DECIMALS_PER_DIGIT, (index + 1) * DECIMALS_PER_DIGIT, 10);
    }

    private static byte[] encode(String decimals, int count, int weight, int sign, int scale) {
        ByteBuffer out = ByteBuffer.allocate(HEADER_BYTES + Short.BYTES * count)
                .putShort((short) count)
                .putShort((short) weight)
                .putShort((short) sign)
                .putShort((short) scale);
        for (int i = 0; i < count; i++) out.putShort(digit(decimals, i));
        return out.array();
    }

    static Number read(ByteBuffer in) {
        int count = Short.toUnsignedInt(in.getShort());
        int weight = in.getShort();
        int sign = Short.toUnsignedInt(in.getShort());
        int scale = Short.toUnsignedInt(in.getShort());
        if (sign == NAN) return Numerics.NAN;
        if (sign == INFINITY) return Double.POSITIVE_INFINITY;
        if (sign == MINUS_INFINITY) return Double.NEGATIVE_INFINITY;
        if ((sign != POSITIVE && sign != NEGATIVE) || scale > Numerics.MAX_SCALE)
            throw SqlTypes.NUMERIC.invalidBinary("its sign or scale is out of range");
        int[] digits = new int[count];
        for (int i = 0; i < count; i++) {
            digits[i] = in.getShort();
            if (digits[i] < 0 || digits[i] >= BASE) throw SqlTypes.NUMERIC.invalidBinary("a digit is out of range");
        }
        BigDecimal value = new BigDecimal(whole(digits, 0, count), (count - 1 - weight) * DECIMALS_PER_DIGIT)
                .setScale(scale, RoundingMode.DOWN);
        return sign == NEGATIVE ? value.negate() : value;
    }

    /** By halves, since a digit at a time would be quadratic. */
    private static BigInteger whole(int[] digits, int from, int to) {
        if (to - from <= 1) return BigInteger.valueOf(from == to ? 0 : digits[from]);
        int middle = (from + to) >>> 1;
        return whole(digits, from, middle)
                .multiply(BigInteger.valueOf(BASE).pow(to - middle))
                .add(whole(digits, middle, to));
    }
}
