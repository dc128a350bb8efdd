package dev.sengi.tools.shell;

import dev.sengi.type.Values;

/** A number that prints as PostgreSQL prints it, and that tables and JSON still treat as a number. */
final class ShownNumber extends Number {
    private static final long serialVersionUID = 1L;

    private final Number number;

    ShownNumber(Number number) {
        this.number = number;
    }

    @Override
    public int intValue() {
        return number.intValue();
    }

    @Override
    public long longValue() {
        return number.longValue();
    }

    @Override
    public float floatValue() {
        return number.floatValue();
    }

    @Override
    public double doubleValue() {
        return number.doubleValue();
    }

    @Override
    public String toString() {
        return Values.toText(number);
    }
}
