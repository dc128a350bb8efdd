package dev.sengi.bench.tpch;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/** The databases that answer the reports, and what each needs said in its own way. */
enum ReportEngine {
    SENGI("Sengi"),
    SQLITE("SQLite"),
    H2("H2"),
    POSTGRES("PostgreSQL"),
    DUCKDB("DuckDB");

    final String title;

    ReportEngine(String title) {
        this.title = title;
    }

    Connection connect(ReportRun run) throws SQLException {
        Path directory = run.directoryOf(this);
        Connection connection = DriverManager.getConnection(
                switch (this) {
                    case SENGI -> "jdbc:sengi:" + directory.resolve("tpch");
                    case SQLITE -> "jdbc:sqlite:" + directory.resolve("tpch.db");
                    // H2 would otherwise answer a repeated query from its last result.
                    case H2 ->
                        "jdbc:h2:" + directory.resolve("tpch")
                                + ";MAX_COMPACT_TIME=0;CACHE_SIZE=1000000;OPTIMIZE_REUSE_RESULTS=0;NON_KEYWORDS=VALUE";
                    case POSTGRES ->
                        run.postgresUrl() + (run.postgresUrl().contains("?") ? "&" : "?")
                                + "reWriteBatchedInserts=true";
                    case DUCKDB -> "jdbc:duckdb:" + directory.resolve("tpch.duckdb");
                });
        execute(connection, settings(run));
        return connection;
    }

    private List<String> settings(ReportRun run) {
        return switch (this) {
            case SQLITE -> List.of("pragma cache_size = -1000000", "pragma mmap_size = " + (64L << 30));
            case POSTGRES ->
                List.of(
                        "set search_path = " + run.schema(),
                        "set work_mem = '64MB'",
                        "set maintenance_work_mem = '256MB'",
                        // The default is for spinning disks, and compiling costs more than these queries take.
                        "set random_page_cost = 1.1",
                        "set jit = off");
            default -> List.of();
        };
    }

    /** Gathers the statistics, and settles what the load has left. */
    List<String> afterLoad(List<String> tables) {
        return switch (this) {
            case SENGI -> List.of("vacuum", "analyze", "checkpoint");
            case POSTGRES -> List.of("vacuum analyze " + String.join(", ", tables));
            case DUCKDB -> List.of("analyze", "checkpoint");
            case SQLITE, H2 -> List.of("analyze");
        };
    }

    static void execute(Connection connection, List<String> statements) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            for (String sql : statements) statement.execute(sql);
        }
    }
}
