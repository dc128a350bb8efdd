package dev.sengi.bench.store;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Objects;

/** A PostgreSQL server, in a schema that is made for the run and dropped after it. */
final class PostgresDatabase extends JdbcDatabase {
    private final String schema = "sengi_bench_" + ProcessHandle.current().pid();

    PostgresDatabase(StoreSettings settings) throws SQLException {
        super(withFastBatches(Objects.requireNonNull(settings.postgresUrl())));
        if (number("select current_setting('fsync')::boolean::int") == 0) {
            super.close();
            throw new SQLException("This PostgreSQL runs with fsync off, so its commits are not durable. Turn it on.");
        }
        execute("create schema " + schema);
    }

    private static String withFastBatches(String url) {
        return url + (url.contains("?") ? "&" : "?") + "reWriteBatchedInserts=true";
    }

    @Override
    void configure(Connection connection) throws SQLException {
        execute(connection, "set search_path = " + schema);
        execute(connection, "set synchronous_commit = on");
        execute(connection, "set maintenance_work_mem = '256MB'");
    }

    @Override
    String createTable() {
        return tune(super.createTable());
    }

    /** The others compare bytes too. */
    @Override
    public String tune(String createTable) {
        return createTable.replaceAll("char\\(\\d+\\)", "$0 collate \"C\"");
    }

    @Override
    public void afterLoad() throws SQLException {
        try (Connection connection = newConnection();
                Statement statement = connection.createStatement();
                ResultSet tables =
                        statement.executeQuery("select tablename from pg_tables where schemaname = current_schema")) {
            while (tables.next()) execute("vacuum analyze " + tables.getString(1));
        }
    }

    @Override
    public void close() throws SQLException {
        execute("drop schema " + schema + " cascade");
        super.close();
    }
}
