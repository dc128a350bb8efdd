package dev.sengi.bench.compare;

import dev.sengi.bench.fork.Fixture;
import dev.sengi.bench.fork.Plan;
import dev.sengi.bench.report.Figure;
import dev.sengi.bench.report.Results;
import dev.sengi.bench.store.Contender;
import java.util.List;

/** The lines of the comparison, in the order in which they run: those that leave the table as loaded come first. */
public enum ComparedWork {
    LOAD("Load, 1,000 rows a commit", "rows/s", "load", 1, Plan.ROWS_PER_LOAD_COMMIT),
    SIZE("Tables and indexes after the load", "MB", "", 0, 0),
    GET("Get by e-mail, 1 thread", "gets/s", "get", 1, 1),
    GET_2("Get by e-mail, 2 threads", "gets/s", "get", 2, 1),
    SCAN("Scan 100 rows by id", "rows/s", "scan", 1, AccountsBenchmark.ROWS_PER_SCAN),
    INDEX("Build a unique index", "rows/s", "index", 1, 0),
    UPDATE("Update by id, 100 a commit", "rows/s", "update", 1, AccountsBenchmark.ROWS_PER_UPDATE_COMMIT),
    COMMIT("One row a commit, 1 thread", "commits/s", "commit", 1, 1),
    COMMIT_16("One row a commit, 16 threads", "commits/s", "commit", 16, 1),
    ORDERS("Order entry, 1 thread", "transactions/s", "", 1, 0),
    ORDERS_8("Order entry, 8 threads", "transactions/s", "", 8, 0);

    final String title;
    final String unit;
    private final String method;
    private final int threads;
    private final int rowsPerCall;

    ComparedWork(String title, String unit, String method, int threads, int rowsPerCall) {
        this.title = title;
        this.unit = unit;
        this.method = method;
        this.threads = threads;
        this.rowsPerCall = rowsPerCall;
    }

    /** Order entry has tables of its own. The other lines work on the accounts. */
    boolean isOrderEntry() {
        return this == ORDERS || this == ORDERS_8;
    }

    boolean suits(Contender contender) {
        return switch (this) {
            case SIZE -> contender == Contender.SENGI || contender == Contender.SQLITE;
            case INDEX -> contender.speaksSql();
            case ORDERS, ORDERS_8 -> contender.speaksSql() && contender != Contender.DERBY;
            case COMMIT -> true;
            default -> contender != Contender.BARE;
        };
    }

    /** Runs in the contender's fork, as does the next method. */
    void warmUp(Fixture fixture, Contender contender) throws Exception {
        if (this == SIZE || fixture.plan().warmupSeconds() == 0) {
            return;
        }
        repeatFor(fixture, contender, fixture.plan().warmupSeconds());
        if (this == LOAD) {
            fixture.reset();
        }
    }

    /** One round's value, in this line's unit. */
    double measure(Fixture fixture, Contender contender, int round) throws Exception {
        return switch (this) {
            case LOAD -> rowsPerCall * Jmh.repeat(method, loadCommits(fixture.plan(), round));
            case SIZE -> fixture.database().dataBytes() / Results.MEGABYTE;
            default -> repeatFor(fixture, contender, fixture.plan().seconds());
        };
    }

    /** An index is built once, however long that takes. */
    private double repeatFor(Fixture fixture, Contender contender, double seconds) throws Exception {
        if (isOrderEntry()) {
            return fixture.orderEntry().run(threads, seconds);
        }
        if (this == INDEX) {
            return fixture.plan().rows() * Jmh.repeat(method, 1);
        }
        return rowsPerCall * Jmh.repeatFor(contender == Contender.BARE ? "bareSync" : method, threads, seconds);
    }

    int rounds(Plan plan) {
        return switch (this) {
            case LOAD -> Math.min(plan.rounds(), plan.rows() / Plan.ROWS_PER_LOAD_COMMIT);
            case SIZE -> 1;
            default -> plan.rounds();
        };
    }

    /** The table is loaded once, a slice in each round. */
    private static int loadCommits(Plan plan, int round) {
        int rounds = LOAD.rounds(plan);
        return (plan.rows() / Plan.ROWS_PER_LOAD_COMMIT + round) / rounds;
    }

    Figure summarize(String line, Contender contender, Plan plan, List<Double> rounds) {
        Figure median = Figure.median(line, contender.title(), unit, rounds);
        if (this != LOAD) {
            return median;
        }
        // The slices are not the same work, and a median would hide a stall in one of them.
        double seconds = 0;
        for (int round = 0; round < rounds.size(); round++) {
            seconds += loadCommits(plan, round) * rowsPerCall / rounds.get(round);
        }
        return median.withValue(plan.rows() / seconds);
    }
}
