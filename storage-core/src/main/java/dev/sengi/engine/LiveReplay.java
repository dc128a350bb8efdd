package dev.sengi.engine;

import dev.sengi.buffer.PageFiles;
import dev.sengi.codec.ByteReader;
import dev.sengi.error.SqlState;
import dev.sengi.error.TransactionConflictException;
import dev.sengi.page.CheckpointRecord;
import dev.sengi.page.LoggedChange;
import dev.sengi.page.RecordKind;
import dev.sengi.recovery.Checkpointer;
import dev.sengi.recovery.Lineage;
import dev.sengi.spi.Standby;
import dev.sengi.spi.StoreOptions;
import dev.sengi.txn.ReplayGate;
import dev.sengi.txn.TransactionState;
import dev.sengi.wal.DamageException;
import dev.sengi.wal.Log;
import dev.sengi.wal.LogRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.agrona.collections.LongArrayList;
import org.agrona.collections.LongHashSet;
import org.jspecify.annotations.Nullable;

/**
 * A follower's redo, which goes on under readers.
 *
 * <p>Its directory is at all times a crashed database: records are durable in its own log before they are replayed, and
 * its control file names one of the writer's redo points, after which each page's first change brings an image.
 */
final class LiveReplay implements Standby {
    private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(5);

    private final SharedState shared;
    private final DurableState state;
    private final Log log;
    private final Checkpointer checkpointer;
    private final ReplayConflicts conflicts;
    private final Runnable onHalt;
    /** Held for each stretch that is replayed, and by whoever needs the pages to hold still. */
    private final ReentrantLock replaying = new ReentrantLock(true);
    /** A transaction below this may have changed the catalog before this opening. */
    private final long firstWatchedXid;

    private final LongHashSet catalogWriters = new LongHashSet();
    private final List<LoggedChange> changes = new ArrayList<>();
    /** The writer's latest redo point, until a restart point has been taken there; else 0. */
    private final AtomicLong dueRedoLsn = new AtomicLong();

    private final BackgroundTask restarting;
    private final @Nullable BackgroundThreads scheduler;
    private boolean catalogIsStale;
    private long lastReplayNanos = System.nanoTime();
    private boolean shrunk;
    private volatile boolean promoted;

    LiveReplay(
            SharedState shared,
            DurableState state,
            Checkpointer checkpointer,
            Iterable<Backend> backends,
            StoreOptions options,
            Runnable onHalt) {
        this.shared = shared;
        this.state = state;
        this.log = shared.log;
        this.checkpointer = checkpointer;
        this.onHalt = onHalt;
        this.firstWatchedXid = shared.transactions.statuses().nextXid();
        ReplayGate gate = shared.transactions.beginFollowing();
        this.conflicts =
                new ReplayConflicts(shared, backends, gate, options.archive().maxReplayDelay(), this::refreshCatalog);
        this.restarting = new BackgroundTask(
                BackgroundTask.Kind.CHECKPOINT, log, () -> dueRedoLsn.get() != 0, mayGoOn -> takeRestartPoint());
        this.scheduler = options.background() ? BackgroundThreads.join(List.of(restarting)) : null;
    }

    @Override
    public Lineage lineage() {
        return checkpointer.lineage();
    }

    @Override
    public long endLsn() {
        return log.endLsn();
    }

    @Override
    public void replay(long salt, byte[] records) throws IOException {
        replaying.lock();
        try {
            log.requireRunning();
            long fromLsn = log.endLsn();
            if (salt != lineage().salt()) beginEpoch(salt, fromLsn);
            try {
                log.segments().write(fromLsn, records, 0, records.length);
            } catch (IOException e) {
                throw log.failed(e);
            }
            log.advanceTo(fromLsn + records.length);
            haltOnFailure(() -> applyAll(records, salt, fromLsn));
            lastReplayNanos = System.nanoTime();
            shrunk = false;
            shared.pool.reclaimer().freeUnreachable();
            if (scheduler == null) restarting.runIfDue();
        } finally {
            replaying.unlock();
            if (log.isHalted()) onHalt.run();
        }
    }

    /** The writer was opened again here, which is a redo point, and which ended all its transactions. */
    private void beginEpoch(long salt, long lsn) {
        dueRedoLsn.set(0);
        checkpointer.restartAt(lsn, lineage().opened(salt, lsn));
        catalogWriters.clear();
        List<Integer> orphans = shared.relations.unnamedFiles(shared.catalog);
        if (orphans.isEmpty()) return;
        haltOnFailure(() -> {
            conflicts.excludeAll();
            orphans.forEach(shared.relations::deleteFile);
        });
    }

    private void haltOnFailure(Runnable work) {
        try {
            work.run();
            conflicts.endTurn();
        } catch (RuntimeException | Error e) {
            // The log is ahead of the pages, and only recovery can settle that.
            log.halt(e);
            shared.lifecycle.refuseCalls();
            conflicts.abandonTurn();
            throw e;
        }
    }

    private void applyAll(byte[] bytes, long salt, long fromLsn) {
        long reached = fromLsn;
        for (LogRecord record : LogRecord.allIn(bytes, salt, fromLsn)) {
            apply(record);
            conflicts.endTurnIfOver();
            reached = record.endLsn();
        }
        if (reached != log.endLsn())
            throw new DamageException("The archive's log holds no record at LSN " + reached + ".");
    }

    private void apply(LogRecord record) {
        shared.transactions.noteReplayed(record.xid());
        ByteReader in = new ByteReader(record.payload());
        RecordKind kind = RecordKind.of(record);
        if (kind == RecordKind.PAGES) {
            changePages(record, in);
        } else if (kind.isCommit()) {
            commit(state.commits.idsCommittedBy(record));
        } else if (kind == RecordKind.DROP) {
            conflicts.excludeAll();
            shared.relations.deleteFile(Math.toIntExact(in.varint()));
        } else {
            // A cut unmaps its file.
            if (kind == RecordKind.CUT) conflicts.excludeAll();
            state.redo(record);
            if (kind == RecordKind.CHECKPOINT)
                dueRedoLsn.set(CheckpointRecord.read(in).redoLsn());
        }
    }

    private void changePages(LogRecord record, ByteReader in) {
        changes.clear();
        while (in.hasRemaining()) changes.add(LoggedChange.read(in, DurableState.CHANGES));
        if (changes.get(0).fileId() == PageFiles.CATALOG_ID) catalogWriters.add(record.xid());
        if (Removals.mayRemoveWhatASnapshotNeeds(changes, shared.files)) conflicts.excludeOlderSnapshots();
        shared.files.redoTogether(changes, record.endLsn());
    }

    /** The writer's locks are not in the log, so a change of the schema waits for every transaction. */
    private void commit(LongArrayList xids) {
        boolean changesCatalog = xids.getLong(0) < firstWatchedXid;
        for (int i = 0; i < xids.size(); i++) changesCatalog |= catalogWriters.remove(xids.getLong(i));
        if (changesCatalog) conflicts.excludeAll();
        catalogIsStale |= changesCatalog;
        shared.transactions.publishReplayed(xids);
    }

    private void refreshCatalog() {
        if (!catalogIsStale) return;
        catalogIsStale = false;
        TransactionState reader = shared.transactions.register();
        shared.catalog.reload(reader.takeSnapshot(0));
        reader.abort();
        shared.transactions.unregister(reader);
    }

    private void takeRestartPoint() {
        long redoLsn = dueRedoLsn.get();
        if (redoLsn != 0) checkpointer.restartAt(redoLsn, null);
        dueRedoLsn.compareAndSet(redoLsn, 0);
    }

    @Override
    public void noteCaughtUp() {
        if (log.isHalted()) onHalt.run();
        conflicts.noteCaughtUp();
        shared.pool.reclaimer().freeUnreachable();
        if (shrunk || System.nanoTime() - lastReplayNanos < IDLE_NANOS) return;
        shared.shrinkMemory();
        shrunk = true;
    }

    @Override
    public void hurry(boolean hurrying) {
        conflicts.hurry(hurrying);
    }

    @Override
    public void promote(long timelineId) {
        try {
            whilePaused(() -> {
                dueRedoLsn.set(0);
                checkpointer.restartAt(log.endLsn(), lineage().forked(timelineId));
                return true;
            });
        } catch (RuntimeException | Error e) {
            // The control file may say either, so nothing more may be replayed until an opening has read it.
            log.halt(e);
            promoted = true;
            onHalt.run();
            throw e;
        }
        promoted = true;
        reopen("the follower has been promoted");
    }

    /** Whether a promotion has got so far that the directory may no longer be a follower. */
    boolean mayBePromoted() {
        return promoted;
    }

    @Override
    public void reopen(String reason) {
        log.halt(new TransactionConflictException(
                SqlState.SERIALIZATION_FAILURE, "The transaction was ended because " + reason + ". Try it again."));
        onHalt.run();
    }

    <T> T whilePaused(Supplier<T> work) {
        replaying.lock();
        try {
            return work.get();
        } finally {
            replaying.unlock();
        }
    }

    /** For once nothing is being replayed. */
    void stop() {
        restarting.stop(() -> {});
        if (scheduler != null) scheduler.leave(List.of(restarting));
    }
}
