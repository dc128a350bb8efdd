package dev.sengi.bench.part;

import dev.sengi.bench.fork.Fixture;
import dev.sengi.bench.report.Figure;
import dev.sengi.bench.report.Results;
import dev.sengi.bench.report.TargetResult;
import dev.sengi.bench.store.Client;
import dev.sengi.bench.store.Contender;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.atomic.LongAdder;

/** Watches writers, each committing one update at a time, before and during a concurrent index build. */
final class OnlineIndex {
    private static final int WRITERS = 4;

    private final LongAdder commits = new LongAdder();
    private final LongAccumulator longestNanos = new LongAccumulator(Math::max, 0);
    private final List<Double> usualRates = new ArrayList<>();
    private final List<Double> buildRates = new ArrayList<>();
    private final List<Double> stallMillis = new ArrayList<>();
    private final List<Double> buildSeconds = new ArrayList<>();

    private OnlineIndex() {}

    static Results measure(Fixture fixture) throws Exception {
        fixture.load();
        var run = new OnlineIndex();
        for (int round = 0; round < fixture.plan().rounds(); round++) {
            run.round(fixture);
            fixture.jdbc().checkAndDropNoteIndex(round % fixture.plan().rows());
        }
        fixture.audit();
        return run.results();
    }

    private void round(Fixture fixture) throws Exception {
        var writers = new Background();
        for (int i = 0; i < WRITERS; i++) {
            Client client = fixture.client(i);
            long[] id = new long[1];
            writers.repeat(() -> {
                long start = System.nanoTime();
                fixture.creditRandomRows(client, id);
                longestNanos.accumulate(System.nanoTime() - start);
                commits.increment();
            });
        }
        try {
            pause(fixture.plan().warmupSeconds());
            secondsOf(() -> pause(fixture.plan().seconds()), usualRates);
            longestNanos.reset();
            buildSeconds.add(secondsOf(
                    () -> fixture.jdbc().execute("create unique index concurrently accounts_note on accounts (note)"),
                    buildRates));
        } finally {
            writers.stop();
        }
        // Only now, since a commit that the build held up to its very end counts too.
        stallMillis.add(longestNanos.get() / 1e6);
    }

    /** Times a step, and adds the writers' rate during it to the list. */
    private double secondsOf(Background.Step step, List<Double> rates) throws Exception {
        long before = commits.sum();
        long start = System.nanoTime();
        step.run();
        double seconds = (System.nanoTime() - start) / 1e9;
        rates.add((commits.sum() - before) / seconds);
        return seconds;
    }

    private static void pause(double seconds) throws InterruptedException {
        Thread.sleep(Math.round(seconds * 1e3));
    }

    private Results results() {
        var results = new Results();
        String sengi = Contender.SENGI.title();
        Figure usual = Figure.median("Online index: writers", "before", "commits/s", usualRates);
        Figure during = Figure.median("Online index: writers", "during", "commits/s", buildRates);
        Figure stall = Figure.median("Online index: longest stall", sengi, "ms", stallMillis);
        results.add(usual);
        results.add(during);
        results.add(TargetResult.ratio(during, usual, TargetResult.Bound.AT_LEAST, 0.5));
        results.add(stall);
        results.add(
                new TargetResult(stall.line(), "ms, in the worst round", stall.high(), TargetResult.Bound.BELOW, 100));
        results.add(Figure.median("Online index: build", sengi, "s", buildSeconds));
        return results;
    }
}
