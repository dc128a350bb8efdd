package dev.sengi.tools.shell;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Column;
import dev.sengi.schema.IndexState;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.transfer.Databases;
import dev.sengi.tools.transfer.SchemaSql;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Answers {@code \d}. */
final class Describer {
    private final Session session;
    private final Console console;
    private final ResultFormat format;

    Describer(Session session, Console console, ResultFormat format) {
        this.session = session;
        this.console = console;
        this.format = format;
    }

    /** Describes the table, or the index's table, that has this name as SQL writes it; lists all if it is empty. */
    void describe(String written) {
        if (written.isEmpty()) {
            print(
                    List.of("table", "columns", "indexes", "invalid_indexes"),
                    session.tables().stream()
                            .sorted(Comparator.comparing(TableView::name))
                            .map(Describer::summary));
            return;
        }
        TableView table = find(Databases.sqlName(written.replaceFirst("(?i)^public\\.", "")));
        print(List.of("column", "type", "rules"), table.columns().stream().map(column ->
                new Object[] {column.name(), column.type().toString(), rules(column)}));
        if (!table.indexes().isEmpty()) {
            print(
                    List.of("index", "state", "definition"),
                    table.indexes().stream()
                            .map(index -> new Object[] {index.name(), state(index.state()), definition(index)}));
        }
        if (!table.constraints().isEmpty()) {
            print(
                    List.of("constraint", "definition"),
                    table.constraints().stream()
                            .map(constraint -> new Object[] {constraint.name(), SchemaSql.constraint(constraint)}));
        }
    }

    private TableView find(String name) {
        TableView table = session.findTable(name);
        if (table == null) table = session.findTableOfIndex(name);
        if (table != null) return table;
        throw new SengiException(
                SqlState.UNDEFINED_TABLE, "There is no table or index \"" + name + "\". \\d lists the tables.");
    }

    private static String rules(Column column) {

        String filled = switch (column.identity()) {
            case NONE -> SchemaSql.defaultOf(column);
            case SERIAL -> " serial";
            case BY_DEFAULT, ALWAYS -> SchemaSql.identity(column);
        };
        return ((column.nullable() ? "" : "not null") + filled).strip();
    }

    private static String definition(IndexView index) {
        return (index.definition().unique() ? "unique " : "") + SchemaSql.indexClauses(index);
    }

    private static Object[] summary(TableView table) {
        String invalid = table.indexes().stream()
                .filter(index -> index.state() != IndexState.VALID)
                .map(IndexView::name)
                .collect(Collectors.joining(", "));
        return new Object[] {
            table.name(), table.columns().size(), table.indexes().size(), invalid
        };
    }

    private static String state(IndexState state) {
        return switch (state) {
            case VALID -> "valid";
            case READY -> "INVALID, but maintained";
            case NOT_READY -> "INVALID";
            case GOING -> "INVALID, half dropped";
        };
    }

    private void print(List<String> labels, Stream<Object[]> rows) {
        Iterator<Object[]> each = rows.iterator();
        format.print(labels, () -> each.hasNext() ? each.next() : null, console);
        if (format == ResultFormat.TABLE) console.out().println();
    }
}
