package dev.sengi.bench.compare;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** One JMH iteration of a method of {@link AccountsBenchmark}, in this JVM, which is already a fork. */
final class Jmh {
    private Jmh() {}

    /** Returns the calls a second of all the threads together. */
    static double repeatFor(String method, int threads, double seconds) throws RunnerException {
        RunResult result = run(options(method)
                .mode(Mode.Throughput)
                .threads(threads)
                .measurementTime(TimeValue.microseconds(Math.round(seconds * 1e6))));
        // JMH adds up each thread's rate over its own window, which overstates the total when a store lets one thread
        // run in a burst while the others wait. All the calls over the iteration's length set a ceiling.
        long calls = result.getAggregatedResult()
                .getIterationResults()
                .iterator()
                .next()
                .getMetadata()
                .getMeasuredOps();
        double score = result.getPrimaryResult().getScore();
        return threads == 1 ? score : Math.min(score, calls / seconds);
    }

    /** Returns the calls a second over exactly so many calls. */
    static double repeat(String method, int calls) throws RunnerException {
        RunResult result = run(options(method).mode(Mode.SingleShotTime).measurementBatchSize(calls));
        return calls / result.getPrimaryResult().getScore();
    }

    private static ChainedOptionsBuilder options(String method) {
        return new OptionsBuilder()
                .include(AccountsBenchmark.class.getName() + "." + method + "$")
                .forks(0)
                .warmupIterations(0)
                .measurementIterations(1)
                .timeUnit(TimeUnit.SECONDS)
                .timeout(TimeValue.hours(1))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
    }

    private static RunResult run(ChainedOptionsBuilder options) throws RunnerException {
        return new Runner(options.build()).runSingle();
    }
}
