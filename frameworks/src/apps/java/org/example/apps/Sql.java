package org.example.apps;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.UUID;

final class Sql {
    private Sql() {}

    static String newDatabase() {
        return "jdbc:sengi:mem:" + UUID.randomUUID();
    }

    /** The first value that a query gives, by plain JDBC. */
    static String first(String url, String query) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            return rows.next() ? rows.getString(1) : null;
        }
    }
}
