package dev.sengi.session;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import dev.sengi.guard.StorageErrors;
import dev.sengi.spi.ArchiveService;
import dev.sengi.txn.TransactionState;
import dev.sengi.wal.Log;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Logs the commits of all sessions, counts them, and knows which have not been synced yet. Thread-safe. */
public final class CommitLog {
    private final Log log;
    private final Clock clock;
    private final LongAdder commits = new LongAdder();
    private final LongAdder rollbacks = new LongAdder();
    /** Where the last commit that did not wait ends. */
    private final AtomicLong unawaitedLsn = new AtomicLong();

    private volatile boolean commitsWait;

    private volatile ArchiveService.@Nullable Shipping archive;
    private volatile boolean waitsForArchive;

    public CommitLog(Log log, Clock clock) {
        this.clock = clock;
        this.log = log;
    }

    /** As {@link TransactionState#commit}. It waits unasked when there is reason to think that no sync would follow. */
    long commit(TransactionState transaction, boolean waitForSync) {
        try {
            return transaction.commit(log, clock, waitForSync || commitsWait || log.isWriteFailing());
        } catch (UncheckedIOException e) {
            String message = StorageErrors.translate(e).getMessage()
                    + (log.isHalted()
                            ? " This commit may or may not have taken effect: look before repeating it."
                            : " The transaction was rolled back, though a crash before the next commit may still bring it back, whole.");
            IOException cause = requireNonNull(e.getCause());
            throw new StorageException(StorageErrors.sqlStateOf(cause), message, cause);
        }
    }

    /** Noted before it looks, as {@link #makeCommitsWait} comes before the last sync: one of the two syncs the commit. */
    void noteCommitted(long lsn, boolean waited) {
        commits.increment();
        if (waited) return;
        unawaitedLsn.accumulateAndGet(lsn, Math::max);
        if (commitsWait) log.flush(lsn);
    }

    public void archiveTo(ArchiveService.Shipping shipping, boolean wait) {
        archive = shipping;
        waitsForArchive = wait;
    }

    boolean waitsForArchive() {
        return waitsForArchive;
    }

    void awaitArchive(long lsn, Runnable checkCancelled) {
        try {
            requireNonNull(archive).awaitArchived(lsn, checkCancelled);
        } catch (SengiException e) {
            throw new SengiException(
                    SqlState.TRANSACTION_RESOLUTION_UNKNOWN,
                    "The transaction has committed here, so do not repeat it, but the archive has not confirmed it: "
                            + e.getMessage(),
                    e);
        }
    }

    /** For when the JVM is exiting: gives the archive, if there is one, until that reading of the clock to catch up. */
    public void shipRest(long deadlineNanos) {
        if (archive == null) return;
        awaitArchive(log.durableLsn(), () -> {
            if (System.nanoTime() - deadlineNanos > 0)
                throw new SengiException(SqlState.QUERY_CANCELED, "the JVM is exiting");
        });
    }

    void noteRollback() {
        rollbacks.increment();
    }

    /** For when the JVM is exiting, and no background thread may get to sync a commit. */
    public void makeCommitsWait() {
        commitsWait = true;
    }

    public boolean hasUnsyncedCommits() {
        return unawaitedLsn.get() > log.durableLsn();
    }

    /** Syncs the commits that did not wait, or throws. */
    public void syncCommits() {
        log.flush(unawaitedLsn.get());
    }

    public long commitCount() {
        return commits.sum();
    }

    public long rollbackCount() {
        return rollbacks.sum();
    }
}
