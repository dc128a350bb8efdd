package dev.sengi.tools;

import java.sql.SQLException;
import java.sql.Statement;

/** The ways in which a query can be run, none of which may change its answer. */
enum Executor {
    ROWS("1TB", "64MB"),
    SPILLED_ROWS("1TB", "64kB"),
    BATCHES("0", "64MB"),
    SPILLED_BATCHES("0", "64kB");

    private final String settings;

    Executor(String smallestTable, String memory) {
        settings = "set min_batch_table_size = '%s'; set work_mem = '%s'".formatted(smallestTable, memory);
    }

    String run(Statement statement, String query) throws SQLException {
        statement.execute(settings);
        return QueryText.of(statement, query);
    }
}
