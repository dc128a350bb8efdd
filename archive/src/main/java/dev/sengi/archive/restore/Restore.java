package dev.sengi.archive.restore;

import dev.sengi.archive.format.ArchiveReader;
import dev.sengi.archive.format.BadObjectException;
import dev.sengi.archive.format.Base;
import dev.sengi.archive.format.Moments;
import dev.sengi.archive.format.Piece;
import dev.sengi.archive.format.PieceHeader;
import dev.sengi.archive.store.ObjectStore;
import dev.sengi.archive.work.Alarm;
import dev.sengi.disk.Disk;
import dev.sengi.engine.OfflineReplay;
import dev.sengi.error.CorruptionException;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import dev.sengi.recovery.ControlFile;
import dev.sengi.spi.StoreOptions;
import dev.sengi.wal.DamageException;
import dev.sengi.wal.LogRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Brings back one moment of an archive: a base, and redo of the pieces after it. The control file is written last, so
 * the directory is no database until it is whole. It is then one that crashed at that moment, on a timeline of its own.
 */
public final class Restore {
    private final ArchiveReader reader;
    private final StoreOptions options;
    private final Progress progress;

    /** Is told how much of the work is done, in bytes of pages and of log. */
    @FunctionalInterface
    public interface Progress {
        void update(long doneBytes, long totalBytes);
    }

    /**
     * What was restored.
     *
     * @param moment it has every commit up to this, and none after
     * @param logBytes how much log was replayed
     */
    public record Restored(int timeline, Instant moment, long logBytes) {}

    /** Of the options it uses the pool's size, and whether there may be threads. */
    public Restore(ObjectStore store, StoreOptions options, Progress progress) {
        this.reader = new ArchiveReader(store);
        this.options = options;
        this.progress = progress;
    }

    /**
     * Restores into an empty directory. It never ends short of what was asked for: it throws, naming the last moment
     * within reach.
     *
     * @param to null for the archive's end
     * @param timeline 0 for the one that was in use then
     */
    public Restored into(Disk target, @Nullable Instant to, int timeline) {
        long micros = to == null ? Survey.LATEST : Moments.of(to);
        Survey survey = Survey.of(reader, damaged -> {});
        TimelineSurvey chosen = timeline == 0 ? survey.meantFor(micros) : survey.numbered(timeline);
        List<Base> bases = chosen.basesUpTo(micros);
        if (bases.isEmpty()) throw withoutBase(survey, chosen, to);
        PieceHeader last = chosen.last();
        if (to != null && last != null && last.number() == chosen.lastNumber() && last.untilMicros() < micros) {
            throw new SengiException(
                    SqlState.INVALID_PARAMETER_VALUE,
                    "The archive %s does not reach %s. %s"
                            .formatted(reader.location(), to, Reach.advice(reader, survey, micros)));
        }
        IOException firstFailure = null;
        // If a base is damaged, the one before it may lead to the same moment.
        for (int i = bases.size() - 1; i >= 0; i--) {
            Attempt attempt = new Attempt(bases.get(i), chosen, micros);
            try {
                if (firstFailure != null) empty(target);
                return attempt.run(target);
            } catch (IOException e) {
                if (firstFailure == null) firstFailure = e;
                Piece reached = attempt.reached;
                if (reached != null) throw stopped(firstFailure, chosen, reached);
            } catch (UncheckedIOException e) {
                throw new StorageException(
                        e.getCause() != null && Disk.isFull(e.getCause()) ? SqlState.DISK_FULL : SqlState.IO_ERROR,
                        "The restore cannot write to %s: %s. Check that disk, then try again."
                                .formatted(target.location(), Alarm.reasonOf(e)),
                        e);
            } catch (DamageException e) {
                throw new CorruptionException(String.valueOf(e.getMessage()), e);
            }
        }
        throw stopped(firstFailure, chosen, null);
    }

    private SengiException withoutBase(Survey survey, TimelineSurvey chosen, @Nullable Instant to) {
        return new SengiException(
                SqlState.INVALID_PARAMETER_VALUE,
                "Timeline %d of the archive %s has no whole base%s. %s"
                        .formatted(
                                chosen.timeline().number(),
                                reader.location(),
                                to == null ? "" : " from before " + to,
                                Reach.advice(reader, survey, to == null ? Survey.LATEST : Moments.of(to))));
    }

    private SengiException stopped(@Nullable IOException failure, TimelineSurvey chosen, @Nullable Piece reached) {
        String reason = failure == null ? "" : Alarm.reasonOf(failure);
        String message = "The restore from %s stopped, and left nothing: %s. ".formatted(reader.location(), reason)
                + (reached == null
                        ? "No moment of timeline %d up to then is within reach."
                                .formatted(chosen.timeline().number())
                        : "The last moment within reach is %s, on timeline %d; restore it with --to."
                                .formatted(
                                        Moments.toInstant(reached.header().untilMicros()),
                                        chosen.timeline().number()));
        return failure == null || failure instanceof BadObjectException
                ? new CorruptionException(message, failure)
                : new StorageException(
                        SqlState.IO_ERROR, message + " If the store was failing, try again first.", failure);
    }

    private static void empty(Disk target) {
        try {
            for (String name : target.list()) {
                if (!name.equals(Disk.LOCK_FILE)) target.delete(name);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private interface TargetWork<T> {
        T run() throws IOException;
    }

    /** Keeps the target's failures apart from the archive's. */
    private static <T> T onTarget(TargetWork<T> work) {
        try {
            return work.run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A restore from one base. */
    private final class Attempt {
        private final Base base;
        private final TimelineSurvey survey;
        private final long wantedMicros;
        private final long totalBytes;
        private long lsn;
        /** The last piece that was replayed whole, once the base is consistent. */
        @Nullable
        Piece reached;

        Attempt(Base base, TimelineSurvey survey, long wantedMicros) {
            this.base = base;
            this.survey = survey;
            this.wantedMicros = wantedMicros;
            this.lsn = base.redoLsn();
            long endLsn = survey.bases().stream()
                    .mapToLong(Base::redoLsn)
                    .filter(later -> later > lsn && wantedMicros != Survey.LATEST)
                    .findFirst()
                    .orElse(survey.last() == null ? lsn : survey.last().toLsn());
            this.totalBytes = base.pageBytes() + Math.max(0, endLsn - lsn);
        }

        Restored run(Disk target) throws IOException {
            ControlFile control = base.control(reader.state(base), lsn, false);
            BaseUnpacker.unpack(reader, base, target, options.background(), done -> progress.update(done, totalBytes));
            try (OfflineReplay replay = onTarget(() -> new OfflineReplay(target, control, options.poolBytes()));
                    LogAfterBase log = new LogAfterBase(reader, base, survey.lastNumber(), options.background())) {
                long micros = replay(log, replay);
                return onTarget(() -> {
                    replay.finish(lsn, new SecureRandom().nextLong() | 1);
                    return new Restored(base.timeline().number(), Moments.toInstant(micros), lsn - base.redoLsn());
                });
            }
        }

        /** Returns the moment reached. */
        private long replay(LogAfterBase log, OfflineReplay replay) throws IOException {
            long micros = 0;
            while (log.hasNext()) {
                LogAfterBase.Fetched fetched = log.next();
                PieceHeader header = fetched.piece().header();
                if (header.toLsn() > lsn) replay.expect(header.toLsn());
                micros = header.afterMicros();
                long readLsn = header.fromLsn();
                for (LogRecord record : LogRecord.allIn(fetched.log(), header.salt(), header.fromLsn())) {
                    micros = Moments.after(record, micros);
                    if (micros > wantedMicros && reached != null) return wantedMicros;
                    readLsn = record.endLsn();
                    if (record.lsn() != lsn) continue;
                    replay.apply(record);
                    lsn = record.endLsn();
                }
                fetched.piece().requireRecordsEndAt(readLsn);
                micros = header.untilMicros();
                if (lsn >= header.toLsn()) reached = log.reached();
                progress.update(base.pageBytes() + lsn - base.redoLsn(), totalBytes);
                if (reached != null && micros >= wantedMicros) return wantedMicros;
            }
            if (reached == null || wantedMicros != Survey.LATEST)
                throw new BadObjectException(base.name(), "has no log up to that moment");
            return micros;
        }
    }
}
