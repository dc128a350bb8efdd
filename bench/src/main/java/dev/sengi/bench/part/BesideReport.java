package dev.sengi.bench.part;

import dev.sengi.bench.fork.Fixture;
import dev.sengi.bench.orders.OrderEntry;
import dev.sengi.bench.report.Figure;
import dev.sengi.bench.report.Results;
import dev.sengi.bench.report.TargetResult;
import dev.sengi.bench.store.Contender;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;

/** Order entry alone, and beside a report that joins its two largest tables again and again, in rounds that take turns. */
final class BesideReport {
    private static final int TERMINALS = 4;
    private static final String REPORT = """
            select ol_d_id, count(*), sum(ol_quantity), min(s_quantity)
            from order_line join stock on s_w_id = ol_w_id and s_i_id = ol_i_id group by ol_d_id""";

    private final OrderEntry orders;
    private final PreparedStatement report;
    private final LongAdder reports = new LongAdder();

    private BesideReport(OrderEntry orders, PreparedStatement report) {
        this.orders = orders;
        this.report = report;
    }

    static Results measure(Fixture fixture) throws Exception {
        OrderEntry orders = fixture.orderEntry();
        List<Double> alone = new ArrayList<>();
        List<Double> beside = new ArrayList<>();
        List<Double> reportMillis = new ArrayList<>();
        try (Connection connection = fixture.jdbc().newConnection();
                PreparedStatement report = connection.prepareStatement(REPORT)) {
            BesideReport work = new BesideReport(orders, report);
            work.runBoth(fixture.plan().warmupSeconds());
            for (int round = 0; round < fixture.plan().rounds(); round++) {
                alone.add(orders.run(TERMINALS, fixture.plan().seconds()));
                long start = System.nanoTime();
                beside.add(work.runBoth(fixture.plan().seconds()));
                reportMillis.add((System.nanoTime() - start) / 1e6 / Math.max(1, work.reports.sum()));
            }
        }
        orders.check();
        Results results = new Results();
        Figure usual = Figure.median("Order entry and a report", "alone", "txn/s", alone);
        Figure shared = Figure.median(usual.line(), "beside", "txn/s", beside);
        results.add(usual);
        results.add(shared);
        results.add(Figure.median("The report beside order entry", Contender.SENGI.title(), "ms", reportMillis));
        results.add(TargetResult.ratio(shared, usual, TargetResult.Bound.AT_LEAST, 0.5));
        return results;
    }

    /** Returns the transactions a second. */
    private double runBoth(double seconds) throws Exception {
        reports.reset();
        Background reporting = new Background();
        reporting.repeat(this::runReport);
        try {
            return orders.run(TERMINALS, seconds);
        } finally {
            reporting.stop();
        }
    }

    private void runReport() throws SQLException {
        try (ResultSet rows = report.executeQuery()) {
            if (!rows.next()) throw new IllegalStateException("The report found no order line");
        }
        reports.increment();
    }
}
