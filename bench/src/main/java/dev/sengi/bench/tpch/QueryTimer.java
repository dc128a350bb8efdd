package dev.sengi.bench.tpch;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Times the queries on one database. A first pass over all of them warms it up and takes the answers. */
final class QueryTimer {
    private final ReportRun run;
    private final ReportEngine engine;
    private final Connection connection;
    private final ScheduledThreadPoolExecutor alarms = new ScheduledThreadPoolExecutor(1);

    private QueryTimer(ReportRun run, ReportEngine engine, Connection connection) {
        this.run = run;
        this.engine = engine;
        this.connection = connection;
        alarms.setRemoveOnCancelPolicy(true);
    }

    static Map<String, QueryOutcome> measure(ReportRun run, ReportEngine engine) throws SQLException {
        try (Connection connection = engine.connect(run)) {
            QueryTimer timer = new QueryTimer(run, engine, connection);
            try {
                return timer.measureAll();
            } finally {
                timer.alarms.shutdownNow();
            }
        }
    }

    private Map<String, QueryOutcome> measureAll() throws SQLException {
        Map<String, QueryOutcome> outcomes = new LinkedHashMap<>();
        for (String query : run.queries()) outcomes.put(query, repeat(query, 0));
        for (Map.Entry<String, QueryOutcome> first : outcomes.entrySet()) {
            QueryOutcome outcome = first.getValue();
            if (outcome.rows() == null) continue;
            // Beside a run of many seconds, warming up makes no difference.
            if (outcome.millis().get(0) < 10 * run.seconds() * 1000)
                first.setValue(repeat(first.getKey(), run.seconds()));
            if (run.explains() && engine == ReportEngine.SENGI) explain(first.getKey());
        }
        return outcomes;
    }

    /** Runs it at least once, and keeps the later half of the times. */
    private QueryOutcome repeat(String query, double seconds) {
        List<Double> millis = new ArrayList<>();
        try (PreparedStatement statement = connection.prepareStatement(ReportQueries.text(query, engine))) {
            long end = System.nanoTime() + (long) (seconds * 1e9);
            List<List<Object>> rows;
            do {
                rows = once(statement, millis);
                if (rows == null) return new QueryOutcome(null, List.of(run.limitSeconds() * 1000), null);
            } while (System.nanoTime() - end < 0);
            return new QueryOutcome(rows, List.copyOf(millis.subList(millis.size() / 2, millis.size())), null);
        } catch (SQLException e) {
            return new QueryOutcome(null, List.of(), e.toString());
        }
    }

    /** Null if it ran out of time. The drivers' own timeouts differ in meaning, so an alarm cancels it. */
    private @Nullable List<List<Object>> once(PreparedStatement statement, List<Double> millis) throws SQLException {
        long limitNanos = (long) (run.limitSeconds() * 1e9);
        long armed = System.nanoTime();
        Future<?> alarm = alarms.schedule(
                () -> {
                    statement.cancel();
                    return true;
                },
                limitNanos,
                TimeUnit.NANOSECONDS);
        long start = System.nanoTime();
        try (ResultSet result = statement.executeQuery()) {
            List<List<Object>> rows = rowsOf(result);
            millis.add((System.nanoTime() - start) / 1e6);
            return rows;
        } catch (SQLException e) {
            if (System.nanoTime() - armed < limitNanos) throw e;
            return null;
        } finally {
            alarm.cancel(false);
        }
    }

    private static List<List<Object>> rowsOf(ResultSet result) throws SQLException {
        int width = result.getMetaData().getColumnCount();
        List<List<Object>> rows = new ArrayList<>();
        while (result.next()) {
            List<Object> row = new ArrayList<>(width);
            for (int i = 1; i <= width; i++) {
                Object value = result.getObject(i);
                row.add(value instanceof Number number ? (Object) number.doubleValue() : String.valueOf(value));
            }
            rows.add(row);
        }
        return rows;
    }

    private void explain(String query) throws SQLException {
        System.err.println(query);
        try (Statement statement = connection.createStatement();
                ResultSet lines = statement.executeQuery("explain analyze " + ReportQueries.text(query, engine))) {
            while (lines.next()) System.err.println("  " + lines.getString(1));
        }
    }
}
