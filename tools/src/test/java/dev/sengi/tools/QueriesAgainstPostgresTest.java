package dev.sengi.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.transfer.Postgres;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Random queries give PostgreSQL's rows. {@code -Dsengi.queries=N} runs more, and {@code -Dsengi.seed=N} the same again. */
@EnabledIfSystemProperty(named = "sengi.external", matches = "true")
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
        compare(round -> generator.tables() + (round % 2 == 0 ? "" : "analyze x, y, z;"), generator::next);
    }

    @Test
    void joinsWithTrueMisleadingAndNoStatistics() throws IOException, SQLException {
        RandomJoins generator = new RandomJoins(seed);
        String analyze = "analyze p, q, r, s;";
        compare(
                round -> switch (round % 5) {
                    case 0 -> generator.tables(true);
                    case 1 -> generator.tables(true) + analyze;
                    case 2 -> generator.tables(false) + analyze + generator.changes();
                    case 3 -> generator.tables(false) + "set work_mem = '64kB';";
                    default -> generator.tables(false) + "reset work_mem;";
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

    private void compare(IntFunction<String> setUp, Supplier<String> generator) throws IOException, SQLException {
        try (Postgres postgres = new Postgres();
                Connection connection = DriverManager.getConnection("jdbc:sengi:" + directory);
                Statement sengi = connection.createStatement()) {
            for (int round = 0; round < rounds; round++) {
                String tables = setUp.apply(round);
                List<String> queries =
                        Stream.generate(generator).limit(QUERIES_PER_ROUND).toList();
                String script = queries.stream()
                        .map(query -> query + ";\n\\echo " + END_OF_ROWS + "\n")
                        .collect(Collectors.joining());
                String[] expected = postgres.psql(
                                "postgres",
                                "set jit = off; set client_min_messages = error;" + tables + "reset work_mem; analyze;"
                                        + script)
                        .split(END_OF_ROWS + "\n", -1);
                sengi.execute(tables);
                for (int i = 0; i < queries.size(); i++) {
                    String found = rows(sengi, queries.get(i));

                    String plan = rows(sengi, "explain (costs off) " + queries.get(i));
                    plan.lines().forEach(line -> steps.add(line.strip().replaceAll("[,:].*", "")));
                    assertThat(found)
                            .as("seed %d, round %d: %s%n%s", seed, round, queries.get(i), plan)
                            .isEqualTo(expected[i]);
                }
            }
        }
    }

    /** As {@code psql} prints them. */
    private static String rows(Statement statement, String query) {
        StringBuilder text = new StringBuilder();
        try (ResultSet rows = statement.executeQuery(query)) {
            while (rows.next()) {
                for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++)
                    text.append(i > 1 ? "|" : "").append(Objects.toString(rows.getString(i), ""));
                text.append('\n');
            }
        } catch (SQLException e) {
            return e.toString();
        }
        return text.toString();
    }
}
