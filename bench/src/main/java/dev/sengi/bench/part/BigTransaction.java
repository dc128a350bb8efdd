package dev.sengi.bench.part;

import dev.sengi.bench.fork.Fixture;
import dev.sengi.bench.report.Figure;
import dev.sengi.bench.report.Results;
import dev.sengi.bench.store.Accounts;
import dev.sengi.bench.store.Contender;
import dev.sengi.bench.store.JdbcClient;
import dev.sengi.bench.store.JdbcDatabase;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Locale;

/** Inserts the plan's rows in one transaction that commits, and as many again in one that rolls back. */
final class BigTransaction {
    private BigTransaction() {}

    static Results measure(Fixture fixture) throws Exception {
        int rows = fixture.plan().rows();
        var results = new Results();
        results.add(insert(fixture.jdbc(), 0, rows, true));
        results.add(insert(fixture.jdbc(), rows, rows, false));
        Fixture.audit(fixture.client(0), new Fixture.Written(rows, 0));
        long found = fixture.jdbc().number("select count(*) from accounts");
        if (found != rows) {
            throw new IllegalStateException(rows + " rows committed, but the table holds " + found);
        }
        return results;
    }

    private static Figure insert(JdbcDatabase database, long firstId, int rows, boolean commit) throws SQLException {
        try (Connection connection = database.newConnection();
                PreparedStatement insert = connection.prepareStatement(JdbcClient.INSERT)) {
            connection.setAutoCommit(false);
            long start = System.nanoTime();
            for (int i = 0; i < rows; i++) {
                JdbcClient.bind(insert, Accounts.row(firstId + i));
                insert.executeUpdate();
            }
            if (commit) {
                connection.commit();
            } else {
                connection.rollback();
            }
            String line = String.format(
                    Locale.ROOT, "One transaction of %,d rows, %s", rows, commit ? "committed" : "rolled back");
            return Figure.of(line, Contender.SENGI.title(), "s", (System.nanoTime() - start) / 1e9);
        }
    }
}
