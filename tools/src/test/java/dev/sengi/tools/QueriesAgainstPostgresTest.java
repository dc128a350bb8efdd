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
import java.util.List;
import java.util.Objects;
import java.util.Random;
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

    @Test
    void eachGivesTheSameRows(@TempDir Path directory) throws IOException, SQLException {
        long seed = Long.getLong("sengi.seed", new Random().nextLong());
        RandomQueries generator = new RandomQueries(seed);
        try (Postgres postgres = new Postgres();
                Connection connection = DriverManager.getConnection("jdbc:sengi:" + directory);
                Statement sengi = connection.createStatement()) {
            for (int done = 0; done < Integer.getInteger("sengi.queries", 500); done += QUERIES_PER_ROUND) {
                String tables = generator.tables();
                List<String> queries = Stream.generate(generator::next)
                        .limit(QUERIES_PER_ROUND)
                        .toList();
                String script = queries.stream()
                        .map(query -> query + ";\n\\echo " + END_OF_ROWS + "\n")
                        .collect(Collectors.joining());
                String[] expected = postgres.psql(
                                "postgres", "set jit = off; set client_min_messages = error;" + tables + script)
                        .split(END_OF_ROWS + "\n", -1);
                sengi.execute(tables);
                for (int i = 0; i < queries.size(); i++) {
                    assertThat(rows(sengi, queries.get(i)))
                            .as("seed %d: %s %s", seed, tables, queries.get(i))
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
