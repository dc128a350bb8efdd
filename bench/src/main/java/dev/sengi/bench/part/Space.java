package dev.sengi.bench.part;

import dev.sengi.bench.fork.Fixture;
import dev.sengi.bench.report.Figure;
import dev.sengi.bench.report.Results;
import dev.sengi.bench.report.SizeSample;
import dev.sengi.bench.report.TargetResult;
import dev.sengi.bench.store.Accounts;
import dev.sengi.bench.store.Contender;
import dev.sengi.bench.store.Directories;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Passes rows through a small table in four ways, with no setting touched, and watches the files' size. */
final class Space {
    private static final int SAMPLES = 40;
    private static final int MAX_ROWS_PER_COMMIT = 100;

    /** With the id and the unique key, a row has 250 bytes. */
    private static final String PAYLOAD = "x".repeat(213);

    /** How much higher than the one before it the last quarter's peak may be, and still count as level. */
    private static final double LEVEL = 1.05;

    private enum Churn {
        QUEUE("queue"),
        LOAD_AND_DELETE("load and delete"),
        LOAD_AND_ROLL_BACK("load and roll back"),
        FAILING_INSERTS("failing inserts");

        final String line;

        Churn(String title) {
            line = "Space, " + title;
        }
    }

    private final Fixture fixture;
    private final Connection connection;
    private final PreparedStatement insert;
    private final PreparedStatement delete;
    private final int liveRows;
    private long nextId;

    private Space(Fixture fixture, Connection connection) throws Exception {
        this.fixture = fixture;
        this.connection = connection;
        fixture.jdbc().execute("create table jobs (id bigint primary key, token text unique, payload text)");
        connection.setAutoCommit(false);
        insert = connection.prepareStatement("insert into jobs values (?, ?, ?)");
        delete = connection.prepareStatement("delete from jobs where id >= ? and id < ?");
        liveRows = fixture.plan().rows() / 25;
    }

    static Results measure(Fixture fixture) throws Exception {
        var results = new Results();
        for (Churn churn : Churn.values()) {
            try (Connection connection = fixture.jdbc().newConnection()) {
                judge(new Space(fixture, connection).watch(churn), results);
            }
            fixture.reset();
        }
        return results;
    }

    private List<SizeSample> watch(Churn churn) throws Exception {
        boolean keepsRows = churn == Churn.QUEUE || churn == Churn.FAILING_INSERTS;
        if (keepsRows) {
            insert(liveRows);
            connection.commit();
        }
        fixture.database().afterLoad();
        var sizes = new ArrayList<SizeSample>();
        long total = 4L * fixture.plan().rows();
        long passed = 0;
        for (int sample = 1; sample <= SAMPLES; sample++) {
            while (passed < total * sample / SAMPLES) {
                passed += step(churn);
            }
            if (sample == SAMPLES) {
                // Pages that have only ever been in the pool count too.
                fixture.jdbc().execute("checkpoint");
            }
            sizes.add(new SizeSample(
                    churn.line,
                    passed,
                    Directories.bytes(fixture.directory(), name -> true) / Results.MEGABYTE,
                    fixture.database().dataBytes() / Results.MEGABYTE));
        }
        expect(keepsRows ? liveRows : 0, fixture.jdbc().number("select count(*) from jobs"));
        return sizes;
    }

    /** Returns how many rows have passed. */
    private int step(Churn churn) throws Exception {
        return switch (churn) {
            case QUEUE -> {
                int rows = Math.min(MAX_ROWS_PER_COMMIT, liveRows);
                delete(nextId - liveRows, rows);
                insert(rows);
                connection.commit();
                yield rows;
            }
            case LOAD_AND_DELETE -> {
                insert(liveRows);
                connection.commit();
                delete(nextId - liveRows, liveRows);
                connection.commit();
                yield liveRows;
            }
            case LOAD_AND_ROLL_BACK -> {
                insert(liveRows);
                connection.rollback();
                yield liveRows;
            }
            case FAILING_INSERTS -> {
                insertDuplicate();
                connection.rollback();
                yield 1;
            }
        };
    }

    private void insert(int rows) throws SQLException {
        for (int i = 0; i < rows; i++) {
            bind(nextId);
            expect(1, insert.executeUpdate());
        }
    }

    /** The id is new and the token taken, so the row gets as far as it can before it fails. */
    private void insertDuplicate() throws Exception {
        bind(nextId % liveRows);
        try {
            expect(0, insert.executeUpdate());
        } catch (SQLException e) {
            if (!fixture.jdbc().isUniqueViolation(e)) {
                throw e;
            }
        }
    }

    private void bind(long token) throws SQLException {
        insert.setLong(1, nextId++);
        insert.setString(2, Accounts.email(token));
        insert.setString(3, PAYLOAD);
    }

    private void delete(long firstId, int rows) throws SQLException {
        delete.setLong(1, firstId);
        delete.setLong(2, firstId + rows);
        expect(rows, delete.executeUpdate());
    }

    private static void expect(long expected, long rows) {
        if (rows != expected) {
            throw new IllegalStateException("Expected " + expected + " rows, but there were " + rows);
        }
    }

    private static void judge(List<SizeSample> sizes, Results results) {
        String line = sizes.get(0).line();
        String sengi = Contender.SENGI.title();
        double thirdQuarter = peak(sizes.subList(SAMPLES / 2, SAMPLES * 3 / 4));
        double lastQuarter = peak(sizes.subList(SAMPLES * 3 / 4, SAMPLES));
        double data =
                sizes.stream().mapToDouble(SizeSample::dataMegabytes).max().orElseThrow();
        results.sizes().addAll(sizes);
        results.add(Figure.of(line + ": directory", sengi, "MB at most", peak(sizes)), TargetResult.Bound.BELOW, 400);
        results.add(Figure.of(line + ": tables and indexes", sengi, "MB at most", data), TargetResult.Bound.BELOW, 40);
        results.add(new TargetResult(
                line + ": level", "4th / 3rd quarter", lastQuarter / thirdQuarter, TargetResult.Bound.AT_MOST, LEVEL));
    }

    private static double peak(List<SizeSample> sizes) {
        return sizes.stream().mapToDouble(SizeSample::directoryMegabytes).max().orElseThrow();
    }
}
