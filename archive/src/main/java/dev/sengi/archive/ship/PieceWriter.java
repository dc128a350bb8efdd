package dev.sengi.archive.ship;

import dev.sengi.archive.format.Moments;
import dev.sengi.archive.format.Piece;
import dev.sengi.archive.format.PieceHeader;
import dev.sengi.archive.store.ObjectStore;
import dev.sengi.archive.work.Alarm;
import dev.sengi.spi.LogSource;
import dev.sengi.wal.Epoch;
import dev.sengi.wal.Log;
import dev.sengi.wal.LogRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Cuts the durable log into pieces and stores them. For one thread at a time, but for {@link #run}. */
final class PieceWriter {
    /** After so long a silence the next piece's name may be free only because expiry has deleted a rival's. */
    private static final long SILENCE_MICROS = TimeUnit.MINUTES.toMicros(10);

    /** A store takes the next piece although all before it have been deleted, so a busy writer looks this often. */
    private static final long RECHECK_MICROS = TimeUnit.MINUTES.toMicros(1);

    private static final int FAILURES_BEFORE_ATTACHING = 3;

    private final LocalFiles local;
    private final ObjectStore store;
    private final Clock clock;
    private final Pacing pacing;

    private volatile @Nullable Run run;
    private volatile boolean attached;
    /** Cut, and not confirmed. It is sent again as it is, so that it can be told from another writer's. */
    private @Nullable Piece pending;

    private boolean pendingIsLast;
    private long confirmedAtMicros;
    private long attachedAtMicros;
    private long attachedAtLsn;
    private boolean brokeUnasked;
    private int failures;

    PieceWriter(LocalFiles local, ObjectStore store, Clock clock, Pacing pacing) {
        this.local = local;
        this.store = store;
        this.clock = clock;
        this.pacing = pacing;
    }

    /** Null until the archive has first answered. */
    @Nullable
    Run run() {
        return run;
    }

    /** Has the next step ask the archive where it ends. */
    void detach() {
        attached = false;
    }

    boolean isAttached() {
        return attached;
    }

    /** Whether an idle database should mark the time. A clock that was set back counts as time passing. */
    boolean isMarkDue() {
        return Math.abs(now() - confirmedAtMicros) >= TimeUnit.MICROSECONDS.convert(pacing.markInterval());
    }

    private long now() {
        return Moments.of(clock.instant());
    }

    Run attach() throws IOException {
        Run known = run;
        if (known != null && attached && !isDoubtful(known)) return known;
        boolean hadBase = known != null && known.base != null;
        attached = false;
        Run found = askArchive();
        if (hadBase && found.base == null)
            Alarm.warn(
                    "The archive " + store.location()
                            + " has lost its base, or its log. A new base is being taken; until then nothing new can be restored.");
        // A base that is under way stays good if the archive ends as it was left.
        boolean same = known != null
                && known.timeline.equals(found.timeline)
                && known.hasPieces()
                && (found.tail.equals(known.tail) || (pending != null && found.tail.equals(Run.Tail.after(pending))));
        if (known != null && same) {
            known.tail = found.tail;
            if (found.base == null) known.base = null;
            found = known;
        }
        pending = null;
        confirmedAtMicros = now();
        attachedAtMicros = confirmedAtMicros;
        attachedAtLsn = found.tail.lsn();
        adopt(found);
        attached = true;
        return found;
    }

    private Run askArchive() throws IOException {
        return new Attachment(store)
                .attach(
                        local.use(source -> source.checkpointer().lineage()),
                        local.use(source -> source.log().durableLsn()),
                        now());
    }

    private boolean isDoubtful(Run known) {
        return Math.abs(now() - confirmedAtMicros) >= SILENCE_MICROS
                || (known.tail.lsn() != attachedAtLsn && Math.abs(now() - attachedAtMicros) >= RECHECK_MICROS);
    }

    private void adopt(Run next) throws IOException {
        Run.Tail tail = next.tail;
        local.use(source -> {
            source.checkpointer().noteArchived(tail.lsn(), tail.number());
            return true;
        });
        run = next;
    }

    /**
     * Stores at most one piece, and returns whether the archive then has all that was logged before the call.
     *
     * @param mark whether to store one even if it holds no record
     */
    boolean step(boolean mark) throws IOException {
        try {
            boolean done = ship(attach(), mark);
            failures = 0;
            return done;
        } catch (IOException | RuntimeException e) {
            if (++failures % FAILURES_BEFORE_ATTACHING == 0) attached = false;
            throw e;
        }
    }

    private boolean ship(Run present, boolean mark) throws IOException {
        if (brokeUnasked) {
            // A break leaves no piece whose name could be found taken, so a rival must be looked for.
            askArchive();
            brokeUnasked = false;
        }
        boolean fresh = pending == null;
        if (fresh) pending = local.<@Nullable Piece>use(source -> cut(source, present, mark));
        Piece piece = pending;
        if (piece == null) return run == present;
        if (!store.claim(piece.object().name(), piece.object().bytes())) {
            // A rival's, or one that an earlier opening sent before it crashed. The archive's end will tell.
            attached = false;
            attach();
            if (run == present && present.tail.number() < piece.header().number())
                throw new IOException(piece.object().name() + " is taken, but not listed");
            return false;
        }
        pending = null;
        confirmedAtMicros = now();
        present.tail = Run.Tail.after(piece);
        adopt(present);
        return fresh && pendingIsLast;
    }

    private @Nullable Piece cut(LogSource source, Run present, boolean mark) throws IOException {
        // Read first: every commit that was acknowledged by then is within what is flushed next.
        long now = now();
        boolean flushed = tryFlush(source.log());
        long durableLsn = source.log().durableLsn();
        Run.Tail tail = present.tail;
        if (tail.lsn() == durableLsn && !(mark && flushed && present.hasPieces())) return null;

        long salt = tail.salt();
        byte[] bytes = new byte[0];
        Epoch epoch = source.checkpointer().lineage().epochAt(tail.lsn());
        if (epoch != null && tail.lsn() < durableLsn) {
            salt = epoch.salt();
            long wanted = Math.min(durableLsn, epoch.toLsn()) - tail.lsn();
            bytes = new byte[(int) Math.min(wanted, pacing.objectBytes() + LogRecord.MAX_BYTES)];
            source.log().segments().read(tail.lsn(), bytes, bytes.length);
        }
        long toLsn = tail.lsn();
        long micros = tail.untilMicros();
        for (LogRecord record : LogRecord.allIn(bytes, salt, toLsn)) {
            micros = Moments.after(record, micros);
            toLsn = record.endLsn();
            if (toLsn - tail.lsn() >= pacing.objectBytes()) break;
        }
        // A recycled segment's bytes fail their checksums, as damaged ones do.
        if (toLsn == tail.lsn() && toLsn < durableLsn) {
            breakRun(present, durableLsn);
            return null;
        }
        pendingIsLast = toLsn == durableLsn;
        PieceHeader header = new PieceHeader(
                tail.number() + 1,
                present.start,
                tail.checksum(),
                salt,
                tail.lsn(),
                toLsn,
                tail.untilMicros(),
                pendingIsLast && flushed ? Math.max(micros, now) : micros,
                micros > tail.untilMicros() ? micros : tail.lastCommitMicros(),
                0);
        int length = (int) (toLsn - tail.lsn());
        return Piece.seal(present.timeline, header, length == bytes.length ? bytes : Arrays.copyOf(bytes, length));
    }

    /** If the database's own disk fails, what is durable can still be shipped. */
    private static boolean tryFlush(Log log) {
        try {
            log.flush(log.endLsn());
            return true;
        } catch (UncheckedIOException e) {
            return false;
        }
    }

    private void breakRun(Run broken, long lsn) throws IOException {
        if (broken.hasPieces()) {
            Alarm.warn(
                    ("The archive %s has a break: the log after %s was recycled or damaged before it could be shipped."
                                    + " A new base is being taken, and the moments until then cannot be restored.")
                            .formatted(store.location(), Moments.toInstant(broken.tail.untilMicros())));
        }
        brokeUnasked = true;
        adopt(broken.brokenAfter(broken.tail.number(), lsn));
    }
}
