package dev.sengi.tools.torture;

import dev.sengi.archive.format.ArchiveReader;
import dev.sengi.archive.restore.Restore;
import dev.sengi.archive.restore.Survey;
import dev.sengi.archive.ship.Pacing;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.StoreOptions;
import dev.sengi.tools.torture.CommitTree.Commit;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Remembers what the archive has confirmed, and holds restores to it. */
final class RestoreChecker {
    private static final Pattern ADVICE = Pattern.compile("last moment within reach is (\\S+), on timeline (\\d+)");

    private final CommitTree commits;
    private final StoreOptions options;
    private final SplittableRandom random;
    private final Tally tally;
    private final List<Confirmation> confirmations = new ArrayList<>();
    /** The archive's end includes one of these. There are several until a new timeline has confirmed something. */
    private final List<Commit> floors = new ArrayList<>();

    /** At that moment, the archive had exactly that commit. */
    private record Confirmation(int timeline, Instant moment, Commit commit) {}

    record Outcome(SimulatedDisk disk, Commit commit) {}

    RestoreChecker(CommitTree commits, StoreOptions options, SplittableRandom random, Tally tally) {
        this.commits = commits;
        this.options = options;
        this.random = random;
        this.tally = tally;
    }

    void noteConfirmed(SimulatedBucket bucket, Instant moment, Commit commit) {
        List<?> timelines = Survey.of(new ArchiveReader(bucket.new Connection(() -> true)), damaged -> {})
                .timelines();
        confirmations.add(new Confirmation(timelines.size(), moment, commit));
        noteIncluded(commit);
    }

    void noteIncluded(Commit commit) {
        floors.clear();
        floors.add(commit);
    }

    void noteNewTimeline(Commit start) {
        floors.add(start);
    }

    void forgetBefore(Instant oldest) {
        confirmations.removeIf(confirmation -> confirmation.moment.isBefore(oldest));
    }

    void requireNoEarlier(Commit found, String what) {
        if (!floors.isEmpty() && floors.stream().noneMatch(found::includes))
            throw new TortureFailure("%s has commit %s, but the archive had confirmed %s"
                    .formatted(what, found.number, floors.get(0).number));
    }

    private Outcome restore(SimulatedBucket bucket, @Nullable Instant to, int timeline, Runnable meanwhile) {
        Machine machine = new Machine(new SimulatedDisk(random.nextLong()), bucket);
        new Restore(machine.connection, options, (done, total) -> meanwhile.run()).into(machine.disk, to, timeline);
        return opened(bucket, machine.crash(true));
    }

    private Outcome opened(SimulatedBucket bucket, SimulatedDisk disk) {
        Machine machine = new Machine(disk, bucket);
        machine.open(options.mustExist(), Pacing.USUAL);
        Commit commit = machine.check(commits);
        machine.store().close();
        tally.add(Tally.Count.RESTORES, 1);
        return new Outcome(disk, commit);
    }

    /** Restores the archive's end, or else the moment that the error names. Null if there is none. */
    @Nullable
    Outcome checkEnd(SimulatedBucket bucket, boolean damaged) {
        try {
            Outcome outcome = restore(bucket, null, 0, () -> {});
            requireNoEarlier(outcome.commit, "a restore");
            return outcome;
        } catch (SengiException refused) {
            String message = String.valueOf(refused.getMessage());
            if (!refused.getStackTrace()[0].getClassName().startsWith("dev.sengi.archive.restore.")) throw refused;
            boolean awaitsBase = message.contains("no whole base") || message.contains("no archive at");
            if (!damaged && !awaitsBase) throw refused;
            tally.add(Tally.Count.REFUSED_RESTORES, 1);
            Matcher advice = ADVICE.matcher(message);
            if (!advice.find()) {
                if (damaged || confirmations.isEmpty()) return null;
                throw refused;
            }
            // Only the check of every object can promise a moment of a damaged archive that it has not just replayed.
            if (damaged && !message.contains("stopped")) return null;
            Outcome outcome =
                    restore(bucket, Instant.parse(advice.group(1)), Integer.parseInt(advice.group(2)), () -> {});
            if (!damaged) requireNoEarlier(outcome.commit, "the last moment within reach");
            return outcome;
        }
    }

    /** Restores some confirmed moment, which must give exactly its commit. Null if there is none, or damage forbids. */
    @Nullable
    Outcome checkMoment(SimulatedBucket bucket, boolean damaged, Runnable meanwhile) {
        if (confirmations.isEmpty()) return null;
        Confirmation wanted = confirmations.get(random.nextBoolean() ? 0 : random.nextInt(confirmations.size()));
        try {
            Outcome outcome = restore(bucket, wanted.moment, wanted.timeline, meanwhile);
            if (outcome.commit != wanted.commit)
                throw new TortureFailure("a restore to %s has commit %s instead of %s"
                        .formatted(wanted.moment, outcome.commit.number, wanted.commit.number));
            return outcome;
        } catch (SengiException refused) {
            if (!damaged || !refused.getStackTrace()[0].getClassName().startsWith("dev.sengi.archive.restore."))
                throw refused;
            tally.add(Tally.Count.REFUSED_RESTORES, 1);
            return null;
        }
    }

    /** A restore that is cut short must leave no database, or the whole one. */
    void crashARestore(SimulatedBucket bucket, boolean powerCut) {
        Machine machine = new Machine(new SimulatedDisk(random.nextLong()), bucket);
        machine.connection.faultPercent = random.nextInt(2) * 20;
        machine.disk.cutPowerAt(1 + random.nextInt(1 << random.nextInt(3, 9)));
        boolean returned = false;
        try {
            new Restore(machine.connection, options, (done, total) -> {}).into(machine.disk, null, 0);
            returned = true;
        } catch (SengiException cutShort) {
            // What it left is judged below.
        }
        SimulatedDisk left = machine.crash(powerCut);
        try {
            requireNoEarlier(opened(bucket, left).commit, "a restore that was cut short");
        } catch (SengiException e) {
            if (returned || !e.sqlState().equals(SqlState.INVALID_CATALOG_NAME)) throw e;
        }
    }
}
