package dev.sengi.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.transfer.Postgres;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Random queries give PostgreSQL's rows, row by row and in batches. {@code -Dsengi.queries=N} runs more, and {@code -Dsengi.seed=N} the same again. */
@EnabledIfSystemProperty(named = "sengi.external", matches = "true")
@Timeout(3600)
class QueriesAgainstPostgresTest {
    private static final int QUERIES_PER_ROUND = 50;
    private static final String END_OF_ROWS = "end";

    private final long seed = Long.getLong("sengi.seed", new Random().nextLong());
    private final int rounds = Math.max(1, Integer.getInteger("sengi.queries", 500) / QUERIES_PER_ROUND);
    private final Set<String> steps = new HashSet<>();

    @TempDir
    Path directory;

    @Test
    void nestedQueriesWithAndWithoutStatistics() throws IOException, SQLException {
        RandomQueries generator = new RandomQueries(seed);
        compare(rounds, round -> generator.tables() + (round % 2 == 0 ? "" : "analyze x, y, z;"), generator::next);
    }

    @Test
    void joinsWithTrueMisleadingAndNoStatistics() throws IOException, SQLException {
        RandomJoins generator = new RandomJoins(seed);
        String analyze = "analyze p, q, r, s;";
        compare(
                rounds,
                round -> switch (round % 5) {
                    case 0 -> generator.tables(true);
                    case 1 -> generator.tables(true) + analyze;
                    case 2 -> generator.tables(false) + analyze + generator.changes();
                    default -> generator.tables(false);
                },
                generator::next);

        if (rounds >= 10)
            assertThat(steps)
                    .as("seed %d", seed)
                    .contains(
                            "Join",
                            "Left join",
                            "Semi join",
                            "Anti join",
                            "Hash join",
                            "Left hash join",
                            "Semi hash join",
                            "Anti hash join");
    }

    @Test
    void reportsOnLargeTables() throws IOException, SQLException {
        RandomReports generator = new RandomReports(seed, false);
        compare(Math.max(1, rounds / 10), round -> generator.tables(), generator::next);
    }

    private void compare(int roundCount, IntFunction<String> setUp, Supplier<String> generator)
            throws IOException, SQLException {
        try (Postgres postgres = new Postgres();
                Connection connection = DriverManager.getConnection("jdbc:sengi:" + directory);
                Statement sengi = connection.createStatement()) {
            for (int round = 0; round < roundCount; round++) {
                String tables = setUp.apply(round);
                List<String> queries =
                        Stream.generate(generator).limit(QUERIES_PER_ROUND).toList();
                String script = queries.stream()
                        .map(query -> query + ";\n\\echo " + END_OF_ROWS + "\n")
                        .collect(Collectors.joining());
                String[] expected = postgres.psql(
                                "postgres",
                                "set jit = off; set client_min_messages = error;" + tables + "analyze;" + script)
                        .split(END_OF_ROWS + "\n", -1);
                sengi.execute(tables);
                for (int i = 0; i < queries.size(); i++) {

                    String plan = QueryText.of(sengi, "explain (costs off) " + queries.get(i));
                    plan.lines().forEach(line -> steps.add(line.strip().replaceAll("[,:].*", "")));
                    for (Executor executor : i % 2 == 0
                            ? List.of(Executor.ROWS, Executor.SPILLED_BATCHES)
                            : List.of(Executor.SPILLED_ROWS, Executor.BATCHES)) {
                        String description =
                                "seed %d, round %d, %s: %s%n%s".formatted(seed, round, executor, queries.get(i), plan);
                        QueryText.assertSame(executor.run(sengi, queries.get(i)), expected[i], description);
                    }
                }
            }
        }
    }
}
