package dev.sengi.jdbc;

import dev.sengi.error.SqlState;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs a statement and words its outcome as the scenario files do. */
final class Answers {
    private static final Pattern WRITE = Pattern.compile("(?i)^\\s*(insert|update|delete)\\b");
    private static final Pattern ORDER_BY = Pattern.compile("(?i)\\border\\s+by\\b");
    private static final Pattern NAMED_KEY = Pattern.compile("(?:constraint|index) \"([^\"]+)\"");
    private static final Pattern NAMED_COLUMN = Pattern.compile("column \"([^\"]+)\"");
    private static final Pattern KEY_DETAIL =
            Pattern.compile("Key \\((.*)\\)=\\((.*)\\) (?:already exists|is (?:duplicated|not present|still))");

    private Answers() {}

    static List<String> to(String sql, Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            if (statement.execute(sql))
                return rows(statement.getResultSet(), ORDER_BY.matcher(sql).find());
            return WRITE.matcher(sql).find() ? List.of(statement.getUpdateCount() + " changed") : List.of();
        }
    }

    static String of(SQLException failure) {
        String state = failure.getSQLState();
        String answer = "error " + state;
        if (!state.startsWith("23")) return answer;
        Matcher name =
                (state.equals(SqlState.NOT_NULL_VIOLATION) ? NAMED_COLUMN : NAMED_KEY).matcher(failure.getMessage());
        if (name.find()) answer += " " + name.group(1);
        Matcher key = KEY_DETAIL.matcher(failure.getMessage());
        if (!key.find()) return answer;
        // Engines may spell an expression or a quoted name differently, so the files leave those out.
        String columns = key.group(1).matches("[\\w, ]+") ? key.group(1) : "...";
        return answer + " Key (" + columns + ")=(" + key.group(2) + ")";
    }

    private static List<String> rows(ResultSet result, boolean ordered) throws SQLException {
        int width = result.getMetaData().getColumnCount();
        List<String> rows = new ArrayList<>();
        while (result.next()) {
            StringJoiner row = new StringJoiner(" | ", "| ", "");
            for (int column = 1; column <= width; column++) row.add(cell(result, column));
            rows.add(row.toString());
        }
        if (!ordered) Collections.sort(rows);
        return rows.isEmpty() ? List.of("no rows") : rows;
    }

    private static String cell(ResultSet result, int column) throws SQLException {
        Object value = result.getObject(column);
        if (value == null) return "<null>";
        if (value instanceof Boolean) return value.toString();
        String text = result.getString(column).replace("\n", "\\n");
        if (text.isEmpty()) return "<empty>";
        return text.endsWith(" ") ? text.substring(0, text.length() - 1) + "<space>" : text;
    }
}
