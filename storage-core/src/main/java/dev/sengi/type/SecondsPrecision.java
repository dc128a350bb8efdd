package dev.sengi.type;

import dev.sengi.schema.DataType;

/** The limit on the digits after the seconds' point, as in {@code timestamp(3)}. */
final class SecondsPrecision {
    static final int MAX_DIGITS = 6;

    private static final long[] STEP_MICROS = {1_000_000, 100_000, 10_000, 1000, 100, 10, 1};

    private SecondsPrecision() {}

    static int digits(DataType type) {
        return type.precision() == 0 || type.scale() < 0 ? MAX_DIGITS : type.scale();
    }

    /** As in PostgreSQL, more digits than there can be mean all of them. */
    static DataType limit(DataType type, int digits) {
        return type.withSecondsPrecision(Math.min(digits, MAX_DIGITS));
    }

    static void check(DataType type) {
        TypeErrors.inRange("the precision field of a time type", type.precision(), 0, 1);
        TypeErrors.inRange("the precision of " + type.kind().sqlName(), type.scale(), 0, type.precision() * MAX_DIGITS);
    }

    /** Halves go away from zero. */
    static long round(long micros, DataType type) {
        long step = STEP_MICROS[digits(type)];
        return Math.addExact(micros, micros < 0 ? -step / 2 : step / 2) / step * step;
    }

    /** As PostgreSQL's driver describes a type whose text has so many characters without a fraction. */
    static JdbcProfile profile(int code, String className, int wholeWidth, DataType type) {
        int digits = digits(type);
        int width = wholeWidth + (digits == 0 ? 0 : Math.max(digits, 2) + 1);
        return new JdbcProfile(code, className, width, digits, width);
    }
}
