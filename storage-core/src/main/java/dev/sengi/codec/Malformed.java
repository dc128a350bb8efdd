package dev.sengi.codec;

import java.nio.BufferOverflowException;
import java.nio.BufferUnderflowException;
import java.time.DateTimeException;

/** Readers trust bytes whose checksum is right, and leave it to the JVM to notice those that make no sense. */
public final class Malformed {
    private Malformed() {}

    /** Whether an impossible offset, length, type or name would fail in this way. */
    public static boolean explains(RuntimeException failure) {
        return failure instanceof IndexOutOfBoundsException
                || failure instanceof NegativeArraySizeException
                || failure instanceof BufferOverflowException
                || failure instanceof BufferUnderflowException
                || failure instanceof ArithmeticException
                || failure instanceof DateTimeException
                || failure instanceof IllegalArgumentException
                || failure instanceof ClassCastException
                || failure instanceof NullPointerException;
    }
}
