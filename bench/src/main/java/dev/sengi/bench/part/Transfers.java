package dev.sengi.bench.part;

import dev.sengi.bench.fork.Fixture;
import dev.sengi.bench.fork.Fork;
import dev.sengi.bench.fork.Plan;
import dev.sengi.bench.report.Figure;
import dev.sengi.bench.report.Results;
import dev.sengi.bench.report.TargetResult;
import dev.sengi.bench.store.Contender;
import dev.sengi.bench.store.JdbcDatabase;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.LongAdder;

/** Moves money between random accounts, under repeatable read and under serializable, in rounds that take turns. */
final class Transfers {
    private static final int THREADS = 8;
    /** Few enough that transfers meet. */
    private static final int ACCOUNTS = 1000;

    private static final String RATE = "Transfers";
    private static final String UNSYNCED_RATE = "Transfers that do not wait for the sync";
    private static final String ABORTS = "Transfers: aborts";
    private static final String OWN_ABORTS = "Transfers: of those, for read/write dependencies";
    private static final String PER_THOUSAND = "per 1,000 commits";

    private final Fixture fixture;
    private final boolean synced;
    private final LongAdder commits = new LongAdder();
    private final LongAdder aborts = new LongAdder();

    /** The other aborts are for two writers of one row, which repeatable read has too. */
    private final LongAdder dependencyAborts = new LongAdder();

    private enum Level {
        REPEATABLE_READ(Connection.TRANSACTION_REPEATABLE_READ),
        SERIALIZABLE(Connection.TRANSACTION_SERIALIZABLE);

        final int code;

        Level(int code) {
            this.code = code;
        }

        String of(Contender contender) {
            return contender.title() + ", " + name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }

    /** Commits a second, and aborts for 1,000 commits. */
    private record Round(double rate, double aborts, double dependencyAborts) {}

    private Transfers(Fixture fixture, boolean synced) {
        this.fixture = fixture;
        this.synced = synced;
    }

    static void run(Plan plan, Set<Contender> contenders, Results results) throws IOException {
        try (var fork = new Fork(Contender.SENGI, plan)) {
            results.addAll(fork.call(fixture -> measure(fixture, Contender.SENGI)));
        }
        if (!contenders.contains(Contender.POSTGRES)) return;
        try (var fork = new Fork(Contender.POSTGRES, plan)) {
            results.addAll(fork.call(fixture -> measure(fixture, Contender.POSTGRES)));
        }
        results.add(TargetResult.ratio(
                results.find(ABORTS, Level.SERIALIZABLE.of(Contender.SENGI)).orElseThrow(),
                results.find(ABORTS, Level.SERIALIZABLE.of(Contender.POSTGRES)).orElseThrow(),
                TargetResult.Bound.AT_MOST,
                1));
    }

    private static Results measure(Fixture fixture, Contender contender) throws Exception {
        JdbcDatabase database = fixture.jdbc();
        database.execute("create table purses (id integer primary key, balance bigint)");
        database.execute("insert into purses select n, 1000 from generate_series(0, " + (ACCOUNTS - 1) + ") n");
        var results = new Results();
        new Transfers(fixture, true).compareLevels(contender, RATE, results);
        if (contender.isSengi()) new Transfers(fixture, false).compareLevels(contender, UNSYNCED_RATE, results);
        long total = database.number("select sum(balance) from purses");
        if (total != 1000L * ACCOUNTS) throw new IllegalStateException("The transfers left " + total + " in all");
        return results;
    }

    private void compareLevels(Contender contender, String line, Results results) throws Exception {
        Plan plan = fixture.plan();
        for (Level level : Level.values()) round(level, plan.warmupSeconds());
        var repeatable = new ArrayList<Round>();
        var serializable = new ArrayList<Round>();
        for (int round = 0; round < plan.rounds(); round++) {
            repeatable.add(round(Level.REPEATABLE_READ, plan.seconds()));
            serializable.add(round(Level.SERIALIZABLE, plan.seconds()));
        }
        Figure usual = report(line, Level.REPEATABLE_READ.of(contender), repeatable, results);
        Figure strict = report(line, Level.SERIALIZABLE.of(contender), serializable, results);
        if (contender.isSengi()) results.add(TargetResult.ratio(strict, usual, TargetResult.Bound.AT_LEAST, 0.8));
    }

    /** Returns the rate. */
    private Figure report(String line, String title, List<Round> rounds, Results results) {
        Figure rate = Figure.median(
                line, title, "commits/s", rounds.stream().map(Round::rate).toList());
        results.add(rate);
        if (!synced) return rate;
        results.add(Figure.median(
                ABORTS, title, PER_THOUSAND, rounds.stream().map(Round::aborts).toList()));
        results.add(Figure.median(
                OWN_ABORTS,
                title,
                PER_THOUSAND,
                rounds.stream().map(Round::dependencyAborts).toList()));
        return rate;
    }

    private Round round(Level level, double seconds) throws Exception {
        var tellers = new ArrayList<Teller>();
        try {
            for (int i = 0; i < THREADS; i++)
                tellers.add(new Teller(fixture.jdbc().newConnection(), level.code));
            commits.reset();
            aborts.reset();
            dependencyAborts.reset();
            var threads = new Background();
            long start = System.nanoTime();
            for (Teller teller : tellers) threads.repeat(teller::transfer);
            Thread.sleep(Math.round(seconds * 1e3));
            threads.stop();
            double thousands = Math.max(1, commits.sum()) / 1e3;
            return new Round(
                    commits.sum() / ((System.nanoTime() - start) / 1e9),
                    aborts.sum() / thousands,
                    dependencyAborts.sum() / thousands);
        } finally {
            for (Teller teller : tellers) teller.connection.close();
        }
    }

    private final class Teller {
        final Connection connection;
        private final PreparedStatement read;
        private final PreparedStatement write;

        Teller(Connection connection, int isolation) throws SQLException {
            this.connection = connection;
            try (Statement settings = connection.createStatement()) {
                settings.execute("set synchronous_commit = " + (synced ? "on" : "off"));
            }
            connection.setTransactionIsolation(isolation);
            connection.setAutoCommit(false);
            read = connection.prepareStatement("select balance from purses where id = ?");
            write = connection.prepareStatement("update purses set balance = ? where id = ?");
        }

        /** The lower account is written first, so that no abort is a deadlock's. */
        void transfer() throws SQLException {
            ThreadLocalRandom random = ThreadLocalRandom.current();
            int one = random.nextInt(ACCOUNTS);
            int other = (one + random.nextInt(1, ACCOUNTS)) % ACCOUNTS;
            int low = Math.min(one, other);
            int high = Math.max(one, other);
            int amount = random.nextInt(-10, 11);
            try {
                long lowBalance = balance(low);
                long highBalance = balance(high);
                setBalance(low, lowBalance - amount);
                setBalance(high, highBalance + amount);
                connection.commit();
                commits.increment();
            } catch (SQLException e) {
                if (!"40001".equals(e.getSQLState())) throw e;
                connection.rollback();
                aborts.increment();
                if (String.valueOf(e.getMessage()).contains("read/write dependencies")) dependencyAborts.increment();
            }
        }

        private long balance(int id) throws SQLException {
            read.setInt(1, id);
            try (ResultSet row = read.executeQuery()) {
                if (!row.next()) throw new IllegalStateException("Account " + id + " is missing");
                return row.getLong(1);
            }
        }

        private void setBalance(int id, long balance) throws SQLException {
            write.setLong(1, balance);
            write.setInt(2, id);
            write.executeUpdate();
        }
    }
}
