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
                String description = "seed " + SEED + ": " + query;
                String expected = Executor.ROWS.run(sengi, query);
                QueryText.assertSame(Executor.BATCHES.run(sengi, query), expected, description);
                // With less memory a fetch takes fewer rows, so more of them are seen before a failure.
                if (expected.contains("Exception")) expected = Executor.SPILLED_ROWS.run(sengi, query);
                QueryText.assertSame(Executor.SPILLED_BATCHES.run(sengi, query), expected, "spilling, " + description);
                endings.add(expected.substring(expected.lastIndexOf('\n') + 1));
            }
        }
        return endings;
    }
}
