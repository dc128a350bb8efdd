package dev.sengi.tools.transfer;

import dev.sengi.expression.Expressions;
import dev.sengi.schema.Check;
import dev.sengi.schema.Column;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.IndexState;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.Text;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Writes a database as one transaction, so that a script cut short loads nothing. Each table's rows come before its
 * keys and indexes, which build faster that way, and foreign keys come last, when all that they refer to exists.
 */
final class Dump {
    private static final int MAX_INSERT_ROWS = 500;
    private static final int MAX_INSERT_CHARS = 256 * 1024;

    private final ConsistentRead reader;
    private final Console console;
    private final ObjectSql objects;
    private long insertChars;
    private int insertRows;

    Dump(ConsistentRead reader, Console console) {
        this.reader = reader;
        this.console = console;
        this.objects = new ObjectSql(reader.session());
    }

    void write() {
        List<TableView> tables = reader.session().tables();
        line("-- A Sengi database, in UTF-8. Load it with `sengi sql` or `psql`.");
        line("set client_encoding = 'UTF8';");
        line("begin;");
        // Stored constants that name no zone are in UTC.
        line("set local time zone 'UTC';");
        ExtensionSql extensions = new ExtensionSql();
        tables.forEach(extensions::note);
        objects.afterTables().forEach(extensions::note);
        extensions.statements().forEach(this::line);
        objects.beforeTables().forEach(this::line);
        for (TableView table : tables) {
            line("");
            createTable(table);
            reader.forEachRow(table, row -> addRow(table, row));
            endInsert();
            addConstraints(table, false);
            table.indexes().forEach(index -> createIndex(table, index));
        }
        line("");
        tables.forEach(table -> addConstraints(table, true));
        objects.afterTables().forEach(this::line);
        line("commit;");
    }

    private void createTable(TableView table) {
        line("create table " + SchemaSql.table(table.shortName()) + " (");
        List<Column> columns = table.columns();
        for (int i = 0; i < columns.size(); i++) {
            line("    " + SchemaSql.column(RoutineSql.withoutRoutines(columns.get(i))) + objects.identity(table, i)
                    + (i + 1 < columns.size() ? "," : ""));
        }
        line(");");
    }

    private static String overriding(TableView table) {
        boolean needed = table.columns().stream().anyMatch(column -> column.identity() == Column.Identity.ALWAYS);
        return needed ? " overriding system value" : "";
    }

    private void addRow(TableView table, @Nullable Object[] row) {
        if (row.length == 0) {
            line("insert into " + SchemaSql.table(table.shortName()) + " default values;");
            return;
        }
        if (insertRows == 0) line("insert into " + SchemaSql.table(table.shortName()) + overriding(table) + " values");
        else addToInsert(",\n");
        addToInsert("    (");
        for (int i = 0; i < row.length; i++) {
            if (i > 0) addToInsert(", ");
            if (table.columns().get(i).generation() != null) addToInsert("default");
            else ValueSql.write(row[i], table.columns().get(i).type(), this::addToInsert);
        }
        addToInsert(")");
        if (++insertRows == MAX_INSERT_ROWS || insertChars >= MAX_INSERT_CHARS) endInsert();
    }

    private void addToInsert(String sql) {
        console.out().write(sql);
        insertChars += sql.length();
    }

    private void endInsert() {
        if (insertRows > 0) console.out().write(";\n");
        insertChars = 0;
        insertRows = 0;
    }

    private void addConstraints(TableView table, boolean foreignKeys) {
        for (TableView.ConstraintView constraint : table.constraints()) {
            if ((constraint.definition() instanceof ForeignKey) == foreignKeys
                    && !RoutineSql.callsRoutine(constraint)) {
                line(SchemaSql.addConstraint(table.shortName(), constraint));
                if (constraint.definition() instanceof Check check && Expressions.readsClock(check.condition())) {
                    console.warn("The check " + constraint.name() + " depends on the present time. If the rows fail it"
                            + " when the dump is loaded, take its line out of the script.");
                }
            }
        }
    }

    private void createIndex(TableView table, IndexView index) {
        if (index.constraint() != null) return;
        if (index.state() == IndexState.VALID) line(SchemaSql.createIndex(table.shortName(), index));
        else console.warn("The index " + index.name() + " is not valid, so the dump leaves it out.");
    }

    /** Values are always escaped. A name has no escapes in SQL, so it is changed only for a terminal. */
    private void line(String sql) {
        console.out()
                .append(
                        console.isTerminal(Console.Stream.OUT)
                                ? sql.lines().map(Text::printable).collect(Collectors.joining("\n"))
                                : sql)
                .write('\n');
    }
}
