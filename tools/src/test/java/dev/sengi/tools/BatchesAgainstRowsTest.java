package dev.sengi.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Batches give the rows and the errors that rows do. {@code -Dsengi.reports=N} runs more, and {@code -Dsengi.seed=N} others. */
class BatchesAgainstRowsTest {
    private static final long SEED = Long.getLong("sengi.seed", 1);
    private static final int QUERIES = Integer.getInteger("sengi.reports", 60);

    @Test
    void reportsGiveTheSameRows(@TempDir Path directory) throws SQLException {
        RandomReports generator = new RandomReports(SEED, false);
        assertThat(compare(directory, generator, generator::next)).noneMatch(outcome -> outcome.contains("Exception"));
    }

    @Test
    void aScanMeetsTheSameErrorAfterTheSameRows(@TempDir Path directory) throws SQLException {
        RandomReports generator = new RandomReports(SEED, true);
        assertThat(compare(directory, generator, generator::streaming))
                .anyMatch(outcome -> outcome.contains("Exception"));
    }

    /** Returns the last line of each outcome. */
    private static List<String> compare(Path directory, RandomReports generator, Supplier<String> queries)
            throws SQLException {
        List<String> endings = new ArrayList<>();
        try (Connection connection = DriverManager.getConnection("jdbc:sengi:" + directory);
                Statement sengi = connection.createStatement()) {
            sengi.execute(generator.tables());
            for (int i = 0; i < QUERIES; i++) {
                String query = queries.get();
                String expected = Executor.ROWS.run(sengi, query);
                for (Executor executor : List.of(Executor.BATCHES, Executor.SPILLED_BATCHES))
                    QueryText.assertSame(
                            executor.run(sengi, query), expected, "seed " + SEED + ", " + executor + ": " + query);
                endings.add(expected.substring(expected.lastIndexOf('\n') + 1));
            }
        }
        return endings;
    }
}
