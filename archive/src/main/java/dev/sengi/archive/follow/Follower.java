package dev.sengi.archive.follow;

import static dev.sengi.archive.follow.FollowerDirectory.PROMOTION_FILE;
import static java.util.Objects.requireNonNull;

import dev.sengi.archive.format.ArchiveNames;
import dev.sengi.archive.format.ArchiveReader;
import dev.sengi.archive.format.BadObjectException;
import dev.sengi.archive.format.Base;
import dev.sengi.archive.format.Moments;
import dev.sengi.archive.format.Piece;
import dev.sengi.archive.format.PieceHeader;
import dev.sengi.archive.format.Timeline;
import dev.sengi.archive.restore.Survey;
import dev.sengi.archive.store.ObjectStore;
import dev.sengi.archive.work.Alarm;
import dev.sengi.archive.work.Signal;
import dev.sengi.archive.work.WorkLoop;
import dev.sengi.disk.Disk;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import dev.sengi.recovery.ControlFile;
import dev.sengi.schema.Statistics;
import dev.sengi.spi.ArchiveService;
import dev.sengi.spi.Standby;
import dev.sengi.spi.StoreOptions;
import dev.sengi.wal.Epoch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.time.Clock;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * One opening's following of an archive: it asks for the next piece, and hands it to the standby. Where the log has a
 * break or has expired, it starts again from a newer base. Without background work it moves only at {@link #step}.
 */
public final class Follower implements ArchiveService.Following {

    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(150);
    private static final long IDLE_POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(750);
    /** After so long without a piece it asks less often, and makes sure that it is not waiting in a gap. */
    private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(20);

    private static final long SAVE_NANOS = TimeUnit.SECONDS.toNanos(5);
    private static final long CATCH_UP_NANOS = TimeUnit.SECONDS.toNanos(10);
    private static final long SILENCE_NANOS = TimeUnit.SECONDS.toNanos(5);

    private final ObjectStore store;
    private final ArchiveReader reader;
    private final Disk disk;
    private final Clock clock;
    private final boolean background;
    private final Alarm alarm;
    private final Signal progress = new Signal();
    private final WorkLoop loop = new WorkLoop("sengi-follow", this::stepAndRest, () -> {});
    /** Held for a step, and for a promotion. */
    private final ReentrantLock stepping = new ReentrantLock(true);
    /** Held while the directory is used, and not while the next piece is asked for, so closing need not wait for that. */
    private final ReentrantLock usingDirectory = new ReentrantLock();

    private @Nullable Standby standby;
    private volatile @Nullable Position position;
    private volatile boolean closed;
    /** Whether this opening is to be replaced. */
    private volatile boolean finished;

    private volatile boolean caughtUp;
    private volatile boolean hasSettled;
    private volatile long caughtUpMicros;
    private volatile long answerNanos = System.nanoTime();
    private long pieceNanos = System.nanoTime();
    private long savedNanos = System.nanoTime();
    private long lookedNanos = System.nanoTime();
    private volatile boolean unsaved;
    private boolean rewound;

    public Follower(ObjectStore store, Disk disk, StoreOptions options) {
        this.store = store;
        this.reader = new ArchiveReader(store);
        this.disk = disk;
        this.clock = options.archive().clock();
        this.background = options.background();
        this.alarm = new Alarm("Following the archive " + store.location());
    }

    @Override
    public void prepareDirectory() throws IOException {
        if (disk.list().contains(ControlFile.NAME)
                && !ControlFile.read(disk).lineage().following()) {
            throw new SengiException(
                    SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE,
                    disk.location() + " is a database of its own, or a follower that has been promoted. Open it without"
                            + " following, or give a new or empty directory for the copy.");
        }
        Seed.installIfStaged(disk);
        if (disk.list().contains(ControlFile.NAME)) {
            Seed.discard(disk);
        } else {
            stageFirstCopy();
            Seed.installIfStaged(disk);
        }
        disk.delete(PROMOTION_FILE);
        Position saved = Position.read(disk);
        position = new Position(
                saved.timeline(),
                saved.number(),
                saved.checksum(),
                saved.untilMicros(),
                saved.promotedId(),
                store.location());
    }

    private void stageFirstCopy() throws IOException {
        List<Base> bases =
                Survey.of(reader, damaged -> {}).meantFor(Survey.LATEST).bases();
        if (bases.isEmpty()) {
            throw new SengiException(
                    SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE,
                    "The archive " + store.location()
                            + " has no whole base yet. Try again once its writer has taken one.");
        }
        try {
            stageNewestOf(bases);
        } catch (IOException e) {
            Seed.discard(disk);
            throw new StorageException(
                    SqlState.IO_ERROR,
                    "The archive %s cannot be copied to %s: %s."
                            .formatted(store.location(), disk.location(), Alarm.reasonOf(e)),
                    e);
        }
    }

    private void stageNewestOf(List<Base> bases) throws IOException {
        // The one use of the directory that waits for the archive. Closing interrupts it.
        usingDirectory.lock();
        try {
            for (int i = bases.size() - 1; ; i--) {
                requireOpen();
                try {
                    Seed.stage(reader, bases.get(i), disk, background, this::requireOpen);
                    return;
                } catch (BadObjectException e) {
                    if (i == 0) throw e;
                }
            }
        } finally {
            usingDirectory.unlock();
        }
    }

    private void requireOpen() {
        if (closed) throw new UncheckedIOException(new IOException("the follower is closed"));
    }

    @Override
    public void start(Standby opened) {
        standby = opened;
        if (!background) return;
        loop.start();
        progress.await(() -> hasSettled, CATCH_UP_NANOS);
    }

    private long stepAndRest() {
        boolean more = step();
        if (alarm.failure() != null) return Math.min(loop.backOff(), IDLE_NANOS / 10);
        loop.noteSuccess();
        return more ? 0 : System.nanoTime() - pieceNanos < IDLE_NANOS ? POLL_NANOS : IDLE_POLL_NANOS;
    }

    /** Replays at most one piece. Returns whether it did, and there may be another. */
    public boolean step() {
        stepping.lock();
        try {
            if (closed || finished) return false;
            if (isPromotionAsked()) return promoteAsAsked();
            boolean more = advance();
            answerNanos = System.nanoTime();
            if (!more && !finished) noteCaughtUp();
            alarm.clear();
            return more;
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            caughtUp = false;
            hasSettled = true;
            if (!closed)
                alarm.raise(
                        Alarm.reasonOf(e),
                        "The copy stays as it was at "
                                + Moments.toInstant(position().untilMicros()) + ".");
            return false;
        } finally {
            stepping.unlock();
            progress.raise();
        }
    }

    private Position position() {
        return requireNonNull(position);
    }

    private interface DirectoryWork {
        void run(Standby standby) throws IOException;
    }

    private void useDirectory(DirectoryWork work) throws IOException {
        usingDirectory.lock();
        try {
            requireOpen();
            work.run(requireNonNull(standby));
        } finally {
            usingDirectory.unlock();
        }
    }

    private void noteCaughtUp() throws IOException {
        boolean idle = !hasSettled || alarm.failure() != null || System.nanoTime() - lookedNanos >= IDLE_NANOS;
        if (idle || !background) {
            lookAround();
            lookedNanos = System.nanoTime();
            if (finished) return;
        }
        useDirectory(Standby::noteCaughtUp);
        saveIfDue();
        caughtUpMicros = Moments.of(clock.instant());
        caughtUp = true;
        hasSettled = true;
    }

    /** Recovery takes damage at the log's end for a torn write, so the saved position may be ahead of what is there. */
    private void rewindToOwnLog() throws IOException {
        if (rewound) return;
        Timeline timeline = position().timeline();
        try {
            Piece last = reader.piece(timeline, position().number());
            while (last.object().checksum() == position().checksum() && lacksPartOf(last)) {
                Piece before = reader.piece(timeline, last.header().number() - 1);
                last.requireFollows(before.object().checksum(), before.header().toLsn());
                position = position().at(before);
                last = before;
            }
        } catch (BadObjectException e) {
            // If log is lacking, the next piece will not fit, and a promotion is refused.
        }
        rewound = true;
    }

    private boolean lacksPartOf(Piece piece) {
        return piece.header().toLsn() > requireNonNull(standby).endLsn();
    }

    private boolean advance() throws IOException {
        rewindToOwnLog();
        Position at = position();
        Piece piece;
        byte[] log;
        try {
            piece = reader.findPiece(at.timeline(), at.number() + 1);
            if (piece == null) return false;
            log = piece.log();
        } catch (BadObjectException e) {
            startAgainAfter(String.valueOf(e.getMessage()));
            return false;
        }
        caughtUp = false;
        PieceHeader header = piece.header();
        if (header.successorId() != 0) {
            moveToSuccessor(header.successorId());
        } else if (header.runStart() == header.number()) {
            startAgainAfter("its log has a break");
        } else if (header.previousChecksum() != at.checksum()) {
            throw anotherHistory();
        } else if (header.fromLsn() > requireNonNull(standby).endLsn()) {
            startAgainAfter("the copy's own log is damaged");
        } else {
            replay(piece, log);
            return true;
        }
        return false;
    }

    private void replay(Piece piece, byte[] log) throws IOException {
        PieceHeader header = piece.header();
        useDirectory(copy -> {
            // After a crash its own log may have some or all of the piece already.
            int known = (int) Math.min(log.length, copy.endLsn() - header.fromLsn());
            Epoch epoch = copy.lineage().epochAt(header.fromLsn() + known - 1);
            if (known > 0 && epoch != null && epoch.salt() != header.salt()) throw anotherHistory();
            if (known < log.length)
                copy.replay(header.salt(), known == 0 ? log : Arrays.copyOfRange(log, known, log.length));
        });
        position = position().at(piece);
        pieceNanos = System.nanoTime();
        lookedNanos = pieceNanos;
        unsaved = true;
        saveIfDue();
    }

    private void saveIfDue() throws IOException {
        if (!unsaved || (background && System.nanoTime() - savedNanos < SAVE_NANOS)) return;
        useDirectory(copy -> position().write(disk));
        unsaved = false;
        savedNanos = System.nanoTime();
    }

    private static IOException anotherHistory() {
        return new IOException("it holds another history than this copy at the same position. To follow that one, give"
                + " a new directory");
    }

    /** That the next piece is missing may mean that there is none yet, or that this copy will wait for ever. */
    private void lookAround() throws IOException {
        Position at = position();
        List<Long> later = reader.pieceNumbers(at.timeline().number(), at.number());
        if (!later.isEmpty()) {
            if (reader.findPiece(at.timeline(), at.number() + 1) == null)
                startAgainAfter(
                        ArchiveNames.piece(at.timeline().number(), at.number() + 1) + " is missing or has expired");
            return;
        }
        if (reader.piece(at.timeline(), at.number()).object().checksum() != at.checksum()) throw anotherHistory();
        for (Timeline timeline : reader.timelines(damaged -> {})) {
            if (timeline.number() > at.timeline().number() && timeline.startedMicros() > at.untilMicros())
                throw new IOException("its writer has stopped, and a restored database writes timeline "
                        + timeline.number() + ". To follow that one, give a new directory");
        }
    }

    private void startAgainAfter(String reason) throws IOException {
        Position at = position();
        startAgainFrom(
                reader.offeredBases(at.timeline(), damaged -> {}).stream()
                        .filter(base -> base.lastPiece() > at.number())
                        .toList(),
                reason);
    }

    private void moveToSuccessor(long successorId) throws IOException {
        if (successorId == position().promotedId())
            throw new IOException("this copy's promotion was interrupted. Promote it again");
        for (Timeline timeline : reader.timelines(damaged -> {})) {
            if (timeline.id() == successorId) {
                startAgainFrom(reader.offeredBases(timeline, damaged -> {}), "another follower has been promoted");
                return;
            }
        }
        throw new IOException("another follower has been promoted, and does not write to this archive yet");
    }

    private void startAgainFrom(List<Base> bases, String reason) throws IOException {
        if (bases.isEmpty()) throw new IOException(reason + ", and it has no newer base yet");
        caughtUp = false;
        stageNewestOf(bases);
        Alarm.warn("The follower %s starts again from a newer base of %s: %s."
                .formatted(disk.location(), store.location(), reason));
        finished = true;
        hasSettled = true;
        useDirectory(copy -> copy.reopen("the follower starts again from a newer base"));
    }

    private boolean isPromotionAsked() throws IOException {
        try {
            useDirectory(copy -> disk.open(PROMOTION_FILE).close());
            return true;
        } catch (NoSuchFileException notAsked) {
            return false;
        }
    }

    private boolean promoteAsAsked() throws IOException {
        try {
            promote();
        } catch (SengiException e) {
            Alarm.warn(String.valueOf(e.getMessage()));
            useDirectory(copy -> disk.delete(PROMOTION_FILE));
        }
        return false;
    }

    @Override
    public void promote() {
        requireNonNull(standby).hurry(true);
        stepping.lock();
        try {
            while (!tryFence()) {
                if (!finished && !advance() && !finished) lookAround();
                if (finished) throw new IOException("it must first start again from a newer base");
            }
            finished = true;
            useDirectory(copy -> {
                Seed.discard(disk);
                copy.promote(position().promotedId());
                disk.delete(Position.FILE);
                disk.delete(PROMOTION_FILE);
            });
        } catch (IOException | UncheckedIOException e) {
            throw new StorageException(
                    SqlState.IO_ERROR,
                    ("%s could not be promoted from the archive %s: %s. Try again. If the archive is gone for good, and"
                                    + " its writer too, `sengi backup` makes a database of this copy.")
                            .formatted(disk.location(), store.location(), Alarm.reasonOf(e)),
                    e);
        } finally {
            requireNonNull(standby).hurry(false);
            stepping.unlock();
        }
    }

    /** Takes the name of the writer's next piece, if this copy has all before it. */
    private boolean tryFence() throws IOException {
        if (finished) return false;
        rewindToOwnLog();
        Position at = position();
        Piece next = reader.findPiece(at.timeline(), at.number() + 1);
        if (next != null && next.header().successorId() != 0 && next.header().successorId() != at.promotedId()) {
            throw new SengiException(
                    SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE,
                    "Another follower of " + store.location() + " has been promoted already. Follow that one.");
        }
        if (next != null) return next.header().successorId() != 0;
        // A free name in a gap would fence nobody, and lose what follows it.
        if (!reader.pieceNumbers(at.timeline().number(), at.number()).isEmpty()) return false;
        Piece last = reader.piece(at.timeline(), at.number());
        if (last.object().checksum() != at.checksum()) throw anotherHistory();
        if (lacksPartOf(last)) throw new IOException("the copy's own log is damaged");
        Piece fence = Piece.seal(at.timeline(), last.header().fence(at.checksum(), at.promotedId()), new byte[0]);
        return store.claim(fence.object().name(), fence.object().bytes());
    }

    @Override
    public Statistics.Follower statistics() {
        long micros = position().untilMicros();
        boolean current = caughtUp && (!background || System.nanoTime() - answerNanos < SILENCE_NANOS);
        long behindMicros = current ? 0 : Moments.of(clock.instant()) - Math.max(micros, caughtUpMicros);
        return new Statistics.Follower(
                store.location(),
                Moments.toInstant(micros),
                Duration.ofNanos(1000 * Math.max(0, behindMicros)),
                Optional.ofNullable(alarm.failure()));
    }

    @Override
    public void close() {
        if (closed) return;
        closed = true;
        loop.stop();
        if (!loop.hasEnded(POLL_NANOS)) loop.interrupt();
        usingDirectory.lock();
        try {
            if (unsaved && !finished) position().write(disk);
        } catch (IOException e) {
            Alarm.note("The follower's position could not be saved, so it will read some pieces again: " + e);
        } finally {
            usingDirectory.unlock();
        }
        store.close();
    }
}
