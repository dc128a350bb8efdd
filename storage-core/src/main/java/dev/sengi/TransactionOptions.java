package dev.sengi;

import dev.sengi.mapping.Misuse;
import dev.sengi.schema.Isolation;
import java.util.Objects;

/**
 * How a transaction runs. Immutable and thread-safe: start from {@link #DEFAULTS}, and each method gives new options. A
 * value out of range is refused with 22023.
 */
public final class TransactionOptions {
    /** Read committed, free to write, and tried up to 100 times. */
    public static final TransactionOptions DEFAULTS = new TransactionOptions(Isolation.READ_COMMITTED, false, 100);

    final Isolation isolation;
    final boolean readOnly;
    final int maxAttempts;

    private TransactionOptions(Isolation isolation, boolean readOnly, int maxAttempts) {
        this.isolation = isolation;
        this.readOnly = readOnly;
        this.maxAttempts = maxAttempts;
    }

    /** What the transaction sees of others. */
    public TransactionOptions withIsolation(Isolation level) {
        return new TransactionOptions(Objects.requireNonNull(level), readOnly, maxAttempts);
    }

    /** Refuses writes, row locks and schema changes with 25006. */
    public TransactionOptions readOnly() {
        return new TransactionOptions(isolation, true, maxAttempts);
    }

    /** How many times {@link Database#transact} and {@link Database#run} may try the work; 1 for no retry. */
    public TransactionOptions withMaxAttempts(int attempts) {
        if (attempts < 1) throw Misuse.argument("the number of attempts must be at least 1, not " + attempts);
        return new TransactionOptions(isolation, readOnly, attempts);
    }
}
