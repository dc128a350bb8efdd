package dev.sengi.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Objects;

/** A query's outcome as text. */
final class QueryText {
    private QueryText() {}

    /** The rows as {@code psql} prints them, and then the failure that ended them, if there was one. */
    static String of(Statement statement, String query) {
        StringBuilder text = new StringBuilder();
        try (ResultSet rows = statement.executeQuery(query)) {
            while (rows.next()) {
                for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++)
                    text.append(i > 1 ? "|" : "").append(Objects.toString(rows.getString(i), ""));
                text.append('\n');
            }
        } catch (SQLException e) {
            text.append(e);
        }
        return text.toString();
    }

    /** Fails with the first line that differs, since the whole may be long. */
    static void assertSame(String actual, String expected, String description) {
        List<String> ours = (actual + "(end)").lines().toList();
        List<String> theirs = (expected + "(end)").lines().toList();
        for (int i = 0; i < Math.min(ours.size(), theirs.size()); i++) {
            if (!ours.get(i).equals(theirs.get(i)))
                assertThat(ours.get(i)).as("line %d of %s", i + 1, description).isEqualTo(theirs.get(i));
        }
    }
}
