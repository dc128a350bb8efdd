package dev.sengi.inspect;

import static java.util.Objects.requireNonNull;

import dev.sengi.buffer.PageFile;
import dev.sengi.catalog.Catalog;
import dev.sengi.catalog.TableEntry;
import dev.sengi.engine.Backend;
import dev.sengi.engine.Engine;
import dev.sengi.error.SengiException;
import dev.sengi.expression.RoutineReferences;
import dev.sengi.heap.Heap;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.TableDefinition;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.Command;
import dev.sengi.spi.Finding;
import dev.sengi.spi.SchemaEditor;
import dev.sengi.spi.StoreOptions;
import dev.sengi.spi.TableView;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.verify.Damage;
import dev.sengi.verify.RowReader;
import dev.sengi.verify.Shown;
import dev.sengi.wal.LogEnd;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Copies what can still be read of an inspected database into a new one. It does so in one transaction, so that a salvage
 * which is cut short leaves the new one empty.
 */
public final class Salvage {
    private final Inspection inspection;
    private final LostCommits lostCommits;
    private final Backend from;
    private final Backend to;
    private final SchemaEditor schema;
    private final SalvagedObjects objects;
    private final Consumer<Finding> losses;
    private final List<String> notes;
    private final Map<String, Long> rowCounts = new LinkedHashMap<>();

    private Salvage(
            Inspection inspection,
            LostCommits lostCommits,
            Backend from,
            Backend to,
            Consumer<Finding> losses,
            List<String> notes) {
        this.inspection = inspection;
        this.lostCommits = lostCommits;
        this.from = from;
        this.to = to;
        this.schema = to.schemaEditor(() -> {});
        this.losses = losses;
        this.objects = new SalvagedObjects(from.tables, to.tables, losses);
        this.notes = notes;
    }

    /**
     * Returns how many rows each new table has. The inspection must be {@linkplain Inspection#isRecovered recovered}.
     *
     * @param notes gets what the user should know, though it is no loss
     */
    public static Map<String, Long> copy(
            Inspection inspection, Path target, Consumer<Finding> losses, List<String> notes) throws IOException {
        Engine source = requireNonNull(inspection.engine());
        LostCommits lostCommits = new LostCommits(inspection);
        reportLostCommits(inspection, lostCommits.count(), losses);
        try (Engine fresh = (Engine) Engine.open(target, StoreOptions.DEFAULTS)) {
            return source.withBackend(from ->
                    fresh.withBackend(to -> new Salvage(inspection, lostCommits, from, to, losses, notes).run()));
        }
    }

    private static void reportLostCommits(Inspection inspection, long commits, Consumer<Finding> losses)
            throws IOException {
        LogEnd end = requireNonNull(inspection.logEnd());
        if (end.damage() == null) return;
        losses.accept(
                new Finding(
                        "the log",
                        inspection.segments().nameAt(end.lsn()),
                        -1,
                        end.damage() + " All that committed after that point is lost"
                                + (commits == 0 ? "" : " (at least " + Shown.count(commits, "transaction") + ")"),
                        "Rows that those commits deleted may be back in the new database, and so may tables that they dropped or"
                                + " emptied. Rows that they changed have their older values or are missing, as are rows that they added."));
    }

    private Map<String, Long> run() {
        if (!inspection.catalogIsWhole()) {
            losses.accept(new Finding(
                    "the catalog",
                    PageFile.nameOf(Catalog.FILE_ID),
                    -1,
                    "the definitions of some tables, indexes or constraints cannot be read",
                    "Compare the new schema with your own. Rows whose table is unknown are in tables named lost_N."));
        }
        return to.transaction.run(() -> {
            // So that a deferrable key refuses each duplicate row as it comes.
            to.transaction.setConstraints(List.of(), false);
            objects.copyWhatTablesNeed();
            List<CompiledTable> tables = new ArrayList<>();
            for (RelationFile relation : inspection.relations()) {
                CompiledTable table = relation.table;
                if (table != null && relation.index() == null && !table.isTemporary() && copy(table)) tables.add(table);
            }
            tables.forEach(this::addForeignKeys);
            objects.copyTheRest();
            for (RelationFile relation : inspection.relations()) {
                if (relation.kind() == RelationFile.Kind.UNKNOWN) copyUnnamed(requireNonNull(relation.recovered));
            }
            return rowCounts;
        });
    }

    /** Unique indexes come before the rows, to turn duplicates away; the rest are built faster afterwards. */
    private boolean copy(CompiledTable table) {
        TableDefinition bare =
                new TableDefinition(table.shortName(), SalvagedObjects.bareColumns(table), List.of(), List.of());
        if (!attempt(table, "the table", () -> schema.createTable(bare, false))) return false;
        addIndexes(table, true);
        LiveRows rows = new LiveRows(
                table.displayName(), table.heap(), from, inspection.outcomes().complete(), lostCommits, losses);
        RowReader reader =
                new RowReader(table.heap(), from.internals().transactions().statuses());
        load(
                table.shortName(),
                rows,
                (page, number, slot) ->
                        table.streamLargeValues(reader.read(table, page, number, slot), () -> from.guard),
                row -> table.rules().checkStored(row, from.context));
        LostKeys.report(table, rows.damagedPages(), rows::isAccountedFor, losses);
        addIndexes(table, false);
        restoreRules(table);
        return true;
    }

    private void load(
            String name,
            LiveRows rows,
            Heap.TupleReader<@Nullable Object[]> reader,
            Consumer<@Nullable Object[]> check) {
        CompiledTable target = to.tables.lock(name, TableLockMode.ROW_EXCLUSIVE, true);
        rowCounts.put(target.displayName(), rows.copy(reader, row -> {
            String violation = Damage.in(() -> check.accept(row));
            return violation != null ? violation : insert(target, row);
        }));
        if (rows.deletedLater() > 0) {
            notes.add("Left out " + Shown.count(rows.deletedLater(), "row") + " of " + target.displayName()
                    + " that the log, beyond its damage, shows as deleted.");
        }
    }

    /** Returns why the row was refused, or null. Any other failure of the new database ends the salvage. */
    private @Nullable String insert(CompiledTable target, @Nullable Object[] row) {
        try (Command command = to.commands.start()) {
            command.overrideSystemValues();
            command.keepUndo();
            try {
                for (int i = 0; i < row.length; i++) {
                    if (target.columns().get(i).generation() != null) row[i] = Command.DEFAULT;
                }
                command.insert(target, row);
                command.finish();
                return null;
            } catch (SengiException e) {
                if (!Damage.isRefusal(e)) throw e;
                command.undo();
                return e.getMessage();
            }
        }
    }

    private void addIndexes(CompiledTable table, boolean unique) {
        for (CompiledIndex index : table.allIndexes()) {
            if (index.definition().unique() != unique) continue;
            UniqueKey key = index.constraint();
            if (index.state() != IndexState.VALID)
                notes.add("Index " + index.name() + " was not valid, and is left out.");
            else if (key != null)
                attempt(table, "constraint " + index.name(), () -> schema.addConstraint(table.shortName(), key));
            else
                attempt(
                        table,
                        "index " + index.name(),
                        () -> schema.createIndex(table.shortName(), index.definition(), index.options(), false));
        }
    }

    /**
     * Gives the new table the old one's checks and defaults. The rows were held against the checks one by
     * one, which spares those that depend on the time from being refused by {@code addConstraint} now.
     */
    private void restoreRules(CompiledTable old) {
        objects.restoreColumns(old);
        TableEntry entry = requireNonNull(to.tables.find(old.shortName())).entry();
        to.tables.put(entry.withChecks(old.entry().checks().stream()
                .filter(check -> RoutineReferences.idsIn(check.condition()).isEmpty())
                .map(check -> new TableEntry.StoredCheck(
                        to.tables.newId(), check.name(), check.condition(), check.attributes()))
                .toList()));
    }

    /** Rows whose parents are lost are kept, and the key that they would break is left off. */
    private void addForeignKeys(CompiledTable table) {
        for (TableView.ConstraintView constraint : table.constraints()) {
            if (constraint.definition() instanceof ForeignKey key)
                attempt(
                        table,
                        "foreign key " + constraint.name(),
                        () -> schema.addConstraint(table.shortName(), key, constraint.options()));
        }
    }

    private void copyUnnamed(PageFile file) {
        Heap heap = new Heap(file, from.internals().transactions());
        UnnamedTable unnamed = new UnnamedTable(heap, from);
        if (unnamed.holdsNoRows()) return;
        String name = "lost_" + file.id();
        while (to.tables.entryNamed(name) != null) name += "_";
        TableDefinition definition = unnamed.definition(name);
        schema.createTable(definition, false);
        load(
                name,
                new LiveRows(name, heap, from, inspection.outcomes().complete(), lostCommits, losses),
                unnamed.reader(),
                row -> {});
    }

    /** Makes a change to the schema, or reports it lost. */
    private boolean attempt(CompiledTable table, String what, Runnable change) {
        int savepoint = to.transaction.savepoint();
        try {
            change.run();
            to.transaction.release(savepoint);
            return true;
        } catch (SengiException e) {
            if (!Damage.isRefusal(e)) throw e;
            to.transaction.rollbackTo(savepoint);
            to.transaction.release(savepoint);
            losses.accept(new Finding(
                    table.displayName(),
                    PageFile.nameOf(table.fileId()),
                    -1,
                    what + " is left out: " + e.getMessage(),
                    "Mend that, then add it again."));
            return false;
        }
    }
}
