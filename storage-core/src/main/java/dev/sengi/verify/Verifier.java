package dev.sengi.verify;

import dev.sengi.catalog.ForeignKeyEntry;
import dev.sengi.error.ForeignKeyViolationException;
import dev.sengi.schema.TableLockMode;
import dev.sengi.spi.Finding;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.ForeignKeyLookup;
import dev.sengi.table.Workspace;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Checks a whole database, one table at a time, each under a lock that keeps its writers out. */
public final class Verifier {
    private final Workspace work;
    private final Consumer<Finding> findings;
    private final Set<Integer> soundTables = new HashSet<>();
    private long count;

    private Verifier(Workspace work, Consumer<Finding> sink) {
        this.work = work;
        this.findings = finding -> {
            count++;
            sink.accept(finding);
        };
    }

    /** Returns how many findings there were. */
    public static long run(Workspace work, Consumer<Finding> findings) {
        Verifier verifier = new Verifier(work, findings);
        verifier.checkAll();
        return verifier.count;
    }

    private void checkAll() {
        work.storage().pool().recheckPages();
        List<CompiledTable> tables = new CatalogCheck(work, findings).run();
        for (CompiledTable listed : tables) withTable(listed.id(), TableLockMode.SHARE, this::checkTable);
        for (CompiledTable listed : tables) {
            if (!listed.outbound().isEmpty() && soundTables.contains(listed.id()))
                withTable(listed.id(), TableLockMode.ACCESS_SHARE, this::checkForeignKeys);
        }
    }

    private void withTable(int id, TableLockMode mode, Consumer<CompiledTable> check) {
        work.inTransaction(() -> {
            CompiledTable table = work.tables().lock(id, mode, true);
            if (table != null) check.accept(table);
            return true;
        });
    }

    private void checkTable(CompiledTable table) {
        // A page that was sound a moment ago may fail when it is read again.
        reportOn(table).attempt(-1, () -> {
            if (work.withLatestSnapshot(new TableCheck(work, table, findings)::run)) soundTables.add(table.id());
        });
    }

    /** One snapshot sees both ends of a foreign key agree, so writers need not be kept out. */
    private void checkForeignKeys(CompiledTable child) {
        Report report = reportOn(child);
        Consumer<ForeignKeyViolationException> orphans = violation ->
                report.add(-1, String.valueOf(violation.getMessage()), "Add the parent row, or delete the child.");
        for (ForeignKeyEntry key : child.outbound()) {
            CompiledTable parent = soundTables.contains(key.parentId())
                    ? work.tables().lock(key.parentId(), TableLockMode.ACCESS_SHARE, true)
                    : null;
            if (parent == null) continue;
            work.withLatestSnapshot(snapshot -> report.attempt(
                    -1, () -> new ForeignKeyLookup(work, key, child, parent).forEachOrphan(snapshot, orphans)));
        }
    }

    private Report reportOn(CompiledTable table) {
        return new Report(findings, table.name(), table.heap().file(), Damage.REMEDY);
    }
}
