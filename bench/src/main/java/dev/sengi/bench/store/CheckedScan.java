package dev.sengi.bench.store;

import java.util.function.Consumer;

/** Scans ranges, and fails unless each gives exactly its rows in order. For one thread. */
public final class CheckedScan implements Consumer<Account> {
    private long expectedId;
    private long credits;

    /** Returns how many credits the rows have had between them. */
    public long run(Client client, long firstId, int rows) throws Exception {
        expectedId = firstId;
        credits = 0;
        client.scan(firstId, rows, this);
        if (expectedId != firstId + rows) {
            throw new IllegalStateException(
                    "A scan of %d rows from id %d gave %d".formatted(rows, firstId, expectedId - firstId));
        }
        return credits;
    }

    @Override
    public void accept(Account row) {
        credits += Accounts.check(expectedId++, row);
    }
}
