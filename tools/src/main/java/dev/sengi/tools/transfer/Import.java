package dev.sengi.tools.transfer;

import dev.sengi.error.ConstraintViolationException;
import dev.sengi.schema.Isolation;
import dev.sengi.schema.TableDefinition;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.UniqueKey;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.spi.TableView;
import dev.sengi.sql.syntax.TypeNames;
import dev.sengi.tools.cli.FaultException;
import dev.sengi.tools.cli.ProgressBar;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.cli.UsageException;
import dev.sengi.tools.csv.CellOptions;
import dev.sengi.tools.csv.Cells;
import dev.sengi.tools.csv.CsvFile;
import dev.sengi.tools.csv.CsvRow;
import dev.sengi.tools.csv.CsvRows;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One import: a single transaction that makes the table and its keys if need be, and stores every record. */
final class Import {
    private final CsvFile file;
    private final String tableName;
    private final TableOptions options;
    private final CellOptions cellOptions;
    private final Consumer<String> notes;
    private final List<String> summary = new ArrayList<>();

    private record Source(CsvRows rows, ColumnPlan plan) {}

    Import(CsvFile file, String tableName, TableOptions options, CellOptions cellOptions, Consumer<String> notes) {
        this.file = file;
        this.tableName = tableName;
        this.options = options;
        this.cellOptions = cellOptions;
        this.notes = notes;
    }

    /** Returns the lines that say what was done, once it is committed. */
    List<String> run(Path database, ProgressBar progress) {
        // A wrong header or option must not leave a new database behind.
        Source source = Files.exists(database) ? null : readHeader(null, TypeNames.NONE);
        try (Store store = Databases.openForWriting(database);
                Session session = store.openSession()) {
            session.begin(Isolation.READ_COMMITTED, false);
            TableView existing = source == null ? Databases.find(session, tableName) : null;
            if (source == null) source = readHeader(existing, session.catalog()::type);
            try {
                boolean keysCanWait = existing == null && options.onDuplicate == TableOptions.OnDuplicate.FAIL;
                TableView table = prepareTable(session, existing, source.plan(), keysCanWait);
                try (LateKeys lateKeys =
                        new LateKeys(table, keysCanWait ? source.plan().uniqueKeys() : List.of())) {
                    load(session, table, source, lateKeys, progress);
                    lateKeys.add(session);
                }
                session.commit();
            } catch (FaultException | ConstraintViolationException e) {
                throw new FaultException(Text.sentence(e.getMessage()) + " Nothing was stored.", e);
            }
        }
        return summary;
    }

    private Source readHeader(@Nullable TableView table, TypeNames enums) {
        if (table == null && (tableName.isBlank() || !HeadingNames.fits(Databases.sqlName(tableName)))) {
            throw new UsageException("A table's name has 1 to " + HeadingNames.MAX_NAME_BYTES + " bytes.");
        }
        List<String> names = options.mentionedColumns();
        if (table != null) names.addAll(Databases.columnNames(table.columns()));
        Set<String> known = names.stream().map(HeadingNames::letters).collect(Collectors.toSet());
        CsvRows rows = file.rows(heading -> !heading.isEmpty() && known.contains(HeadingNames.letters(heading)));
        ColumnPlan plan = new ColumnPlan(rows.header(), table, options, enums);
        CsvRow header = rows.header();
        if (header != null && options.columns != null && !plan.sharesANameWith(header)) {
            notes.accept("Line " + header.line()
                    + " is taken as the header, and is not stored. If it is data, give --header-line 0.");
        }
        rows.expectColumns(plan.targets().length);
        return new Source(rows, plan);
    }

    private TableView prepareTable(
            Session session, @Nullable TableView existing, ColumnPlan plan, boolean keysCanWait) {
        String name = existing == null ? Databases.sqlName(tableName) : existing.shortName();
        if (existing == null) {
            session.schema().createTable(new TableDefinition(name, plan.columns(), List.of(), List.of()), false);
            summary.add(
                    "Created table " + name + " (" + UsageException.list(Databases.columnNames(plan.columns())) + ").");
        } else if (!plan.missingColumns().isEmpty()) {
            notes.accept("New rows get their defaults in the columns that the file lacks: "
                    + UsageException.list(plan.missingColumns()) + ".");
        }
        for (List<String> key : plan.uniqueKeys()) {
            if (lock(session, name).indexes().stream().anyMatch(index -> Duplicates.enforces(index, key))) continue;
            if (!keysCanWait) session.schema().addConstraint(name, UniqueKey.on(key.toArray(String[]::new)));
            summary.add("Added a unique key on (" + String.join(", ", key) + ").");
        }
        return lock(session, name);
    }

    private static TableView lock(Session session, String table) {
        return session.table(table, TableLockMode.ROW_EXCLUSIVE, WaitPolicy.WAIT);
    }

    private void load(Session session, TableView table, Source source, LateKeys lateKeys, ProgressBar progress) {
        CsvRows rows = source.rows();
        Cells cells = new Cells(cellOptions, rows.isCommaSeparated(), notes);
        Oddities oddities = new Oddities(rows, cellOptions.emptyIsNull(), notes);
        long records = 0;
        try (Loader loader = new Loader(session, table, source.plan(), options.onDuplicate, cells, notes)) {
            try {
                for (CsvRow row = rows.next(); row != null; row = rows.next()) {
                    if (row.isBlank() && !options.keepBlankRows) {
                        oddities.leftOutBlank();
                        continue;
                    }
                    try {
                        lateKeys.remember(loader.store(row), row.line());
                    } catch (FaultException e) {
                        throw loader.failedBefore(row.line()) ? e : oddities.explain(row, e);
                    }
                    oddities.stored(row);
                    progress.update(file.bytesRead(), ++records);
                }
            } catch (FaultException e) {
                loader.flush();
                throw e;
            }
            loader.finish();
            summary.add(table.displayName() + ": " + loader.tally() + ".");
        }
        oddities.finish();
    }
}
