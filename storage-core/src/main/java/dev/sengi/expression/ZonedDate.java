package dev.sengi.expression;

import java.time.Instant;
import java.time.LocalDate;

/** A parameter that is a date, but beside a {@code timestamptz} begins in its caller's zone and not the session's. */
public record ZonedDate(LocalDate date, Instant start) {
    /** A leaf of type date whose values may be zoned. */
    public interface Leaf extends Scalar {
        /** The same leaf as a {@code timestamptz}. */
        Scalar start();
    }
}
