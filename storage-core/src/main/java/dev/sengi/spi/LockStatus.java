package dev.sengi.spi;

import dev.sengi.schema.TableLockMode;

/**
 * A lock that is held or waited for.
 *
 * @param key a table's id, a transaction's id, an advisory key, or else a hash
 */
public record LockStatus(Target target, long key, TableLockMode mode, boolean granted) {
    public enum Target {
        TABLE,
        /** The name of something that is being created. */
        NAME,
        /** The first place in the queue for a row. */
        ROW,
        /** A transaction, whose end is waited for. One that has no id yet has the key 0. */
        TRANSACTION,
        ADVISORY,
        /** An advisory lock on two integers, which the key holds side by side. */
        ADVISORY_PAIR
    }
}
