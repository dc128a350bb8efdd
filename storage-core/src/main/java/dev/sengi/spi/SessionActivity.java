package dev.sengi.spi;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One session at one moment.
 *
 * @param client null for a session of the Java API
 * @param thread the name of the thread that began its transaction, or empty
 * @param transactionId 0 until it writes
 * @param locks those that it holds, and last the one that it waits for
 * @param blockers the process ids of those whom it waits for
 */
public record SessionActivity(
        int processId,
        SessionClient.@Nullable Doing client,
        String thread,
        @Nullable Instant transactionStarted,
        long transactionId,
        List<LockStatus> locks,
        List<Integer> blockers) {
    public @Nullable LockStatus awaited() {
        return locks.isEmpty() || locks.get(locks.size() - 1).granted() ? null : locks.get(locks.size() - 1);
    }
}
