package dev.sengi.archive.ship;

import dev.sengi.archive.format.ArchiveNames;
import dev.sengi.archive.format.ArchiveReader;
import dev.sengi.archive.format.BadObjectException;
import dev.sengi.archive.format.Base;
import dev.sengi.archive.format.Envelope;
import dev.sengi.archive.format.Piece;
import dev.sengi.archive.format.PieceHeader;
import dev.sengi.archive.format.Timeline;
import dev.sengi.archive.store.ObjectStore;
import dev.sengi.archive.work.Alarm;
import dev.sengi.recovery.Lineage;
import dev.sengi.wal.Epoch;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds out whether a database may write to an archive, and where it would go on. */
final class Attachment {
    private final ObjectStore store;
    private final ArchiveReader reader;

    Attachment(ObjectStore store) {
        this.store = store;
        this.reader = new ArchiveReader(store);
    }

    /** Throws {@link Refusal} if it may not. The log is durable up to that position, where a new run would start. */
    Run attach(Lineage lineage, long durableLsn, long nowMicros) throws IOException {
        Timeline timeline = timelineOf(lineage, nowMicros);
        long lastNumber = reader.lastPieceNumber(timeline.number(), lineage.archivedPiece());
        Piece last = reader.soundPieceNear(timeline, lastNumber);
        if (last == null)
            return new Run(
                    timeline, lastNumber + 1, new Run.Tail(lastNumber, 0, 0, durableLsn, timeline.startedMicros(), 0));
        requireOwnHistory(last.header(), lineage, durableLsn);
        Run run = new Run(timeline, last.header().runStart(), Run.Tail.after(last));
        if (last.header().number() < lastNumber) {
            Alarm.warn("The last piece in the archive " + store.location() + " is damaged, so a new base is taken.");
            return run.brokenAfter(lastNumber, durableLsn);
        }
        run.base = newestBase(run);
        return run;
    }

    private Timeline timelineOf(Lineage lineage, long nowMicros) throws IOException {
        List<Timeline> timelines = reader.timelines(damaged -> {});
        for (Timeline timeline : timelines) {
            if (timeline.databaseId() != lineage.databaseId() && timeline.databaseId() != 0)
                throw Refusal.unsuitable("it holds another database. Give each database an archive of its own");
            if (timeline.id() == lineage.timelineId()) return timeline;
        }
        int number =
                timelines.isEmpty() ? 1 : timelines.get(timelines.size() - 1).number() + 1;
        Timeline timeline = new Timeline(
                number, lineage.databaseId(), lineage.timelineId(), Math.max(nowMicros, endOf(timelines) + 1));
        Envelope header = timeline.seal();
        if (!store.claim(header.name(), header.bytes()))
            throw new IOException("another database was starting a timeline at the same moment");
        if (store.create(header.name(), header.bytes())) {
            store.delete(List.of(header.name()));
            throw Refusal.unsuitable("it ignores If-None-Match, without which two writers would overwrite each other."
                    + " Use a store that has conditional writes");
        }
        return timeline;
    }

    /** The last moment so far, which a new timeline starts after even if this machine's clock is behind. */
    private long endOf(List<Timeline> timelines) throws IOException {
        if (timelines.isEmpty()) return 0;
        Timeline newest = timelines.get(timelines.size() - 1);
        List<String> keys = reader.offeredKeys(newest);
        long guess = keys.isEmpty() ? 0 : ArchiveNames.firstPieceOf(keys.get(keys.size() - 1));
        Piece last = reader.soundPieceNear(newest, reader.lastPieceNumber(newest.number(), guess));
        return last == null ? newest.startedMicros() : last.header().untilMicros();
    }

    private static void requireOwnHistory(PieceHeader last, Lineage lineage, long durableLsn) throws Refusal {
        if (last.successorId() != 0) throw Refusal.fenced("a follower has been promoted in its place");
        Epoch epoch = lineage.epochAt(last.toLsn() - 1);
        if (epoch != null && epoch.salt() == last.salt() && last.toLsn() <= durableLsn) return;
        if (epoch == null && last.toLsn() < lineage.archivedLsn())
            throw Refusal.unsuitable(
                    "it ends too long ago to tell whether this directory wrote it. Give the database a new, empty archive");
        throw Refusal.fenced(
                "the archive has log that this directory lacks, written by a copy of it or by its original");
    }

    private @Nullable Base newestBase(Run run) throws IOException {
        List<String> keys = reader.offeredKeys(run.timeline);
        if (keys.isEmpty()) return null;
        try {
            Base base = reader.base(run.timeline, keys.get(keys.size() - 1));
            return base.runStart() == run.start && base.lastPiece() <= run.tail.number() ? base : null;
        } catch (BadObjectException damaged) {
            return null;
        }
    }
}
