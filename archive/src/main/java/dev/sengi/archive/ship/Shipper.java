package dev.sengi.archive.ship;

import dev.sengi.archive.format.Moments;
import dev.sengi.archive.store.MeteredStore;
import dev.sengi.archive.store.ObjectStore;
import dev.sengi.archive.work.Alarm;
import dev.sengi.archive.work.Signal;
import dev.sengi.archive.work.WorkLoop;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Statistics;
import dev.sengi.spi.ArchiveService;
import dev.sengi.spi.LogSource;
import dev.sengi.spi.StoreOptions;
import dev.sengi.wal.Log;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * One opening's writing to its archive. Pieces and bases each have a thread, so that a long copy never holds up the log.
 * Without background work there are none, and the archive moves only at {@link #shipPiece} and {@link #tendBases}.
 */
public final class Shipper implements ArchiveService.Shipping {
    private static final Duration FIRST_ANSWER = Duration.ofSeconds(5);
    private static final Duration SLOW_ANSWER = Duration.ofSeconds(10);
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long BASE_POLL_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final int FAILURES_AT_CLOSING = 3;

    private final LogSource source;
    private final Log log;
    private final MeteredStore store;
    private final Pacing pacing;
    private final boolean background;
    private final LocalFiles local;
    private final PieceWriter pieces;
    private final BaseWriter bases;
    private final Alarm pieceAlarm;
    private final Alarm baseAlarm;
    private final Signal progress = new Signal();
    private final WorkLoop pieceLoop = new WorkLoop("sengi-archive", this::shipIfDue, this::finish);
    private final WorkLoop baseLoop = new WorkLoop("sengi-archive-base", this::tendIfDue, () -> {});
    /** Someone is waiting for the log up to here. */
    private final AtomicLong wantedLsn = new AtomicLong();

    private volatile @Nullable Refusal refusal;
    private volatile boolean answered;
    /** Until when the archive was last known to have everything. */
    private volatile long caughtUpNanos = System.nanoTime();

    private volatile long confirmedLsn;
    private volatile long confirmedMicros;
    private long shippedNanos;
    private boolean hasShipped;
    private boolean closed;

    public Shipper(ObjectStore archive, LogSource source, StoreOptions options, Pacing pacing) {
        this.source = source;
        this.log = source.log();
        this.store = new MeteredStore(archive);
        this.pacing = pacing;
        this.background = options.background();
        this.local = new LocalFiles(source);
        this.pieces = new PieceWriter(local, store, options.archive().clock(), pacing);
        this.bases = new BaseWriter(local, store, pieces, options, pacing);
        this.pieceAlarm = new Alarm("The archive " + store.location());
        this.baseAlarm = new Alarm("Taking a base for the archive " + store.location());
    }

    @Override
    public void start(boolean reportRefusal) {
        if (background) {
            pieceLoop.start();
            baseLoop.start();
            if (reportRefusal) progress.await(() -> answered, FIRST_ANSWER.toNanos());
        } else {
            attach();
        }
        Refusal found = refusal;
        if (reportRefusal && found != null)
            throw new SengiException(SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE, explain(found));
    }

    private String explain(Refusal found) {
        return found.fences
                ? ("%s is fenced from its archive %s, and takes no writes: %s. Restore or follow the archive, or to keep"
                                + " this directory's own history, open it with a new archive or none.")
                        .formatted(source.disk().location(), store.location(), found.getMessage())
                : "The archive %s cannot be used: %s.".formatted(store.location(), found.getMessage());
    }

    private boolean isFenced() {
        Refusal found = refusal;
        return found != null && found.fences;
    }

    private interface Attempt {
        boolean run() throws IOException;
    }

    /** Whatever fails, commits go on. Returns false if it did, or if the work returned that. */
    private boolean attempt(Alarm alarm, Attempt work) {
        if (isFenced()) return false;
        try {
            boolean result = work.run();
            if (alarm == pieceAlarm) refusal = null;
            alarm.clear();
            return result;
        } catch (Refusal e) {
            if (e.fences) source.fence().accept(explain(e));
            alarm.raise(
                    e.fences ? explain(e).replaceFirst("\\.$", "") : Alarm.reasonOf(e), "Nothing is being archived.");
            refusal = e;
            return false;
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            if (!local.isShut()) alarm.raise(Alarm.reasonOf(e), consequence());
            return false;
        } finally {
            noteConfirmed();
            if (alarm == pieceAlarm) answered = true;
            progress.raise();
        }
    }

    private String consequence() {
        long owedFrom = source.checkpointer().lineage().archivedLsn();
        if (confirmedLsn > 0 && owedFrom < log.segments().firstLsn())
            return "The log that it lacks is no longer kept, so it will have a break, and need a new base.";
        return "Up to %d bytes of log are not in it, and would be lost with this disk. It is tried again and again."
                .formatted(bytesBehind());
    }

    private synchronized void noteConfirmed() {
        Run run = pieces.run();
        if (run == null || run.base == null) return;
        Run.Tail tail = run.tail;
        confirmedMicros = tail.untilMicros();
        confirmedLsn = tail.lsn();
    }

    private void attach() {
        attempt(pieceAlarm, () -> {
            pieces.attach();
            return true;
        });
    }

    /** Stores a piece if there is new log, or the time is to be marked. Returns whether the archive has all the log. */
    public boolean shipPiece() {
        return shipPiece(pieces.isMarkDue());
    }

    private boolean shipPiece(boolean mark) {
        long start = System.nanoTime();
        boolean done = attempt(pieceAlarm, () -> pieces.step(mark));
        if (done && hasBase()) caughtUpNanos = start;
        return done;
    }

    private boolean hasBase() {
        Run run = pieces.run();
        return run != null && run.base != null;
    }

    /** Does one step of a base or of expiry, if any is due. Returns whether it did, and more may be due. */
    public boolean tendBases() {
        if (log.isHalted()) return false;
        return attempt(baseAlarm, () -> {
            BaseWriter.Outcome outcome = bases.step();
            if (outcome == BaseWriter.Outcome.AWAITS_LOG) want(log.durableLsn());
            return outcome != BaseWriter.Outcome.IDLE;
        });
    }

    private void want(long lsn) {
        wantedLsn.accumulateAndGet(lsn, Math::max);
        pieceLoop.wake();
    }

    private long shippedLsn() {
        Run run = pieces.run();
        return run == null ? 0 : run.tail.lsn();
    }

    /** Returns how long to rest. */
    private long shipIfDue() {
        if (isFenced()) return Long.MAX_VALUE;
        long now = System.nanoTime();
        if (!pieces.isAttached()) {
            attach();
            baseLoop.wake();
            return pieces.isAttached() ? 0 : pieceLoop.backOff();
        }
        long owedBytes = log.endLsn() - shippedLsn();
        if (owedBytes == 0 && hasBase()) caughtUpNanos = now;
        boolean mark = pieces.isMarkDue();
        boolean failing = pieceAlarm.failure() != null;
        if (owedBytes == 0 && !mark && !failing) return POLL_NANOS;
        long early = hasShipped ? shippedNanos + pacing.interval().toNanos() - now : 0;
        if (early > 0 && !failing && owedBytes < pacing.objectBytes() && wantedLsn.get() <= shippedLsn())
            return Math.min(early, POLL_NANOS);
        long before = shippedLsn();
        boolean done = shipPiece(mark);
        baseLoop.wake();
        if (pieceAlarm.failure() != null) return pieceLoop.backOff();
        pieceLoop.noteSuccess();
        hasShipped = done;
        shippedNanos = now;
        // Nothing moves if the log cannot be flushed.
        return done && shippedLsn() == before ? POLL_NANOS : 0;
    }

    private long tendIfDue() {
        Duration silence = store.longestWait();
        if (silence.compareTo(SLOW_ANSWER) > 0) pieceAlarm.raise(noAnswerFor(silence), consequence());
        boolean busy = tendBases();
        if (baseAlarm.failure() != null) return baseLoop.backOff();
        baseLoop.noteSuccess();
        return busy && wantedLsn.get() <= shippedLsn() ? 0 : busy ? POLL_NANOS / 10 : BASE_POLL_NANOS;
    }

    private static String noAnswerFor(Duration silence) {
        return "it has not answered for " + silence.toSeconds() + " seconds";
    }

    @Override
    public void awaitArchived(long lsn, Runnable checkCancelled) {
        want(lsn);
        while (confirmedLsn < lsn) {
            Refusal found = refusal;
            if (found != null) throw new SengiException(SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE, explain(found));
            if (local.isShut()) throw new SengiException(SqlState.CONNECTION_DOES_NOT_EXIST, "the database was closed");
            if (Thread.currentThread().isInterrupted())
                throw new SengiException(SqlState.QUERY_CANCELED, "the wait was interrupted");
            checkCancelled.run();
            if (background) progress.await(() -> confirmedLsn >= lsn, POLL_NANOS / 10);
            else if (!catchUp(false)) throw new SengiException(SqlState.IO_ERROR, String.valueOf(failure()));
        }
    }

    /** Ships all the log, and finishes any base that is due, unless the archive keeps failing. */
    private boolean catchUp(boolean mark) {
        boolean marked = !mark;
        for (int failures = 0; failures < FAILURES_AT_CLOSING && refusal == null && !local.isShut(); ) {
            boolean shipped = shipPiece(false);
            boolean busy = pieceAlarm.failure() == null && tendBases();
            if (pieceAlarm.failure() != null || (baseAlarm.failure() != null && !log.isHalted())) failures++;
            else if (shipped && !busy && (marked || log.isHalted())) return hasBase();
            else if (shipped && !busy) marked = shipPiece(true);
            if (mark && !marked && pieceAlarm.failure() != null) failures++;
        }
        return false;
    }

    private long bytesBehind() {
        // Until the archive has answered, the control file is all there is to go by.
        long from = pieces.run() != null
                ? confirmedLsn
                : source.checkpointer().lineage().archivedLsn();
        return Math.max(0, log.endLsn() - from);
    }

    private @Nullable String failure() {
        Duration silence = store.longestWait();
        if (pieceAlarm.failure() != null) return pieceAlarm.failure();
        return silence.compareTo(SLOW_ANSWER) > 0 ? noAnswerFor(silence) : baseAlarm.failure();
    }

    @Override
    public Statistics.Archive statistics() {
        long bytes = bytesBehind();
        boolean confirmed = confirmedLsn > 0;
        return new Statistics.Archive(
                store.location(),
                confirmed ? Optional.of(Moments.toInstant(confirmedMicros)) : Optional.empty(),
                confirmed && bytes == 0 ? Duration.ZERO : Duration.ofNanos(System.nanoTime() - caughtUpNanos),
                bytes,
                store.requests(),
                Optional.ofNullable(failure()));
    }

    private void finish() {
        if (baseLoop.hasEnded(Long.MAX_VALUE)) catchUp(true);
    }

    @Override
    public void close() {
        if (closed) return;
        closed = true;
        long start = System.nanoTime();
        try {
            baseLoop.stop();
            pieceLoop.stop();
            if (!background) finish();
            while (!pieceLoop.hasEnded(POLL_NANOS)) {
                // The commits that follow a recovery are waiting for this.
                if (log.isHalted() && System.nanoTime() - start > FIRST_ANSWER.toNanos()) break;
                if (store.longestWait().compareTo(pacing.patience()) > 0) break;
            }
            if (refusal == null && (bytesBehind() > 0 || !hasBase())) {
                Alarm.warn(("The database was closed before its archive %s had everything: %s. Open it with the archive"
                                + " again to ship the rest.")
                        .formatted(store.location(), failure() == null ? "it was halted" : failure()));
            }
        } finally {
            local.shut();
            baseLoop.interrupt();
            pieceLoop.interrupt();
            progress.raise();
            store.close();
        }
    }
}
