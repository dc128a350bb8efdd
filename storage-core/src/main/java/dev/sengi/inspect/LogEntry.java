package dev.sengi.inspect;

import dev.sengi.btree.TreeChanges;
import dev.sengi.catalog.TableEntry;
import dev.sengi.codec.ByteReader;
import dev.sengi.ddl.FormatOne;
import dev.sengi.engine.DurableState;
import dev.sengi.heap.HeapChanges;
import dev.sengi.page.CheckpointRecord;
import dev.sengi.page.FileCut;
import dev.sengi.page.LoggedChange;
import dev.sengi.page.PageImage;
import dev.sengi.page.RecordKind;
import dev.sengi.spi.SequencePosition;
import dev.sengi.txn.CommitRecords;
import dev.sengi.txn.SequenceRecord;
import dev.sengi.verify.Damage;
import dev.sengi.verify.Shown;
import dev.sengi.wal.LogRecord;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A log record, decoded.
 *
 * @param kind the record's kind or, for changes to pages, that of the first change
 * @param savepoints the further transaction ids that a commit covers
 */
public record LogEntry(
        long lsn,
        int bytes,
        long xid,
        String kind,
        List<Part> parts,
        List<Long> savepoints,
        @Nullable String fault) {
    /**
     * One thing that a record does.
     *
     * @param fileId 0 if it concerns no file
     * @param page -1 if it concerns no page
     */
    public record Part(int fileId, int page, String change, int imageBytes) {}

    /** Never fails: a record with a valid checksum and senseless contents has a fault. */
    static LogEntry decode(LogRecord record, List<RelationFile> relations) {
        Decoder decoder = new Decoder(record, relations);
        String fault = Damage.in(decoder::run);
        int bytes = (int) (record.endLsn() - record.lsn());
        return new LogEntry(record.lsn(), bytes, record.xid(), decoder.kind, decoder.parts, decoder.savepoints, fault);
    }

    /** Where the next record would start. */
    public long endLsn() {
        return lsn + bytes;
    }

    /** How much of it is images of pages. */
    public int imageBytes() {
        return parts.stream().mapToInt(Part::imageBytes).sum();
    }

    private static final class Decoder {
        private final LogRecord record;
        private final List<RelationFile> relations;
        private final List<Part> parts = new ArrayList<>();
        private List<Long> savepoints = List.of();
        private String kind = "unknown";

        Decoder(LogRecord record, List<RelationFile> relations) {
            this.record = record;
            this.relations = relations;
        }

        void run() {
            RecordKind recordKind = RecordKind.of(record);
            kind = RelationFile.word(recordKind.isCommit() ? RecordKind.COMMIT : recordKind);
            ByteReader in = new ByteReader(record.payload());
            switch (recordKind) {
                case PAGES -> {
                    while (in.hasRemaining()) add(LoggedChange.read(in, DurableState.CHANGES));
                }
                case COMMIT, UNTIMED_COMMIT, COMMIT_PART -> savepoints = CommitRecords.savepointIds(record);
                case CREATE, DROP -> parts.add(new Part(Math.toIntExact(in.varint()), -1, kind + " the file", 0));
                case CHECKPOINT ->
                    parts.add(new Part(
                            0,
                            -1,
                            "redo may start at LSN " + CheckpointRecord.read(in).redoLsn(),
                            0));
                case CUT -> addCut(FileCut.read(in));
                case IDENTITY -> addIdentity(FormatOne.Bound.read(in));
                case SEQUENCE -> addSequence(SequenceRecord.read(in));
                case MARK -> parts.add(new Part(0, -1, "the log was synced up to LSN " + record.durableLsn(), 0));
            }
        }

        private void add(LoggedChange logged) {
            String change = logged.change().describe();
            if (parts.isEmpty()) {
                Class<?> family = logged.change().getClass().getEnclosingClass();
                String verb = change.replaceFirst("\\W.*", "");
                kind = (family == HeapChanges.class ? "heap " : family == TreeChanges.class ? "index " : "page ")
                        + verb;
            }
            PageImage image = logged.image();
            parts.add(new Part(
                    logged.fileId(),
                    logged.pageNumber(),
                    change,
                    image == null ? 0 : image.bytes().limit()));
        }

        private void addCut(FileCut cut) {
            parts.add(new Part(cut.fileId(), -1, "cut to " + Shown.count(cut.pageCount(), "page"), 0));
        }

        private void addIdentity(FormatOne.Bound bound) {
            addCounter(bound.counterId(), " may use " + Shown.count(bound.numbers(), "number"));
        }

        private void addSequence(SequenceRecord record) {
            SequencePosition position = record.position();
            addCounter(record.counterId(), (position.called() ? " may reach " : " starts at ") + position.value());
        }

        /** A sequence's first counter has the sequence's own id. */
        private void addCounter(int id, String allowance) {
            for (RelationFile relation : relations) {
                if (relation.table == null || relation.index != null) continue;
                for (TableEntry.StoredColumn stored : relation.table.entry().columns()) {
                    if (stored.sequenceId() != id) continue;
                    parts.add(new Part(relation.fileId(), -1, stored.column().name() + allowance, 0));
                    return;
                }
            }
            parts.add(new Part(0, -1, "sequence " + id + allowance, 0));
        }
    }
}
