package dev.sengi.bench.part;

import dev.sengi.bench.compare.AccountsBenchmark;
import dev.sengi.bench.fork.Fixture;
import dev.sengi.bench.fork.Plan;
import dev.sengi.bench.report.Figure;
import dev.sengi.bench.report.Numbers;
import dev.sengi.bench.report.Results;
import dev.sengi.bench.report.TargetResult;
import dev.sengi.bench.store.BareSync;
import dev.sengi.bench.store.Client;
import dev.sengi.bench.store.Contender;
import dev.sengi.bench.store.SengiApiDatabase;
import dev.sengi.schema.Statistics;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;

/** Times each one-row commit while a second thread's updates keep checkpoints and vacuum busy. */
final class CommitLatency {
    private static final int UPDATE_COMMITS_PER_SECOND = 200;

    /** A round must be long enough for a checkpoint to fall into it. */
    private static final int ROUND_STRETCH = 10;

    private CommitLatency() {}

    static Results measure(Fixture fixture) throws Exception {
        fixture.load();
        Plan plan = fixture.plan();
        var database = (SengiApiDatabase) fixture.database();
        timeCommits(fixture, plan.warmupSeconds(), new Histogram(3));
        var sengi = new Histogram(3);
        var bare = new Histogram(3);
        Statistics before = database.statistics();
        Path bareDirectory = Files.createTempDirectory(Path.of(plan.scratch()), "bare");
        try (var file = new BareSync(bareDirectory)) {
            for (int round = 0; round < plan.rounds(); round++) {
                timeCommits(fixture, ROUND_STRETCH * plan.seconds(), sengi);
                fixture.awaitIdle();
                time(file::commit, ROUND_STRETCH * plan.seconds(), bare);
            }
        }
        Statistics after = database.statistics();
        fixture.audit();

        var results = new Results();
        String title = Contender.SENGI_API.title();
        results.add(percentiles(title, sengi, results));
        results.add(percentiles(Contender.BARE.title(), bare, results));
        results.add(judgeTail(sengi, bare));
        results.add(Figure.of("Commit latency: checkpoints meanwhile", title, "count", (double)
                (after.checkpoints() - before.checkpoints())));
        results.add(Figure.of(
                "Commit latency: vacuums meanwhile", title, "count", (double) (after.vacuums() - before.vacuums())));
        return results;
    }

    private static void timeCommits(Fixture fixture, double seconds, Histogram nanos) throws Exception {
        Client inserter = fixture.client(0);
        Client updater = fixture.client(1);
        long[] ids = new long[AccountsBenchmark.ROWS_PER_UPDATE_COMMIT];
        var due = new AtomicLong(System.nanoTime());
        var load = new Background();
        load.repeat(() -> {
            fixture.creditRandomRows(updater, ids);
            LockSupport.parkNanos(due.addAndGet(1_000_000_000 / UPDATE_COMMITS_PER_SECOND) - System.nanoTime());
        });
        try {
            time(() -> fixture.insert(inserter, 1), seconds, nanos);
        } finally {
            load.stop();
        }
    }

    private static void time(Background.Step commit, double seconds, Histogram nanos) throws Exception {
        long end = System.nanoTime() + Math.round(seconds * 1e9);
        do {
            long start = System.nanoTime();
            commit.run();
            nanos.recordValue(System.nanoTime() - start);
        } while (System.nanoTime() - end < 0);
    }

    /** The tail may be ten times the median or, on a disk with a long tail of its own, one and a half times that. */
    private static TargetResult judgeTail(Histogram sengi, Histogram bare) {
        double tail = (double) sengi.getValueAtPercentile(99.9);
        double median = (double) sengi.getValueAtPercentile(50);
        double bareTail = (double) bare.getValueAtPercentile(99.9);
        String line = "Commit latency: p99.9";
        return 10 * median >= 1.5 * bareTail
                ? new TargetResult(line, "p99.9 / p50", tail / median, TargetResult.Bound.AT_MOST, 10)
                : new TargetResult(line, "Sengi API / bare sync", tail / bareTail, TargetResult.Bound.AT_MOST, 1.5);
    }

    /** Adds the percentiles to the results, and returns the tail's ratio to the median. */
    private static Figure percentiles(String contender, Histogram nanos, Results results) {
        for (double percentile : new double[] {50, 99, 99.9, 100}) {
            String line = "Commit latency: " + (percentile == 100 ? "longest" : "p" + Numbers.rounded(percentile));
            results.add(Figure.of(line, contender, "microseconds", nanos.getValueAtPercentile(percentile) / 1e3));
        }
        double ratio = (double) nanos.getValueAtPercentile(99.9) / nanos.getValueAtPercentile(50);
        return Figure.of("Commit latency: p99.9 over p50", contender, "times", ratio);
    }
}
