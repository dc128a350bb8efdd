package dev.sengi.lock;

/**
 * What an advisory lock is on. A pair of integers never conflicts with a single number.
 *
 * @param bits the number, or the pair side by side
 */
public record AdvisoryKey(long bits, boolean pair) {
    public static AdvisoryKey of(long number) {
        return new AdvisoryKey(number, false);
    }

    public static AdvisoryKey of(int first, int second) {
        return new AdvisoryKey((long) first << 32 | Integer.toUnsignedLong(second), true);
    }

    @Override
    public String toString() {
        return "advisory lock " + (pair ? "(" + (int) (bits >> 32) + ", " + (int) bits + ")" : Long.toString(bits));
    }
}
