package dev.sengi.bench.part;

import dev.sengi.bench.compare.AccountsBenchmark;
import dev.sengi.bench.fork.Fixture;
import dev.sengi.bench.fork.Fork;
import dev.sengi.bench.fork.Plan;
import dev.sengi.bench.report.Figure;
import dev.sengi.bench.report.Results;
import dev.sengi.bench.report.TargetResult;
import dev.sengi.bench.store.Contender;
import dev.sengi.bench.store.SengiApiDatabase;
import dev.sengi.bench.store.StoreSettings;
import dev.sengi.bench.store.StoreUnderTest;
import dev.sengi.schema.Statistics;
import dev.sengi.spi.StoreOptions;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Times the opening of a database in a new JVM. Its files are in the operating system's cache. */
final class Restarts {
    private static final int USUAL_ROWS = 500_000;
    private static final double SHARE_OF_INTERVAL = 0.8;
    private static final String SENGI = Contender.SENGI.title();

    private Restarts() {}

    static void afterClose(Plan plan, Results results) throws IOException {
        try (var fork = new Fork(Contender.SENGI, plan)) {
            fork.run(fixture -> {
                fixture.load();
                fixture.closeDatabase();
                fixture.awaitIdle();
            });
            var jdbc = new ArrayList<Double>();
            var api = new ArrayList<Double>();
            for (int round = 0; round < plan.rounds(); round++) {
                jdbc.add(millisToOpen(url(fork), plan, "open"));
                api.add(millisToOpen(fork.directory().toString(), plan, "open-api"));
            }
            fork.run(Fixture::audit);
            results.add(Figure.median("Clean open through JDBC", SENGI, "ms", jdbc), TargetResult.Bound.BELOW, 200);
            results.add(
                    Figure.median("Clean open through the Java API", Contender.SENGI_API.title(), "ms", api),
                    TargetResult.Bound.BELOW,
                    200);
        }
    }

    static void afterKill(Plan plan, Results results) throws IOException {
        var megabytes = new ArrayList<Double>();
        var millis = new ArrayList<Double>();
        var speeds = new ArrayList<Double>();
        for (int round = 0; round < plan.rounds(); round++) {
            try (var fork = new Fork(Contender.SENGI_API, plan)) {
                double log = fork.call(Restarts::fillLog) / Results.MEGABYTE;
                Fixture.Written written = fork.call(Fixture::written);
                fork.kill();
                double reopen = millisToOpen(url(fork), plan, "recovery");
                megabytes.add(log);
                millis.add(reopen);
                speeds.add(log / reopen * 1e3);
                audit(fork.directory(), written);
            }
        }
        results.add(Figure.median("After a kill: log to redo", SENGI, "MB", megabytes));
        results.add(
                Figure.median("After a kill: time to reopen", SENGI, "ms", millis), TargetResult.Bound.AT_MOST, 3000);
        results.add(
                Figure.median("After a kill: log over that time", SENGI, "MB/s", speeds),
                TargetResult.Bound.AT_LEAST,
                200);
    }

    /** Learns how much log goes by until a checkpoint is done, then writes most of that again, and returns how much. */
    private static long fillLog(Fixture fixture) throws Exception {
        fixture.load();
        var database = (SengiApiDatabase) fixture.database();
        double scale = Math.min(1, (double) fixture.plan().rows() / USUAL_ROWS);
        long span = writeUntilCheckpoint(fixture, 4 * scale * StoreOptions.DEFAULTS.checkpointBytes());
        database.afterLoad();
        long checkpoints = database.statistics().checkpoints();
        long bytes = writeUntilCheckpoint(fixture, SHARE_OF_INTERVAL * span);
        if (database.statistics().checkpoints() != checkpoints) {
            throw new IllegalStateException("A checkpoint came early, so the amount of log to redo is unknown");
        }
        return bytes;
    }

    private static long writeUntilCheckpoint(Fixture fixture, double maxBytes) throws Exception {
        var database = (SengiApiDatabase) fixture.database();
        long[] ids = new long[AccountsBenchmark.ROWS_PER_UPDATE_COMMIT];
        Statistics start = database.statistics();
        Statistics now = start;
        while (now.logBytes() - start.logBytes() < maxBytes && now.checkpoints() == start.checkpoints()) {
            fixture.insert(fixture.client(0), ids.length);
            fixture.creditRandomRows(fixture.client(0), ids);
            now = database.statistics();
        }
        return now.logBytes() - start.logBytes();
    }

    private static void audit(Path directory, Fixture.Written written) throws IOException {
        try {
            StoreUnderTest database = Contender.SENGI_API.open(new StoreSettings(directory, null, null));
            try {
                Fixture.audit(database.connect(), written);
            } finally {
                database.close();
            }
        } catch (Exception e) {
            throw new IOException("After a kill: " + e, e);
        }
    }

    private static String url(Fork fork) {
        return "jdbc:sengi:" + fork.directory();
    }

    private static double millisToOpen(String target, Plan plan, String profile) throws IOException {
        var arguments = new ArrayList<>(plan.sengiFlags());
        if (plan.profiles() != null) {
            arguments.add("-Xlog:jfr+startup=off");
            arguments.add(
                    "-XX:StartFlightRecording=settings=profile,filename=" + Path.of(plan.profiles(), profile + ".jfr"));
        }
        arguments.addAll(List.of("-cp", classPathOf("(sengi|agrona|lz4).*"), OpenProbe.class.getName(), target));
        Process probe = Fork.startJava(arguments);
        List<String> numbers;
        try (BufferedReader output = probe.inputReader(StandardCharsets.UTF_8)) {
            numbers = output.lines().filter(line -> line.matches("[0-9]+")).toList();
        }
        if (probe.onExit().join().exitValue() != 0 || numbers.size() != 1) {
            throw new IOException("A new JVM failed to open " + target);
        }
        return Long.parseLong(numbers.get(0)) / 1e6;
    }

    /** JDBC loads every driver that it finds, and another's would count towards the time. So only the jars that match stay. */
    static String classPathOf(String jars) {
        return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry ->
                        !entry.endsWith(".jar") || new File(entry).getName().matches(jars))
                .collect(Collectors.joining(File.pathSeparator));
    }
}
