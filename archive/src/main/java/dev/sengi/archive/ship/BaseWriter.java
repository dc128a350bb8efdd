package dev.sengi.archive.ship;

import dev.sengi.archive.format.Base;
import dev.sengi.archive.format.Moments;
import dev.sengi.archive.store.ObjectStore;
import dev.sengi.archive.work.Alarm;
import dev.sengi.spi.StoreOptions;
import java.io.IOException;
import java.time.Clock;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Takes a base whenever one is due, and between them has old ones expire. For one thread at a time. */
final class BaseWriter {
    /** Fetching a piece takes about as long as replaying so much log. */
    private static final long REQUEST_BYTES = 32 << 10;
    /** So many are fetched in seconds, and are not worth a base. */
    private static final long FEW_PIECES = 1000;

    private final LocalFiles local;
    private final ObjectStore store;
    private final PieceWriter pieces;
    private final Clock clock;
    private final Pacing pacing;
    private final Expiry expiry;
    private final long retentionMicros;
    /** Each base costs the writers a checkpoint, so even a tiny database takes none more often than this. */
    private final long leastLogBytes;

    private volatile @Nullable BaseCopy copy;
    private long expiredAtMicros;

    enum Outcome {
        IDLE,
        BUSY,
        AWAITS_LOG
    }

    BaseWriter(LocalFiles local, ObjectStore store, PieceWriter pieces, StoreOptions options, Pacing pacing) {
        this.local = local;
        this.store = store;
        this.pieces = pieces;
        this.clock = options.archive().clock();
        this.pacing = pacing;
        this.expiry = new Expiry(store, options.archive().retention(), pacing.grace());
        this.retentionMicros = TimeUnit.MICROSECONDS.convert(options.archive().retention());
        this.leastLogBytes = 2 * options.checkpointBytes();
    }

    /** Stores one object of a base, or makes a pass of expiry. */
    Outcome step() throws IOException {
        Run run = pieces.run();
        if (run == null || !pieces.isAttached()) return Outcome.IDLE;
        BaseCopy going = copy;
        if (going == null || going.run != run) {
            copy = null;
            Base newest = run.base;
            if (newest != null && !isSuperseded(newest, run.tail)) return expireIfDue(run, newest);
            going = new BaseCopy(run, local, store, pacing.objectBytes());
            copy = going;
        }
        try {
            Base base = going.step();
            if (base == null) return going.awaitsLog() ? Outcome.AWAITS_LOG : Outcome.BUSY;
            run.base = base;
            copy = null;
            Alarm.note("A base of " + base.pageBytes() + " bytes is in the archive " + store.location());
            return Outcome.BUSY;
        } catch (BaseCopy.NameTakenException e) {
            copy = null;
            throw e;
        }
    }

    /** Whether replay from it would cost more than a copy, or it alone keeps commits in the archive past their time. */
    private boolean isSuperseded(Base base, Run.Tail tail) throws IOException {
        long requests = Math.max(0, tail.number() - base.lastPiece() - FEW_PIECES);
        long replayBytes = tail.lsn() - base.redoLsn() + requests * REQUEST_BYTES;
        if (tail.untilMicros() - base.micros() > retentionMicros && tail.lastCommitMicros() > base.micros())
            return true;
        return replayBytes > leastLogBytes
                && tail.number() > base.lastPiece()
                && replayBytes > local.use(source -> source.pageBytes().getAsLong());
    }

    private Outcome expireIfDue(Run run, Base newest) throws IOException {
        long now = Moments.of(clock.instant());
        if (Math.abs(now - expiredAtMicros) < TimeUnit.MICROSECONDS.convert(pacing.expiryInterval()))
            return Outcome.IDLE;
        // A store that forbids deleting is asked once in each interval.
        expiredAtMicros = now;
        try {
            if (expiry.run(newest, now)) return Outcome.IDLE;
        } catch (IOException e) {
            Alarm.warn("Old objects in the archive " + store.location()
                    + " could not be deleted, and will be tried again: " + Alarm.reasonOf(e) + ".");
            return Outcome.IDLE;
        }
        Alarm.warn("The archive " + store.location() + " has lost its newest base, so another is taken.");
        pieces.detach();
        run.base = null;
        return Outcome.BUSY;
    }
}
