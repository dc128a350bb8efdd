package dev.sengi.bench.part;

import dev.sengi.bench.fork.Fixture;
import dev.sengi.bench.report.Figure;
import dev.sengi.bench.report.Results;
import dev.sengi.bench.report.TargetResult;
import dev.sengi.bench.store.Contender;
import dev.sengi.bench.store.JdbcDatabase;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** Updates one row over and over, a commit each time. The commits do not wait, as the sync would drown any change. */
final class HotRow {
    private static final int BLOCK_UPDATES = 1000;
    private static final int PAGE_BYTES = 8192;
    private static final int WARM_UP_TABLES = 4;

    /** A block takes a few milliseconds, so the median of several at each end stands for it. */
    private static final int BLOCKS_PER_END = 9;

    /** How much dearer the last updates may be, and still count as costing the same. */
    private static final double SAME = 1.25;

    private HotRow() {}

    static Results measure(Fixture fixture) throws Exception {
        JdbcDatabase database = fixture.jdbc();
        int blocks = 2 * fixture.plan().rows() / BLOCK_UPDATES;
        // So that the first updates measured are as well compiled as the last. Each new table throws some code away.
        for (int table = 0; table < WARM_UP_TABLES; table++) {
            update(database, "warm_up", blocks / 2);
            database.execute("drop table warm_up");
        }
        Run run = update(database, "counter", blocks);

        int end = Math.min(BLOCKS_PER_END, blocks / 2);
        String line = "Hot row: an update";
        Figure first = Figure.median(line, "first", "microseconds", run.micros().subList(0, end));
        Figure last = Figure.median(line, "last", "microseconds", run.micros().subList(blocks - end, blocks));
        var results = new Results();
        results.add(first);
        results.add(last);
        results.add(TargetResult.ratio(last, first, TargetResult.Bound.AT_MOST, SAME));
        results.add(
                Figure.of(
                        "Hot row: growth of the table and index",
                        Contender.SENGI.title(),
                        "pages",
                        (double) run.grownBytes() / PAGE_BYTES),
                TargetResult.Bound.AT_MOST,
                1);
        return results;
    }

    /** The mean cost of an update in each block, and how much the files grew from when they held the one row. */
    private record Run(List<Double> micros, long grownBytes) {}

    private static Run update(JdbcDatabase database, String table, int blocks) throws Exception {
        database.execute("create table " + table + " (id bigint primary key, hits bigint)");
        database.execute("insert into " + table + " values (1, 0)");
        database.execute("checkpoint");
        long bytesBefore = database.dataBytes();
        var micros = new ArrayList<Double>();
        try (Connection connection = database.newConnection();
                Statement settings = connection.createStatement();
                PreparedStatement update =
                        connection.prepareStatement("update " + table + " set hits = hits + 1 where id = 1")) {
            settings.execute("set synchronous_commit = off");
            for (int block = 0; block < blocks; block++) {
                long start = System.nanoTime();
                for (int i = 0; i < BLOCK_UPDATES; i++) {
                    update.executeUpdate();
                }
                micros.add((System.nanoTime() - start) / 1e3 / BLOCK_UPDATES);
            }
        }
        long hits = database.number("select hits from " + table);
        if (hits != (long) blocks * BLOCK_UPDATES) {
            throw new IllegalStateException(blocks * BLOCK_UPDATES + " updates committed, but the row shows " + hits);
        }
        database.execute("checkpoint");
        return new Run(micros, database.dataBytes() - bytesBefore);
    }
}
