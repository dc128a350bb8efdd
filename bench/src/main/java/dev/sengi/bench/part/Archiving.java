package dev.sengi.bench.part;

import dev.sengi.Database;
import dev.sengi.Options;
import dev.sengi.Sengi;
import dev.sengi.archive.restore.Restore;
import dev.sengi.archive.store.DirectoryStore;
import dev.sengi.bench.fork.Fixture;
import dev.sengi.bench.fork.Plan;
import dev.sengi.bench.orders.OrderConsistency;
import dev.sengi.bench.orders.OrderEntry;
import dev.sengi.bench.orders.OrderScale;
import dev.sengi.bench.report.Figure;
import dev.sengi.bench.report.Results;
import dev.sengi.bench.report.TargetResult;
import dev.sengi.bench.store.Contender;
import dev.sengi.bench.store.Directories;
import dev.sengi.bench.store.SqlStore;
import dev.sengi.disk.RealDisk;
import dev.sengi.schema.Statistics;
import dev.sengi.spi.StoreOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Order entry with an archive in a directory on the same disk: its cost, a follower's lag, a restore, and idleness. */
final class Archiving {
    private static final int THREADS = 8;
    /** Rounds are so many times the plan's, so that each has several pieces in it. */
    private static final int ROUND_FACTOR = 5;

    private static final int IDLE_FACTOR = 120;
    private static final long BEAT_MILLIS = 20;
    private static final String SENGI = Contender.SENGI.title();

    private final Fixture fixture;
    private final Plan plan;
    private final Results results = new Results();

    private Archiving(Fixture fixture) {
        this.fixture = fixture;
        this.plan = fixture.plan();
    }

    static Results measure(Fixture fixture) throws Exception {
        Archiving part = new Archiving(fixture);
        try (Database archived = Sengi.open(
                        part.path("archived"),
                        Options.DEFAULTS.withArchive(part.path("archive").toString()));
                OrderEntry orders = part.load("archived")) {
            part.measureCost(archived, orders);
            part.measureFollower(archived, orders);
            orders.check();
            part.measureIdleness(archived);
        }
        part.measureRestore();
        return part.results;
    }

    private Path path(String name) {
        return fixture.directory().resolve(name);
    }

    private Connection connect(String name, String options) throws SQLException {
        return DriverManager.getConnection("jdbc:sengi:" + path(name) + options);
    }

    private OrderEntry load(String name) throws SQLException {
        return OrderEntry.load(SqlStore.at("jdbc:sengi:" + path(name)), OrderScale.forRows(plan.rows()));
    }

    private static Statistics.Archive awaitArchive(Database database) throws InterruptedException {
        while (true) {
            Statistics.Archive state = database.statistics().archive().orElseThrow();
            if (state.failure().isPresent())
                throw new IllegalStateException(state.failure().get());
            if (state.bytesBehind() == 0 && state.moment().isPresent()) return state;
            Thread.sleep(BEAT_MILLIS);
        }
    }

    private void measureCost(Database archived, OrderEntry orders) throws Exception {
        List<Double> without = new ArrayList<>();
        List<Double> with = new ArrayList<>();
        Database plain = Sengi.open(path("plain"));
        try (plain;
                OrderEntry plainOrders = load("plain")) {
            for (int round = -1; round < plan.rounds(); round++) {
                double seconds = round < 0 ? plan.warmupSeconds() : ROUND_FACTOR * plan.seconds();
                awaitArchive(archived);
                fixture.awaitIdle();
                double plainRate = plainOrders.run(THREADS, seconds);
                fixture.awaitIdle();
                double archivedRate = orders.run(THREADS, seconds);
                if (round < 0) continue;
                without.add(plainRate);
                with.add(archivedRate);
            }
        }
        Figure usual = Figure.median("Archive: order entry", "without", "txn/s", without);
        Figure shipping = Figure.median("Archive: order entry", "with", "txn/s", with);
        results.add(usual);
        results.add(shipping);
        results.add(TargetResult.ratio(shipping, usual, TargetResult.Bound.ABOVE, 0.9));
    }

    /** The writer stamps a row with the time, again and again. The lag is the age of the stamp that the follower shows. */
    private void measureFollower(Database archived, OrderEntry orders) throws Exception {
        List<Double> lags = new ArrayList<>();
        try (Connection writer = connect("archived", "");
                Statement stamping = writer.createStatement()) {
            stamping.execute("create table beat as select 0::bigint as nanos");
            awaitArchive(archived);
            try (Connection follower = connect("follower", "?follow=" + path("archive"));
                    Statement reading = follower.createStatement()) {
                while (!hasBeat(follower)) Thread.sleep(BEAT_MILLIS);
                long start = System.nanoTime();
                long warmNanos = (long) (plan.warmupSeconds() * 1e9);
                long endNanos = warmNanos + (long) (ROUND_FACTOR * plan.rounds() * plan.seconds() * 1e9);
                OrderEntry.Shift shift = orders.start(THREADS);
                long stamp;
                do {
                    stamp = System.nanoTime() - start;
                    stamping.execute("update beat set nanos = " + stamp);
                    long shown = stampIn(reading);
                    if (stamp >= warmNanos) lags.add((System.nanoTime() - start - shown) / 1e6);
                    Thread.sleep(BEAT_MILLIS);
                } while (stamp < endNanos);
                results.add(Figure.of("Archive: order entry beside its follower", SENGI, "txn/s", shift.stop()));
                stamping.execute("update beat set nanos = -1");
                while (stampIn(reading) != -1) Thread.sleep(BEAT_MILLIS);
                OrderConsistency.check(follower);
            }
        }
        Figure lag = Figure.median("Archive: a follower's lag", SENGI, "ms", lags);
        results.add(lag);
        results.add(
                Figure.of("Archive: a follower's worst lag", SENGI, "ms", lag.high()),
                TargetResult.Bound.AT_MOST,
                2000);
    }

    private static boolean hasBeat(Connection follower) throws SQLException {
        try (ResultSet tables = follower.getMetaData().getTables(null, null, "beat", null)) {
            return tables.next();
        }
    }

    private static long stampIn(Statement reading) throws SQLException {
        try (ResultSet row = reading.executeQuery("select nanos from beat")) {
            if (!row.next()) throw new IllegalStateException("The follower has lost a row");
            return row.getLong(1);
        }
    }

    private void measureIdleness(Database archived) throws InterruptedException {
        // Or its vacuum would count.
        archived.vacuum();
        fixture.awaitIdle();
        long before = awaitArchive(archived).requests();
        double seconds = IDLE_FACTOR * plan.seconds();
        Thread.sleep(Math.round(seconds * 1e3));
        long requests = awaitArchive(archived).requests() - before;
        results.add(
                Figure.of("Archive: requests when idle", SENGI, "a minute", requests * 60 / seconds),
                TargetResult.Bound.AT_MOST,
                1);
    }

    /** With no checkpoint after the first, a recovery and a restore redo the same log, and then write the same pages. */
    private void measureRestore() throws Exception {
        Options neverCheckpointing = Options.DEFAULTS
                .withCheckpointBytes(1L << 40)
                .withArchive(path("long-archive").toString());
        try (Database database = Sengi.open(path("long"), neverCheckpointing)) {
            awaitArchive(database);
            try (OrderEntry orders = load("long")) {
                orders.run(THREADS, ROUND_FACTOR * plan.seconds());
            }
            database.vacuum();
            fixture.awaitIdle();
            awaitArchive(database);
            copy(path("long"), path("crashed"));
        }
        List<Double> redone = new ArrayList<>();
        List<Double> restored = new ArrayList<>();
        for (int round = 0; round < plan.rounds(); round++) {
            fixture.awaitIdle();
            long start = System.nanoTime();
            Restore restore =
                    new Restore(new DirectoryStore(path("long-archive")), StoreOptions.DEFAULTS, (done, total) -> {});
            double megabytes =
                    restore.into(RealDisk.open(path("restored"), true), null, 0).logBytes() / Results.MEGABYTE;
            restored.add(megabytes / secondsToOpen("restored", start));
            copy(path("crashed"), path("recovered"));
            fixture.awaitIdle();
            redone.add(megabytes / secondsToOpen("recovered", System.nanoTime()));
        }
        Figure redo = Figure.median("Archive: log replayed", "recovery", "MB/s", redone);
        Figure restoring = Figure.median("Archive: log replayed", "restore", "MB/s", restored);
        results.add(redo);
        results.add(restoring);
        results.add(TargetResult.ratio(restoring, redo, TargetResult.Bound.AT_LEAST, 0.9));
    }

    /** From that start until it is open. It is then checked and deleted. */
    private double secondsToOpen(String name, long startNanos) throws SQLException, IOException {
        double seconds;
        try (Connection connection = connect(name, "")) {
            seconds = (System.nanoTime() - startNanos) / 1e9;
            OrderConsistency.check(connection);
        }
        Directories.delete(path(name));
        return seconds;
    }

    private static void copy(Path from, Path to) throws IOException {
        Files.createDirectory(to);
        try (Stream<Path> files = Files.list(from)) {
            for (Path file : files.toList()) {
                // Opening it would drop this process's lock.
                if (!file.endsWith("lock")) Files.copy(file, to.resolve(file.getFileName()));
            }
        }
    }
}
