package dev.sengi.tools.torture;

import dev.sengi.archive.ArchiveProvider;
import dev.sengi.archive.ship.Pacing;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Statistics;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.ArchiveOptions;
import dev.sengi.spi.StoreOptions;
import dev.sengi.sql.SqlSession;
import dev.sengi.tools.torture.CommitTree.Commit;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * One archive, with its writer, its follower and its restores, all on one thread and drawn from one seed. Each round
 * crashes one of them. Between the crashes the clock steps back, objects are damaged, the database is written without
 * its archive, and its place is taken by a copy, a restore or the follower.
 */
final class ArchiveLife implements Life {
    private static final Duration RETENTION = Duration.ofMinutes(30);
    private static final Duration GRACE = Duration.ofMinutes(20);
    private static final String PLACE = "bucket";
    private static final int MAX_STEPS = 100_000;

    private final SplittableRandom random;
    private final Tally tally;
    private final SteppedClock clock = new SteppedClock();
    private final SimulatedBucket bucket;
    private final CommitTree commits;
    private final RestoreChecker restores;
    private final Pacing pacing;
    private final StoreOptions plain;
    private final StoreOptions archiving;
    private final StoreOptions following;
    private final boolean mayDamage;

    private Machine writer;
    private Commit last;
    private @Nullable SimulatedDisk copiedDirectory;
    private SimulatedDisk followerDisk;
    private @Nullable Commit followerSaw;
    private boolean damaged;

    ArchiveLife(long seed, Tally tally) {
        this.random = new SplittableRandom(seed);
        this.tally = tally;
        this.bucket = new SimulatedBucket(random.split(), tally);
        this.commits = new CommitTree(random.split());
        Pacing usual = Pacing.USUAL;
        this.pacing = new Pacing(
                usual.interval(),
                usual.markInterval(),
                Duration.ofMinutes(2),
                GRACE,
                usual.patience(),
                4096 << random.nextInt(6));
        ArchiveOptions none = ArchiveOptions.NONE.withService(new ArchiveProvider(), clock);
        this.plain = new StoreOptions(
                true,
                false,
                (128 << 10) << random.nextInt(3),
                16 << 10,
                (32 << 10) << random.nextInt(4),
                true,
                false,
                none);
        ArchiveOptions archive =
                none.withArchive(PLACE).withRetention(RETENTION).withMaxLogBytes((64 << 10) << random.nextInt(6));
        this.archiving = plain.withArchive(archive);
        this.following = plain.withArchive(archive.withFollowed(PLACE).withMaxReplayDelay(Duration.ZERO));
        this.restores = new RestoreChecker(commits, plain, random.split(), tally);
        this.mayDamage = random.nextInt(4) == 0;
        this.followerDisk = new SimulatedDisk(random.nextLong());
        this.writer = new Machine(new SimulatedDisk(random.nextLong()), bucket);
        writer.open(plain, pacing);
        try (SqlSession session = writer.session()) {
            this.last = commits.createTables(session);
        }
        writer.store().close();
        this.writer = new Machine(writer.disk, bucket);
    }

    @Override
    public void round(int number) {
        if (number == 0) startWriter(writer.disk);
        disturb();
        work(random.nextInt(12));
        boolean powerCut = random.nextInt(3) > 0;
        switch (random.nextInt(6)) {
            case 0 -> crashWriter(powerCut, () -> writer.disk.cutPowerAt(someCount(9)));
            case 1 -> crashWriter(powerCut, () -> writer.connection.dieAt(someCount(6)));
            case 2 -> crashExpiry(powerCut);
            case 3 -> restores.crashARestore(bucket, powerCut);
            default -> crashFollower(powerCut);
        }
        tally.add(powerCut ? Tally.Count.POWER_CUTS : Tally.Count.KILLS, 1);
        checkRestores();
    }

    private int someCount(int maxBits) {
        return 1 + random.nextInt(1 << random.nextInt(maxBits));
    }

    private void disturb() {
        writer.connection.faultPercent = List.of(0, 0, 0, 10, 40, 100).get(random.nextInt(6));
        switch (random.nextInt(24)) {
            case 0, 1 -> clock.step(Duration.ofSeconds(-random.nextInt(1, 1200)));
            case 2, 3 -> writeWithoutArchive();
            case 4, 5 -> copiedDirectory = writer.disk.copy();
            case 6, 7 -> runCopy();
            case 8 -> loseWriter();
            case 9, 10 -> promoteFollower();
            case 11 -> commitAndWait();
            case 12 -> {
                damaged |= mayDamage;
                if (mayDamage) bucket.damageAnObject();
            }
            default -> {}
        }
    }

    private void startWriter(SimulatedDisk disk) {
        writer = new Machine(disk, bucket);
        writer.connection.faultPercent = random.nextInt(2) * 20;
        writer.open(archiving, pacing);
        last = writer.check(commits);
        restores.requireNoEarlier(last, "the writer");
        tally.add(Tally.Count.CHECKS, 1);
    }

    /** Transactions with the archive's steps between them, beside one that never commits. */
    private void work(int transactions) {
        try (SqlSession session = writer.session();
                SqlSession other = writer.session()) {
            for (int i = 0; i < transactions && writer.isAlive(); i++) {
                clock.step(Duration.ofMillis(random.nextInt(20_000)));
                if (random.nextInt(4) == 0) commits.leaveUnfinished(other);
                // Vacuum would wait for the other transaction for ever.
                session.configure("lock_timeout", "1");
                last = tryWork(session);
                for (int steps = random.nextInt(4); steps > 0; steps--) stepArchive();
            }
        }
    }

    private Commit tryWork(SqlSession session) {
        try {
            Commit next = commits.work(session, last);
            if (next != last) tally.add(Tally.Count.COMMITS, 1);
            return next;
        } catch (SengiException e) {
            if (!e.sqlState().equals(SqlState.LOCK_NOT_AVAILABLE)) throw e;
            session.rollback();
            return last;
        }
    }

    /** Returns whether there may be more to do. */
    private boolean stepArchive() {
        boolean more = !writer.shipper().shipPiece();
        more |= writer.shipper().tendBases();
        Statistics.Archive state = writer.shipper().statistics();
        if (state.bytesBehind() == 0 && state.moment().isPresent() && writer.disk.hasPower())
            restores.noteConfirmed(bucket, state.moment().get(), last);
        return more;
    }

    /** Lets the archive catch up with no fault in its way. Returns its failure, which only a fence may cause. */
    private Optional<String> settle() {
        writer.connection.faultPercent = 0;
        bucket.deliverHangingRequests();
        for (int steps = 0, failures = 0; steps < MAX_STEPS; steps++) {
            boolean more = stepArchive();
            Statistics.Archive state = writer.shipper().statistics();
            if (state.failure().isPresent() ? ++failures > 10 : !more && state.bytesBehind() == 0)
                return state.failure();
        }
        throw new TortureFailure("the archive never catches up");
    }

    private void requireSettles() {
        settle().ifPresent(failure -> {
            throw new TortureFailure("the archive goes on failing: " + failure);
        });
    }

    private void crashWriter(boolean powerCut, Runnable plan) {
        plan.run();
        try {
            work(20);
            if (random.nextBoolean()) writer.store().close();
        } catch (SengiException e) {
            if (writer.disk.hasPower()) throw e;
        }
        startWriter(writer.crash(powerCut));
    }

    private void crashExpiry(boolean powerCut) {
        requireSettles();
        clock.step(Duration.ofMinutes(random.nextInt(3, 30)));
        writer.shipper().shipPiece();
        writer.connection.dieAt(someCount(6));
        for (int steps = 0; steps < 100 && writer.isAlive(); steps++) stepArchive();
        startWriter(writer.crash(powerCut));
    }

    private void writeWithoutArchive() {
        Machine alone = new Machine(writer.crash(random.nextBoolean()), bucket);
        for (int openings = random.nextInt(1, 4); openings > 0; openings--) {
            alone.open(plain, pacing);
            last = alone.check(commits);
            try (SqlSession session = alone.session()) {
                for (int left = someCount(5); left > 0; left--) last = commits.work(session, last);
            }
            if (random.nextBoolean()) alone.store().close();
            alone = new Machine(alone.crash(random.nextBoolean()), bucket);
        }
        startWriter(alone.disk);
    }

    private void commitAndWait() {
        Machine waiting = new Machine(writer.crash(false), bucket);
        waiting.open(archiving.withArchive(archiving.archive().withCommitsWait(true)), pacing);
        waiting.connection.faultPercent = random.nextInt(2) * 10;
        try (SqlSession session = waiting.session()) {
            restores.noteIncluded(commits.commitDurably(session, waiting.check(commits)));
        } catch (SengiException e) {
            if (!e.sqlState().equals(SqlState.TRANSACTION_RESOLUTION_UNKNOWN)) throw e;
        }
        startWriter(waiting.crash(true));
    }

    /** Of two directories with one past, the first to ship something of its own keeps the archive. */
    private void runCopy() {
        if (copiedDirectory == null) return;
        bucket.deliverHangingRequests();
        Machine copy = new Machine(copiedDirectory, bucket);
        copiedDirectory = null;
        try {
            copy.open(archiving, pacing);
        } catch (SengiException e) {
            if (!e.sqlState().equals(SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE)) throw e;
            tally.add(Tally.Count.FENCINGS, 1);
            return;
        }
        replaceWriter(copy);
    }

    /** Has the other machine ship a commit, and requires that the present writer then can ship none. */
    private void replaceWriter(Machine successor) {
        Machine old = writer;
        Commit oldLast = last;
        writer = successor;
        last = successor.check(commits);
        // Damage to the last pieces hides from a copy that it is one.
        if (!damaged) restores.requireNoEarlier(last, "the new writer");
        if (damaged) forgetFollower();
        try (SqlSession session = successor.session()) {
            last = commits.commitDurably(session, last);
        }
        requireSettles();
        old.connection.faultPercent = 0;
        if (!damaged) requireFenced(old, oldLast);
        old.crash(true);
    }

    private void requireFenced(Machine old, Commit oldLast) {
        try (SqlSession session = old.session()) {
            Commit lost = commits.commitDurably(session, oldLast);
            for (int steps = 0; steps < 5; steps++) old.shipper().shipPiece();
            commits.commitDurably(session, lost);
            throw new TortureFailure("a second writer goes on taking commits");
        } catch (SengiException e) {
            if (!e.sqlState().equals(SqlState.READ_ONLY_SQL_TRANSACTION)) throw e;
            tally.add(Tally.Count.FENCINGS, 1);
        }
    }

    private void loseWriter() {
        bucket.deliverHangingRequests();
        restores.forgetBefore(clock.latest().minus(RETENTION));
        RestoreChecker.Outcome restored = random.nextBoolean()
                ? restores.checkEnd(bucket, damaged)
                : restores.checkMoment(bucket, damaged, () -> {});
        if (restored == null) return;
        writer.crash(true);
        copiedDirectory = null;
        forgetFollower();
        restores.noteNewTimeline(restored.commit());
        startWriter(restored.disk());
        checkRestores();
        requireSettles();
    }

    private void forgetFollower() {
        followerDisk = new SimulatedDisk(random.nextLong());
        followerSaw = null;
    }

    /** Null if the archive cannot give it a first copy. */
    private @Nullable Machine startFollower() {
        Machine follower = new Machine(followerDisk, bucket);
        try {
            follower.open(following, pacing);
            return follower;
        } catch (SengiException e) {
            boolean excused = damaged || String.valueOf(e.getMessage()).matches(".*no (whole base|archive at).*");
            if (followerSaw != null || !excused) throw e;
            return null;
        }
    }

    private void crashFollower(boolean powerCut) {
        Machine follower = new Machine(followerDisk, bucket);
        follower.connection.faultPercent = random.nextInt(2) * 15;
        follower.disk.cutPowerAt(someCount(11));
        try {
            follower.open(following, pacing);
            for (int turns = 0; turns < 4 && follower.isAlive(); turns++) {
                replayUnderAReader(follower);
                work(random.nextInt(4));
            }
        } catch (SengiException e) {
            boolean unseeded =
                    followerSaw == null && e.getStackTrace()[0].getClassName().startsWith("dev.sengi.archive.");
            if (follower.isAlive() && !unseeded) throw e;
        }
        followerDisk = follower.crash(powerCut);
        if (random.nextBoolean()) checkFollowerCatchesUp();
    }

    /** A snapshot shows the same rows until it is failed. */
    private void replayUnderAReader(Machine follower) {
        try (SqlSession reader = follower.session()) {
            CommitTree.run(reader, "begin isolation level repeatable read");
            Commit seen = noteFollowerHas(commits.identify(reader));
            for (int steps = someCount(5); steps > 0 && follower.follower().step(); steps--) {
                if (reader.status() != SqlSession.Status.IDLE) readAgain(reader, seen);
            }
        }
    }

    private void readAgain(SqlSession reader, Commit seen) {
        try {
            if (commits.identify(reader) != seen) throw new TortureFailure("a follower's snapshot has moved");
            tally.add(Tally.Count.READS, 1);
        } catch (SengiException e) {
            if (!e.sqlState().equals(SqlState.SERIALIZATION_FAILURE)) throw e;
            CommitTree.run(reader, "rollback");
        }
    }

    private Commit noteFollowerHas(Commit commit) {
        if (followerSaw != null && !commit.includes(followerSaw))
            throw new TortureFailure("the follower went from commit " + followerSaw.number + " to " + commit.number);
        followerSaw = commit;
        return commit;
    }

    private void checkFollowerCatchesUp() {
        requireSettles();
        Machine follower = startFollower();
        if (follower == null) return;
        // Each new base takes a new opening, which the check brings about.
        for (int openings = 0; openings < 10 && noteFollowerHas(follower.check(commits)) != last; openings++) {
            boolean more = true;
            while (more) more = follower.follower().step();
            Optional<String> failure = follower.follower().statistics().failure();
            if (failure.isPresent() && !damaged) throw new TortureFailure("the follower fails: " + failure.get());
        }
        if (followerSaw != last && !damaged)
            throw new TortureFailure(
                    "the follower stays behind: " + follower.follower().statistics());
        follower.store().close();
    }

    private void promoteFollower() {
        requireSettles();
        checkFollowerCatchesUp();
        if (followerSaw != last || damaged) return;
        work(random.nextInt(3));
        Machine follower = new Machine(followerDisk, bucket);
        follower.connection.faultPercent = random.nextInt(2) * 20;
        follower.open(following, pacing);
        follower.disk.cutPowerAt(someCount(8));
        try {
            follower.store().promote();
        } catch (SengiException cutShort) {
            // It is finished below.
        }
        followerDisk = follower.crash(random.nextBoolean());
        bucket.deliverHangingRequests();
        if (!finishPromotion()) return;
        Machine promoted = new Machine(followerDisk, bucket);
        promoted.open(archiving, pacing);
        forgetFollower();
        copiedDirectory = null;
        tally.add(Tally.Count.PROMOTIONS, 1);
        replaceWriter(promoted);
    }

    /** Returns false if the log has had a break since the follower caught up. */
    private boolean finishPromotion() {
        Machine follower = new Machine(followerDisk, bucket);
        try {
            follower.open(following, pacing);
        } catch (SengiException e) {
            if (!String.valueOf(e.getMessage()).contains("has been promoted")) throw e;
            return true;
        }
        try {
            follower.store().promote();
            return true;
        } catch (SengiException e) {
            if (!String.valueOf(e.getMessage()).contains("newer base")) throw e;
            return false;
        } finally {
            follower.store().close();
        }
    }

    private void checkRestores() {
        restores.checkEnd(bucket, damaged);
        restores.forgetBefore(clock.latest().minus(RETENTION).plusSeconds(30));
        switch (random.nextInt(4)) {
            case 0 -> restores.checkMoment(bucket, damaged, () -> {});
            case 1 -> restoreBesideExpiry();
            case 2 -> {
                SimulatedBucket harmed = bucket.copy();
                harmed.damageAnObject();
                if (random.nextBoolean()) restores.checkEnd(harmed, true);
                else restores.checkMoment(harmed, true, () -> {});
            }
            default -> {}
        }
    }

    /** The restore crawls for most of the grace, while its moment expires. */
    private void restoreBesideExpiry() {
        Instant deadline = clock.instant().plus(GRACE.minusMinutes(4));
        restores.checkMoment(bucket, damaged, () -> {
            if (clock.instant().isBefore(deadline)) clock.step(Duration.ofMinutes(3));
            stepArchive();
        });
    }

    @Override
    public void end() {
        requireSettles();
        writer.store().close();
        RestoreChecker.Outcome outcome = restores.checkEnd(bucket, damaged);
        if (!damaged && (outcome == null || outcome.commit() != last))
            throw new TortureFailure("the archive of a closed database lacks its last commit");
    }

    @Override
    public Optional<Path> keepEvidence() {
        return Optional.empty();
    }
}
