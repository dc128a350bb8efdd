package dev.sengi.engine;

import static java.util.Objects.requireNonNull;

import dev.sengi.btree.TreeChanges;
import dev.sengi.buffer.PageFile;
import dev.sengi.buffer.PageFiles;
import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.Malformed;
import dev.sengi.ddl.FormatOne;
import dev.sengi.error.CorruptionException;
import dev.sengi.heap.HeapChanges;
import dev.sengi.page.CheckpointRecord;
import dev.sengi.page.LoggedChange;
import dev.sengi.page.PageChange;
import dev.sengi.page.RecordKind;
import dev.sengi.page.Rewrite;
import dev.sengi.recovery.ControlFile;
import dev.sengi.recovery.Recoverable;
import dev.sengi.trace.Activity;
import dev.sengi.trace.PausePoint;
import dev.sengi.txn.CommitRecords;
import dev.sengi.txn.SequenceRecord;
import dev.sengi.txn.Sequences;
import dev.sengi.txn.StatusTable;
import dev.sengi.txn.Transactions;
import dev.sengi.wal.Log;
import dev.sengi.wal.LogRecord;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * All that the log protects: pages, the outcomes of transactions, and sequences.
 *
 * <p>A checkpoint saves, in this order: the last id given out (varint); the outcomes (see {@code StatusTable}); the
 * sequences (see {@link Sequences}); and the files (see {@link PageFiles}).
 */
public final class DurableState implements Recoverable {
    /** Reads every kind of page change. */
    public static final PageChange.Decoder CHANGES = DurableState::readChange;

    final PageFiles files;
    final Transactions transactions = new Transactions();
    final Sequences sequences;
    final FormatOne formatOne = new FormatOne();
    final CommitRecords commits = new CommitRecords(transactions);
    private final Log log;
    private final boolean archived;
    private volatile int lastId;
    private @Nullable SharedState shared;

    /** Is told whether the records come from an archive, so that no opening of its own will follow them soon. */
    DurableState(Log log, PageFiles files, ControlFile control, boolean archived) {
        this.archived = archived;
        byte[] saved = control.state();
        this.sequences = new Sequences(log);
        this.log = log;
        this.files = files;
        if (saved.length == 0) return;
        ByteReader in = new ByteReader(ByteBuffer.wrap(saved));
        lastId = restoreOutcomes(in, transactions);
        if (control.version() == 1) formatOne.restore(in);
        else sequences.restore(in);
        files.restore(in);
    }

    /** The outcomes that a checkpoint saved, for when the database cannot be opened. */
    public static StatusTable outcomesIn(byte[] saved) {
        Transactions transactions = new Transactions();
        if (saved.length > 0) restoreOutcomes(new ByteReader(ByteBuffer.wrap(saved)), transactions);
        return transactions.statuses();
    }

    /** Returns the last id given out, which comes before them. */
    private static int restoreOutcomes(ByteReader in, Transactions into) {
        int lastId = Math.toIntExact(in.varint());
        into.restore(in);
        return lastId;
    }

    private static PageChange readChange(int code, ByteReader in) {
        PageChange change = code == Rewrite.CODE ? Rewrite.read(in) : HeapChanges.read(code, in);
        if (change == null) change = TreeChanges.read(code, in);
        if (change == null)
            throw new CorruptionException(
                    "A log record holds a change of no known kind. Restore the database from a backup.", null);
        return change;
    }

    int lastId() {
        return lastId;
    }

    /** To be called once redo is over, before the first checkpoint. */
    void attach(SharedState opened) {
        shared = opened;
    }

    @Override
    public void redo(LogRecord record) {
        try {
            commits.redo(record);
            ByteReader in = new ByteReader(record.payload());
            switch (RecordKind.of(record)) {
                case PAGES -> {
                    while (in.hasRemaining()) files.redo(LoggedChange.read(in, CHANGES), record.endLsn());
                }
                case CUT -> files.redoCut(in);
                case IDENTITY -> formatOne.redo(in);
                case SEQUENCE -> {
                    SequenceRecord moved = SequenceRecord.read(in);
                    noteUsed(moved.counterId());
                    sequences.redo(moved);
                }
                case CREATE -> noteUsed(Math.toIntExact(in.varint()));
                case DROP -> {
                    // An opening deletes a file only once it has seen that the catalog does not name it.
                    if (archived) files.delete(Math.toIntExact(in.varint()));
                }
                case CHECKPOINT -> {
                    if (archived)
                        transactions.shrinkStatuses(CheckpointRecord.read(in).firstKeptXid());
                }
                case MARK, COMMIT, UNTIMED_COMMIT, COMMIT_PART -> {}
            }
        } catch (RuntimeException e) {
            if (!Malformed.explains(e)) throw e;
            throw new CorruptionException(
                    "The log record at LSN " + record.lsn()
                            + " does not fit its page. Restore the database from a backup.",
                    e);
        }
    }

    /** An id in the log is never given out again, or a replay across openings would take two objects for one. */
    private void noteUsed(int id) {
        lastId = Math.max(lastId, id);
    }

    @Override
    public void logCheckpoint(long redoLsn) {
        ByteWriter record = new ByteWriter();
        new CheckpointRecord(redoLsn, transactions.statuses().firstKeptXid()).writeTo(record);
        try {
            RecordKind.CHECKPOINT.append(log, 0, record);
        } catch (UncheckedIOException e) {
            // The checkpoint may be what makes room on the disk.
            Activity.note("A checkpoint could not be logged, so followers restart from an earlier one", e);
        }
    }

    @Override
    public boolean owns(String fileName) {
        return PageFile.idOf(fileName) > 0;
    }

    @Override
    public void writeOut(BooleanSupplier unhurried) {
        PausePoint.CHECKPOINT_BEGUN.pass();
        // A commit logged before the redo point is never redone, so it must be in the outcomes that are saved.
        transactions.awaitRunningCommits();
        files.writeOut(unhurried);
        PausePoint.CHECKPOINT_PAGES_WRITTEN.pass();
    }

    @Override
    public byte[] saveState(boolean closing) {
        // Only the writer knows which ids are running, and its checkpoint records say what may be forgotten.
        if (!archived) requireNonNull(shared).relations.shrinkStatuses();
        ByteWriter out = new ByteWriter();
        out.varint(shared == null ? lastId : Math.max(lastId, shared.catalog.lastId()));
        transactions.save(out);
        sequences.save(out, closing);
        files.save(out);
        return out.toArray();
    }
}
