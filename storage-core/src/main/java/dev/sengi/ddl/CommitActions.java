package dev.sengi.ddl;

import dev.sengi.catalog.Entry;
import dev.sengi.schema.TableLockMode;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.SchemaView;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a session's commit does last: it drops or empties temporary tables, and makes new enum labels usable. Never stored. */
public final class CommitActions {
    private final SchemaView catalog;

    /** For each table's id, whether it is dropped. */
    private final Map<Integer, Boolean> tables = new LinkedHashMap<>();

    private final Set<Integer> extendedEnums = new LinkedHashSet<>();

    public CommitActions(SchemaView catalog) {
        this.catalog = catalog;
    }

    void add(String name, boolean drop) {
        CompiledTable table = catalog.lock(name, TableLockMode.ACCESS_EXCLUSIVE, true);

        tables.put(table.id(), drop);
    }

    void addExtendedEnum(int typeId) {
        extendedEnums.add(typeId);
    }

    public boolean isEmpty() {
        return tables.isEmpty() && extendedEnums.isEmpty();
    }

    public void clear() {
        tables.clear();
        extendedEnums.clear();
    }

    /** Runs as the last of a transaction's work. */
    public void run(Editors editors) {
        extendedEnums.forEach(editors.enums::commitLabels);
        extendedEnums.clear();
        tables.keySet().removeIf(id -> catalog.entry(id) == null && !catalog.isCommitted(id));
        List<Entry> dropped = new ArrayList<>();
        List<CompiledTable> emptied = new ArrayList<>();
        tables.forEach((id, drop) -> {
            CompiledTable table = catalog.find(id);
            if (table != null && drop) dropped.add(table.entry());
            else if (table != null) emptied.add(table);
        });
        editors.drops.drop(dropped, true);
        if (emptied.stream().anyMatch(table -> table.pageCount() > 0))
            editors.tables.truncate(
                    emptied.stream().map(CompiledTable::qualifiedName).toList(), false, false);
    }
}
