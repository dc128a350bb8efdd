package dev.sengi.bench.part;

import dev.sengi.bench.fork.Fixture;
import dev.sengi.bench.report.Figure;
import dev.sengi.bench.report.Results;
import dev.sengi.bench.report.TargetResult;
import dev.sengi.bench.store.JdbcDatabase;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Updates random rows by key in two like tables, of which one has a trigger that stamps a column. The commits do not
 * wait, as the sync would drown the difference.
 */
final class TriggerCost {
    private static final int UPDATES_PER_COMMIT = 100;
    private static final int BLOCK_UPDATES = 10_000;
    private static final int WARM_UP_BLOCKS = 30;
    private static final int BLOCKS = 31;
    private static final int MOST_ROWS = 100_000;
    private static final double TARGET = 0.7;

    private TriggerCost() {}

    static Results measure(Fixture fixture) throws Exception {
        JdbcDatabase database = fixture.jdbc();
        int rows = Math.min(MOST_ROWS, fixture.plan().rows());
        for (String table : List.of("plain", "stamped")) {
            database.execute("create table " + table
                    + " (id bigint primary key, owner text, balance bigint, updated_at timestamptz)");
            database.execute("insert into " + table + " select n, 'owner ' || n, 0, 'epoch' from generate_series(0, "
                    + (rows - 1) + ") n");
        }
        database.execute(
                "create function stamp() returns trigger language plpgsql as $$ begin new.updated_at := now(); return new; end $$");
        database.execute("create trigger stamp before update on stamped for each row execute function stamp()");
        var plainRates = new ArrayList<Double>();
        var stampedRates = new ArrayList<Double>();
        int updates = Math.min(BLOCK_UPDATES, rows);
        try (Connection connection = database.newConnection();
                Statement settings = connection.createStatement();
                PreparedStatement plain =
                        connection.prepareStatement("update plain set balance = balance + 1 where id = ?");
                PreparedStatement stamped =
                        connection.prepareStatement("update stamped set balance = balance + 1 where id = ?")) {
            settings.execute("set synchronous_commit = off");
            connection.setAutoCommit(false);
            // The two take turns, so that whatever else the machine does slows both alike.
            for (int block = -WARM_UP_BLOCKS; block < BLOCKS; block++) {
                double plainRate = rate(plain, updates, rows, block);
                double stampedRate = rate(stamped, updates, rows, block);
                if (block < 0) continue;
                plainRates.add(plainRate);
                stampedRates.add(stampedRate);
            }
        }
        audit(database, (long) updates * (WARM_UP_BLOCKS + BLOCKS));
        String line = "Trigger: updates by key";
        Figure without = Figure.median(line, "without", "updates/s", plainRates);
        Figure with = Figure.median(line, "stamping a column", "updates/s", stampedRates);
        var results = new Results();
        results.add(without);
        results.add(with);
        results.add(TargetResult.ratio(with, without, TargetResult.Bound.AT_LEAST, TARGET));
        return results;
    }

    private static double rate(PreparedStatement update, int updates, int rows, long seed) throws SQLException {
        var random = new SplittableRandom(seed);
        long start = System.nanoTime();
        for (int done = 1; done <= updates; done++) {
            update.setLong(1, random.nextInt(rows));
            update.executeUpdate();
            if (done % UPDATES_PER_COMMIT == 0 || done == updates)
                update.getConnection().commit();
        }
        return updates * 1e9 / (System.nanoTime() - start);
    }

    private static void audit(JdbcDatabase database, long updates) throws Exception {
        long plain = database.number("select sum(balance) from plain");
        long stamped = database.number("select sum(balance) from stamped where updated_at > 'epoch'");
        if (plain != updates || stamped != updates) {
            throw new IllegalStateException(
                    updates + " updates of each table committed, but the rows show " + plain + " and " + stamped);
        }
    }
}
