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
    public static final TransactionOptions DEFAULTS =
            new TransactionOptions(Isolation.READ_COMMITTED, false, false, 100);

    final Isolation isolation;
    final boolean readOnly;
    final boolean deferrable;
    final int maxAttempts;

    private TransactionOptions(Isolation isolation, boolean readOnly, boolean deferrable, int maxAttempts) {
        this.isolation = isolation;
        this.readOnly = readOnly;
        this.deferrable = deferrable;
        this.maxAttempts = maxAttempts;
    }

    /** What the transaction sees of others. */
    public TransactionOptions withIsolation(Isolation level) {
        return new TransactionOptions(Objects.requireNonNull(level), readOnly, deferrable, maxAttempts);
    }

    /** Refuses writes, row locks and schema changes with 25006. */
    public TransactionOptions readOnly() {
        return new TransactionOptions(isolation, true, deferrable, maxAttempts);
    }

    /**
     * Has a transaction that is serializable and read-only wait, at its first call, for a snapshot under which it can
     * neither fail nor make another fail. It means nothing for any other.
     */
    public TransactionOptions deferrable() {
        return new TransactionOptions(isolation, readOnly, true, maxAttempts);
    }

    /** How many times {@link Database#transact} and {@link Database#run} may try the work; 1 for no retry. */
    public TransactionOptions withMaxAttempts(int attempts) {
        if (attempts < 1) throw Misuse.argument("the number of attempts must be at least 1, not " + attempts);
        return new TransactionOptions(isolation, readOnly, deferrable, attempts);
    }
}
