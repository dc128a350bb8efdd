package dev.sengi.tools.generated;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.transfer.Postgres;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs seeded random statements on Sengi and on a real PostgreSQL, and compares rows, columns' names and types, and
 * SQLSTATEs. {@code -Dsengi.statements} and {@code -Dsengi.seed} choose a longer run.
 */
@EnabledIfSystemProperty(named = "sengi.external", matches = "true")
class GeneratedStatementsTest {
    private static final long SEED = Long.getLong("sengi.seed", 1);
    private static final int STATEMENTS = Integer.getInteger("sengi.statements", 4000);
    private static final int MAX_SHOWN = Integer.getInteger("sengi.shown", 20);
    private static final List<String> ZONES = List.of("UTC", "America/New_York");
    private static final String ORDERED = "ordered ";

    private record Difference(String sql, String zone, List<String> expected, List<String> actual) {
        @Override
        public String toString() {
            int first = 0;
            while (first < Math.min(expected.size(), actual.size()) - 1
                    && expected.get(first).equals(actual.get(first))) first++;
            return "\n%s  [%s]\n  PostgreSQL: %s\n  Sengi:      %s"
                    .formatted(sql, zone, from(expected, first), from(actual, first));
        }

        private static String from(List<String> lines, int first) {
            return lines.subList(first, Math.min(lines.size(), first + 2)) + " of " + lines.size();
        }
    }

    @Test
    @Timeout(3600)
    void sengiAnswersAsPostgreSqlDoes(@TempDir Path directory) throws Exception {
        Grammar grammar = new Grammar();
        SplittableRandom random = new SplittableRandom(SEED);
        List<Difference> differences = new ArrayList<>();
        int answered = 0;
        try (Postgres server = new Postgres();
                Connection postgres = server.connect();
                Connection sengi = DriverManager.getConnection("jdbc:sengi:" + directory)) {
            runOnBoth(Grammar.resource("tables.sql"), postgres, sengi);
            for (String zone : ZONES) {
                runOnBoth("set time zone '" + zone + "'", postgres, sengi);
                // The first zone's statements are planned without statistics, and the second's with them.
                if (!zone.equals(ZONES.get(0))) runOnBoth("analyze", sengi);
                for (int i = 0; i < STATEMENTS / ZONES.size(); i++) {
                    String sql = grammar.statement(random);
                    List<String> expected = answer(sql, postgres);
                    List<String> actual = answer(sql, sengi);
                    if (!isError(expected)) answered++;
                    if (!agree(expected, actual)) differences.add(new Difference(sql, zone, expected, actual));
                }
            }
        }
        System.out.printf(
                "Seed %d: %,d statements, of which PostgreSQL answered %,d; %,d differ%n",
                SEED, STATEMENTS, answered, differences.size());
        differences.sort(Comparator.comparingInt(difference -> difference.sql.length()));
        assertThat(differences.stream()
                        .limit(MAX_SHOWN)
                        .map(Difference::toString)
                        .collect(Collectors.joining()))
                .as("the shortest differences, seed %d", SEED)
                .isEmpty();
        assertThat(answered).as("statements that are not errors").isGreaterThan(STATEMENTS * 4 / 5);
    }

    private static void runOnBoth(String script, Connection... connections) throws SQLException {
        for (Connection connection : connections) {
            connection.setAutoCommit(false);
            try (Statement statement = connection.createStatement()) {
                statement.execute(script);
            }
            connection.commit();
        }
    }

    private static boolean isError(List<String> answer) {
        return answer.get(0).startsWith("error ");
    }

    /** Of two bad values in one statement, either may be met first. */
    private static boolean agree(List<String> expected, List<String> actual) {
        if (!isError(expected) || !isError(actual)) return expected.equals(actual);
        int compared = expected.get(0).startsWith("error 22") ? "error 22".length() : "error 42000".length();
        return expected.get(0).regionMatches(0, actual.get(0), 0, compared);
    }

    private static List<String> answer(String sql, Connection connection) throws SQLException {
        boolean ordered = sql.startsWith(ORDERED);
        try (Statement statement = connection.createStatement()) {
            statement.setEscapeProcessing(false);
            if (statement.execute(ordered ? sql.substring(ORDERED.length()) : sql))
                return lines(statement.getResultSet(), ordered);
            List<String> lines = new ArrayList<>(List.of(statement.getUpdateCount() + " changed"));
            lines.addAll(lines(statement.executeQuery("select * from w"), false));
            return lines;
        } catch (SQLException e) {
            return List.of("error " + e.getSQLState() + " "
                    + e.getMessage().lines().findFirst().orElse(""));
        } finally {
            connection.rollback();
        }
    }

    private static List<String> lines(ResultSet rows, boolean ordered) throws SQLException {
        ResultSetMetaData columns = rows.getMetaData();
        List<String> lines = new ArrayList<>();
        while (rows.next()) {
            StringJoiner line = new StringJoiner(" | ");
            for (int i = 1; i <= columns.getColumnCount(); i++) line.add(cell(rows, i, columns.getColumnTypeName(i)));
            lines.add(line.toString());
        }
        if (!ordered) Collections.sort(lines);
        StringJoiner header = new StringJoiner(", ");
        for (int i = 1; i <= columns.getColumnCount(); i++)
            header.add(columns.getColumnLabel(i) + " " + columns.getColumnTypeName(i));
        lines.add(0, header.toString());
        return lines;
    }

    private static String cell(ResultSet rows, int column, String type) throws SQLException {
        String text = rows.getString(column);
        if (text == null) return "<null>";
        if (type.equals("bool")) return String.valueOf(rows.getBoolean(column));
        return type.equals("float8") ? String.format(Locale.ROOT, "%.11e", rows.getDouble(column)) : text;
    }
}
