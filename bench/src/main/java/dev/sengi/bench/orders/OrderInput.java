package dev.sengi.bench.orders;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.SplittableRandom;

/** Random values, with TPC-C's skew towards some items, customers and names. For one thread. */
final class OrderInput {
    private static final String[] SYLLABLES = {
        "BAR", "OUGHT", "ABLE", "PRI", "PRES", "ESE", "ANTI", "CALLY", "ATION", "EING"
    };

    private final OrderScale scale;
    private final SplittableRandom random;

    OrderInput(OrderScale scale, long seed) {
        this.scale = scale;
        random = new SplittableRandom(seed);
    }

    /** Both ends are included. */
    int between(int low, int high) {
        return random.nextInt(low, high + 1);
    }

    boolean percent(int chance) {
        return random.nextInt(100) < chance;
    }

    int warehouse() {
        return between(1, OrderScale.WAREHOUSES);
    }

    int warehouseOtherThan(int home) {
        return (home - 1 + between(1, OrderScale.WAREHOUSES - 1)) % OrderScale.WAREHOUSES + 1;
    }

    int district() {
        return between(1, OrderScale.DISTRICTS);
    }

    int item() {
        return 1 + skewed(8191, scale.items());
    }

    int customer() {
        return 1 + skewed(1023, scale.customersPerDistrict());
    }

    String lastName() {
        return lastName(skewed(255, scale.lastNames()));
    }

    static String lastName(int number) {
        return SYLLABLES[number / 100] + SYLLABLES[number / 10 % 10] + SYLLABLES[number % 10];
    }

    BigDecimal money(int lowCents, int highCents) {
        return BigDecimal.valueOf(between(lowCents, highCents), 2);
    }

    /** A tax or a discount. */
    BigDecimal rate(int maxPercent) {
        return BigDecimal.valueOf(between(0, maxPercent * 100), 4);
    }

    String text(int minLength, int maxLength) {
        byte[] letters = new byte[between(minLength, maxLength)];
        random.nextBytes(letters);
        for (int i = 0; i < letters.length; i++) letters[i] = (byte) ('a' + Byte.toUnsignedInt(letters[i]) % 26);
        return new String(letters, StandardCharsets.ISO_8859_1);
    }

    /** From 0 up to the count. Numbers with many of the mask's bits set come most often. */
    private int skewed(int mask, int count) {
        return (between(0, mask) | random.nextInt(count)) % count;
    }
}
