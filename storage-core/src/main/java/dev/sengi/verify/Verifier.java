package dev.sengi.verify;

import dev.sengi.access.Snapshots;
import dev.sengi.access.TableReader;
import dev.sengi.catalog.Catalog;
import dev.sengi.catalog.ForeignKeyEntry;
import dev.sengi.constraint.ForeignKeyLookup;
import dev.sengi.error.ForeignKeyViolationException;
import dev.sengi.schema.TableLockMode;
import dev.sengi.session.SessionTransaction;
import dev.sengi.spi.Finding;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.SchemaView;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Checks a whole database, one table at a time, each under a lock that keeps its writers out. */
public final class Verifier {
    private final SessionTransaction transaction;
    private final SchemaView tables;
    private final Snapshots snapshots;
    private final TableReader reader;
    private final Catalog catalog;
    private final CheckScope scope;
    private final Consumer<Finding> findings;
    private final Set<Integer> soundTables = new HashSet<>();
    private long count;

    public Verifier(
            SessionTransaction transaction,
            SchemaView tables,
            Snapshots snapshots,
            TableReader reader,
            Catalog catalog,
            CheckScope scope,
            Consumer<Finding> sink) {
        this.transaction = transaction;
        this.tables = tables;
        this.snapshots = snapshots;
        this.reader = reader;
        this.catalog = catalog;
        this.scope = scope;
        this.findings = finding -> {
            count++;
            sink.accept(finding);
        };
    }

    /** Returns how many findings there were. */
    public long run() {
        CatalogCheck catalogCheck = new CatalogCheck(catalog, tables, scope, findings);
        transaction.run(() -> snapshots.withLatest(catalogCheck::checkRows));
        List<CompiledTable> usable = catalogCheck.checkEntries();
        for (CompiledTable listed : usable) withTable(listed.id(), TableLockMode.SHARE, this::checkTable);
        for (CompiledTable listed : usable) {
            if (!listed.outbound().isEmpty() && soundTables.contains(listed.id()))
                withTable(listed.id(), TableLockMode.ACCESS_SHARE, this::checkForeignKeys);
        }
        return count;
    }

    private void withTable(int id, TableLockMode mode, Consumer<CompiledTable> check) {
        transaction.run(() -> {
            CompiledTable table = tables.lock(id, mode, true);
            if (table != null) check.accept(table);
            return true;
        });
    }

    private void checkTable(CompiledTable table) {
        // A page that was sound a moment ago may fail when it is read again.
        reportOn(table).attempt(-1, () -> {
            if (snapshots.withLatest(new TableCheck(scope, table, findings)::run)) soundTables.add(table.id());
        });
    }

    /** One snapshot sees both ends of a foreign key agree, so writers need not be kept out. */
    private void checkForeignKeys(CompiledTable child) {
        Report report = reportOn(child);
        Consumer<ForeignKeyViolationException> orphans = violation ->
                report.add(-1, String.valueOf(violation.getMessage()), "Add the parent row, or delete the child.");
        for (ForeignKeyEntry key : child.outbound()) {
            if (!key.valid()) continue;
            CompiledTable parent = soundTables.contains(key.parentId())
                    ? tables.lock(key.parentId(), TableLockMode.ACCESS_SHARE, true)
                    : null;
            if (parent == null) continue;
            snapshots.withLatest(snapshot -> report.attempt(
                    -1,
                    () -> new ForeignKeyLookup(reader, key, child, parent)
                            .forEachOrphan(snapshot, scope.context().timeZone(), orphans)));
        }
    }

    private Report reportOn(CompiledTable table) {
        return new Report(findings, table.displayName(), table.heap().file(), Damage.REMEDY);
    }
}
