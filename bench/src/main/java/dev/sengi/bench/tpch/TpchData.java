package dev.sengi.bench.tpch;

import io.trino.tpch.TpchColumn;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** TPC-H's tables: their rows as files, and the same keys and indexes in each database. */
final class TpchData {
    private static final int ROWS_PER_BATCH = 5000;
    private static final Map<String, String> PRIMARY_KEYS = Map.of(
            "region", "r_regionkey",
            "nation", "n_nationkey",
            "supplier", "s_suppkey",
            "customer", "c_custkey",
            "part", "p_partkey",
            "partsupp", "ps_partkey, ps_suppkey",
            "orders", "o_orderkey",
            "lineitem", "l_orderkey, l_linenumber");
    /** The foreign keys that no primary key starts with. */
    private static final List<String> FOREIGN_KEYS = List.of(
            "nation (n_regionkey)",
            "supplier (s_nationkey)",
            "customer (c_nationkey)",
            "partsupp (ps_suppkey)",
            "orders (o_custkey)",
            "lineitem (l_partkey, l_suppkey)",
            "lineitem (l_suppkey)");

    private TpchData() {}

    static void generate(ReportRun run) throws IOException {
        for (TpchTable<?> table : TpchTable.getTables()) {
            try (BufferedWriter out = Files.newBufferedWriter(fileOf(run, table))) {
                for (TpchEntity row : table.createGenerator(run.scale(), 1, 1)) {
                    String line = row.toLine();
                    out.append(line, 0, line.length() - "|".length()).append('\n');
                }
            }
        }
    }

    private static Path fileOf(ReportRun run, TpchTable<?> table) {
        return run.rowsDirectory().resolve(table.getTableName() + ".tbl");
    }

    static void load(ReportRun run, ReportEngine engine) throws IOException, SQLException {
        try (Connection connection = engine.connect(run)) {
            if (engine == ReportEngine.POSTGRES)
                ReportEngine.execute(connection, List.of(dropSchema(run), "create schema " + run.schema()));
            List<String> tables = new ArrayList<>();
            for (TpchTable<?> table : TpchTable.getTables()) {
                tables.add(table.getTableName());
                ReportEngine.execute(connection, List.of(createTable(engine, table)));
                if (engine == ReportEngine.DUCKDB) copy(connection, table, fileOf(run, table));
                else insert(connection, engine, table, fileOf(run, table));
            }
            List<String> rest = new ArrayList<>();
            for (int i = 0; run.foreignKeyIndexes() && i < FOREIGN_KEYS.size(); i++)
                rest.add("create index foreign_key_" + i + " on " + FOREIGN_KEYS.get(i));
            rest.add(ReportQueries.view(engine));
            rest.addAll(engine.afterLoad(tables));
            ReportEngine.execute(connection, rest);
        }
    }

    static String dropSchema(ReportRun run) {
        return "drop schema if exists " + run.schema() + " cascade";
    }

    private static String createTable(ReportEngine engine, TpchTable<?> table) {
        String columns = table.getColumns().stream()
                .map(column -> column.getColumnName() + " " + typeOf(engine, column) + " not null")
                .collect(Collectors.joining(", "));
        String key = Objects.requireNonNull(PRIMARY_KEYS.get(table.getTableName()));
        return "create table " + table.getTableName() + " (" + columns + ", primary key (" + key + "))";
    }

    /** SQLite has neither decimals nor dates. PostgreSQL is told to compare bytes, as the others do. */
    private static String typeOf(ReportEngine engine, TpchColumn<?> column) {
        return switch (column.getType().getBase()) {
            case INTEGER, IDENTIFIER -> "integer";
            case DOUBLE -> engine == ReportEngine.SQLITE ? "real" : "numeric(15, 2)";
            case DATE -> engine == ReportEngine.SQLITE ? "text" : "date";
            case VARCHAR ->
                "varchar(" + column.getType().getPrecision().orElseThrow() + ")"
                        + (engine == ReportEngine.POSTGRES ? " collate \"C\"" : "");
        };
    }

    private static void copy(Connection connection, TpchTable<?> table, Path file) throws SQLException {
        String name = file.toString().replace("'", "''");
        ReportEngine.execute(
                connection,
                List.of("copy " + table.getTableName() + " from '" + name + "' (delimiter '|', header false)"));
    }

    private static void insert(Connection connection, ReportEngine engine, TpchTable<?> table, Path file)
            throws IOException, SQLException {
        int width = table.getColumns().size();
        String sql = "insert into " + table.getTableName() + " values ("
                + String.join(", ", Collections.nCopies(width, "?")) + ")";
        connection.setAutoCommit(false);
        try (BufferedReader in = Files.newBufferedReader(file);
                PreparedStatement insert = connection.prepareStatement(sql)) {
            long count = 0;
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                String[] fields = line.split("\\|", -1);
                for (int i = 0; i < width; i++)
                    insert.setObject(i + 1, valueOf(engine, table.getColumns().get(i), fields[i]));
                insert.addBatch();
                if (++count % ROWS_PER_BATCH != 0) continue;
                insert.executeBatch();
                connection.commit();
            }
            insert.executeBatch();
        }
        connection.setAutoCommit(true);
    }

    private static Object valueOf(ReportEngine engine, TpchColumn<?> column, String text) {
        return switch (column.getType().getBase()) {
            case INTEGER, IDENTIFIER -> Integer.valueOf(text);
            case DOUBLE -> engine == ReportEngine.SQLITE ? Double.valueOf(text) : new BigDecimal(text);
            case DATE -> engine == ReportEngine.SQLITE ? text : LocalDate.parse(text);
            case VARCHAR -> text;
        };
    }
}
