package dev.sengi.value;

import java.time.Instant;

/** What an expression needs beyond its row. It is handed down unchanged, so leaves may expect a subtype. */
@FunctionalInterface
public interface Context {
    /** When the transaction began, in whole microseconds. */
    Instant transactionTime();
}
