package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.CodecErrors;
import dev.sengi.schema.DataType;
import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * A numeric in a key, taken as 0.d1d2... times ten to the e, with no zero at either end of the digits.
 *
 * <pre>
 * zero       80
 * positive   the exponent: C0 + e for e in -62..62; otherwise 81 (below) or FF (above), then e in 4 bytes
 *            the digits: two to a byte, as 1 + 10 * d1 + d2; then 00
 * negative   as its magnitude, with every bit flipped
 * Infinity   FF, then the largest exponent but one; -Infinity is that with every bit flipped
 * NaN        FF, then the largest exponent
 * </pre>
 */
final class NumericKey {
    private static final int ZERO = 0x80;
    private static final int TINY = 0x81;
    private static final int EXPONENT_ZERO = 0xC0;
    private static final int HUGE = 0xFF;
    private static final int MAX_INLINE_EXPONENT = 62;

    private NumericKey() {}

    static void write(BigDecimal number, ByteWriter out) {
        if (number.signum() == 0) {
            out.u8(ZERO);
            return;
        }
        int start = out.length();
        // Trimming the digits is linear; stripTrailingZeros is quadratic.
        String digits = number.abs().scaleByPowerOfTen(number.scale()).toString();
        int exponent = Math.subtractExact(digits.length(), number.scale());
        int end = digits.length();
        while (digits.charAt(end - 1) == '0') end--;
        if (Math.abs(exponent) <= MAX_INLINE_EXPONENT) {
            out.u8(EXPONENT_ZERO + exponent);
        } else {
            out.u8(exponent < 0 ? TINY : HUGE);
            out.i32(exponent);
        }
        for (int i = 0; i < end; i += 2) {
            out.u8(1 + 10 * (digits.charAt(i) - '0') + (i + 1 < end ? digits.charAt(i + 1) - '0' : 0));
        }
        out.u8(0);
        if (number.signum() < 0) out.invertFrom(start);
    }

    static void writeSpecial(double value, ByteWriter out) {
        int start = out.length();
        out.u8(HUGE);
        out.i32(Double.isNaN(value) ? Integer.MAX_VALUE : Integer.MAX_VALUE - 1);
        if (value < 0) out.invertFrom(start);
    }

    static Number read(DataType type, ByteReader in, int flip) {
        int first = (in.u8() ^ flip) & 0xFF;
        BigDecimal number = BigDecimal.ZERO;
        if (first != ZERO) {
            boolean negative = first < ZERO;
            int lead = negative ? first ^ 0xFF : first;
            int signedFlip = negative ? ~flip : flip;
            int exponent = lead == TINY || lead == HUGE ? in.i32() ^ signedFlip : lead - EXPONENT_ZERO;
            if (first == HUGE && exponent == Integer.MAX_VALUE) return Numerics.NAN;
            if (lead == HUGE && exponent == Integer.MAX_VALUE - 1)
                return negative ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
            BigDecimal magnitude = readMagnitude(exponent, in, signedFlip);
            number = negative ? magnitude.negate() : magnitude;
        }
        return number.setScale(Math.max(number.scale(), Math.max(type.scale(), 0)));
    }

    private static BigDecimal readMagnitude(int exponent, ByteReader in, int flip) {
        byte[] pairs = in.terminated(flip);
        if (pairs.length == 0 || Math.abs((long) exponent) > NumericType.MAX_DECIMAL_EXPONENT) {
            throw CodecErrors.malformed("a numeric key has no digits or a wild exponent");
        }
        StringBuilder digits = new StringBuilder(2 * pairs.length);
        for (byte pair : pairs) {
            if (pair < 1 || pair > 100)
                throw CodecErrors.malformed("a numeric key holds a byte that is not two digits");
            digits.append((pair - 1) / 10).append((pair - 1) % 10);
        }
        if (digits.charAt(digits.length() - 1) == '0') digits.setLength(digits.length() - 1);
        return new BigDecimal(new BigInteger(digits.toString()), digits.length() - exponent);
    }
}
