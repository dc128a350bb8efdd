package dev.sengi.verify;

import dev.sengi.catalog.Catalog;
import dev.sengi.catalog.Entries;
import dev.sengi.catalog.Entry;
import dev.sengi.catalog.SchemaEntry;
import dev.sengi.catalog.TableEntry;
import dev.sengi.heap.Heap;
import dev.sengi.page.RowId;
import dev.sengi.spi.Finding;
import dev.sengi.spi.ObjectKind;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.SchemaView;
import dev.sengi.txn.Snapshot;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Checks the catalog: its pages, that each row is an entry, and that the entries agree with each other. */
final class CatalogCheck {
    private static final String OBJECT = "the catalog";

    private final CheckScope scope;
    private final Catalog catalog;
    private final SchemaView schema;
    private final Report report;

    CatalogCheck(Catalog catalog, SchemaView schema, CheckScope scope, Consumer<Finding> findings) {
        this.scope = scope;
        this.catalog = catalog;
        this.schema = schema;
        this.report = new Report(findings, OBJECT, catalog.heap().file(), Damage.REMEDY);
    }

    /** Returns the tables whose definitions can be used. */
    List<CompiledTable> checkEntries() {
        List<Entry> entries = catalog.read(null, Entries::all);
        checkAgreement(entries);
        if (report.isClean() && !catalog.isWhole()) report.add(-1, "a foreign key names a table that does not exist");
        List<CompiledTable> tables = new ArrayList<>();
        for (Entry entry : entries) {
            if (!(entry instanceof TableEntry)) continue;
            String problem =
                    Damage.in(() -> Optional.ofNullable(schema.find(entry.id())).ifPresent(tables::add));
            if (problem != null)
                report.add(-1, "the definition of \"" + entry.name() + "\" cannot be used: " + problem);
        }
        return tables;
    }

    boolean checkRows(Snapshot snapshot) {
        Heap heap = catalog.heap();
        int pageCount = heap.file().pageCount();
        BitSet unreadable = new HeapCheck(heap, scope, report).run();
        Set<Integer> ids = new HashSet<>();
        for (int number = unreadable.nextClearBit(0);
                number < pageCount;
                number = unreadable.nextClearBit(number + 1)) {
            for (long rowId : heap.visibleRows(number, snapshot)) {
                report.attempt(number, () -> {
                    Entry entry = catalog.entryAt(rowId);
                    if (!ids.add(entry.id()))
                        report.add(RowId.page(rowId), "\"" + entry.name() + "\" has the id of another entry");
                });
            }
        }
        return true;
    }

    private void checkAgreement(List<Entry> entries) {
        Map<Integer, Entry> byId = new HashMap<>();
        entries.forEach(entry -> byId.put(entry.id(), entry));
        Set<Integer> files = new HashSet<>(Set.of(Catalog.FILE_ID));
        Set<List<Object>> names = new HashSet<>();
        for (Entry entry : entries) {
            String name = "\"" + entry.name() + "\"";
            if (entry.tableId() != 0 && !(byId.get(entry.tableId()) instanceof TableEntry))
                report.add(-1, name + " belongs to no table");
            else if (!entry.dependencies().stream()
                    .allMatch(needed -> exists(byId.get(needed.objectId()), needed.columnNumber())))
                report.add(-1, name + " depends on something that does not exist");
            if (entry.isNamedInTable()) continue;
            if (!(entry instanceof SchemaEntry || byId.get(entry.schemaId()) instanceof SchemaEntry))
                report.add(-1, name + " is in no schema");
            if (entry.kind() != ObjectKind.FUNCTION
                    && !names.add(List.of(entry.kind().nameSpace(), entry.schemaId(), entry.name())))
                report.add(-1, name + " has the name of another entry");
            if (entry.fileId() != 0 && !files.add(entry.fileId()))
                report.add(-1, name + " has the file of another entry");
        }
    }

    private static boolean exists(@Nullable Entry entry, int columnNumber) {
        if (columnNumber == 0 || !(entry instanceof TableEntry table)) return entry != null;
        return columnNumber <= table.columns().size()
                && !table.columns().get(columnNumber - 1).dropped();
    }
}
