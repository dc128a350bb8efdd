package dev.sengi.ddl;

import static java.util.Objects.requireNonNull;

import dev.sengi.catalog.ForeignKeyEntry;
import dev.sengi.catalog.SchemaEntry;
import dev.sengi.catalog.TableEntry;
import dev.sengi.constraint.PendingChecks;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Context;
import dev.sengi.schema.Check;
import dev.sengi.schema.Column;
import dev.sengi.schema.Constraint;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.TableDefinition;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.DeclarationMark;
import dev.sengi.spi.IndexOptions;
import dev.sengi.spi.RoutineRunner;
import dev.sengi.spi.Trigger;
import dev.sengi.spi.WriteEvent;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.SchemaView;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Makes and empties tables. */
final class TableEditor {
    private final SchemaView tables;
    private final PendingChecks checks;
    private final ColumnEditor columnEditor;
    private final ConstraintEditor constraints;
    private final IndexEditor indexes;
    private final SequenceEditor sequences;
    private final TableRewrite rewrite;
    private final Context context;

    TableEditor(
            SchemaView tables,
            PendingChecks checks,
            ColumnEditor columnEditor,
            ConstraintEditor constraints,
            IndexEditor indexes,
            SequenceEditor sequences,
            TableRewrite rewrite,
            Context context) {
        this.context = context;
        this.tables = tables;
        this.checks = checks;
        this.columnEditor = columnEditor;
        this.constraints = constraints;
        this.indexes = indexes;
        this.sequences = sequences;
        this.rewrite = rewrite;
    }

    boolean create(TableDefinition definition, boolean ifNotExists) {
        SchemaEntry schema = tables.schemaToCreate(definition.name());
        String local = SchemaNames.localName(definition.name());
        if (!Naming.claim(tables, schema.id(), local, ifNotExists)) return false;
        String name = SchemaNames.qualify(schema.name(), local);
        int id = tables.newId();
        List<TableEntry.StoredColumn> columns = new ArrayList<>();
        Set<String> names = new HashSet<>();
        for (Column column : definition.columns()) {
            if (!names.add(column.name()))
                throw new SengiException(
                        SqlState.DUPLICATE_COLUMN, "column \"" + column.name() + "\" specified more than once");
            columns.add(columnEditor.define(column, columns.size()));
        }
        columns = columnEditor.withGenerations(columns);
        sequences.putWithNewSequences(
                new TableEntry(id, local, tables.newFile(), columns, List.of(), Naming.inSchema(schema.id())));
        for (Constraint constraint : definition.constraints()) {
            if (constraint instanceof Check) constraints.add(name, constraint);
        }
        for (UniqueKey key : distinctKeys(definition)) constraints.add(name, key);
        for (IndexDefinition index : definition.indexes()) indexes.create(name, index, IndexOptions.DEFAULTS, false);
        for (Constraint constraint : definition.constraints()) {
            if (constraint instanceof ForeignKey) constraints.add(name, constraint);
        }
        return true;
    }

    /** The primary key comes first, and a key that repeats an earlier one only lends it a name. */
    private static List<UniqueKey> distinctKeys(TableDefinition definition) {
        List<UniqueKey> keys = new ArrayList<>();
        definition.constraints().stream()
                .filter(UniqueKey.class::isInstance)
                .map(UniqueKey.class::cast)
                .sorted(Comparator.comparing(key -> !key.primary()))
                .forEach(key -> {
                    int same = IntStream.range(0, keys.size())
                            .filter(i -> !key.primary() && isSameKey(keys.get(i), key))
                            .findFirst()
                            .orElse(-1);
                    if (same < 0) keys.add(key);
                    else if (keys.get(same).name() == null && key.name() != null)
                        keys.set(same, keys.get(same).named(key.name()));
                });
        return keys;
    }

    static boolean isSameKey(UniqueKey first, UniqueKey second) {
        return first.columns().equals(second.columns())
                && first.included().equals(second.included())
                && first.nullsDistinct() == second.nullsDistinct()
                && first.deferral() == second.deferral();
    }

    void truncate(List<String> names, boolean restartIdentity, boolean cascade) {
        Map<Integer, CompiledTable> emptied = new LinkedHashMap<>();
        for (String name : names) {
            CompiledTable table = tables.lock(name, TableLockMode.ACCESS_EXCLUSIVE, true);
            emptied.put(table.id(), table);
        }
        for (Deque<CompiledTable> unvisited = new ArrayDeque<>(emptied.values()); !unvisited.isEmpty(); ) {
            CompiledTable table = unvisited.remove();
            checks.requireNoneOn(table);
            for (ForeignKeyEntry key : table.inbound()) {
                if (emptied.containsKey(key.tableId())) continue;
                if (!cascade) {
                    throw new SengiException(
                            SqlState.FEATURE_NOT_SUPPORTED,
                            "cannot truncate \"%s\", because foreign key \"%s\" refers to it. Truncate that table with it, or use cascade."
                                    .formatted(table.name(), key.name()));
                }
                CompiledTable child = requireNonNull(tables.lock(key.tableId(), TableLockMode.ACCESS_EXCLUSIVE, true));
                emptied.put(child.id(), child);
                unvisited.add(child);
            }
        }
        emptied.values().forEach(table -> fireTruncateTriggers(table, true));
        for (int id : emptied.keySet()) {
            // A trigger may have changed or dropped it.
            CompiledTable table = tables.find(id);
            if (table == null) continue;
            checks.requireNoneOn(table);
            if (restartIdentity) sequences.restartThoseOf(id);
            rewrite.intoNewFiles(table.entry(), empty -> {});
        }
        emptied.values().forEach(table -> fireTruncateTriggers(table, false));
    }

    private void fireTruncateTriggers(CompiledTable table, boolean before) {
        if (!table.hasTriggers()) return;
        for (Trigger trigger : ((RoutineRunner) context.routines()).triggersOf(table)) {
            if (trigger.isBefore() == before
                    && trigger.isFor(WriteEvent.TRUNCATE, new int[0])
                    && trigger.appliesTo(null, null)) trigger.fire(WriteEvent.TRUNCATE, null, null);
        }
    }

    void markDeclaration(String name, DeclarationMark mark) {
        tables.put(tables.lock(name, TableLockMode.SHARE_UPDATE_EXCLUSIVE, true)
                .entry()
                .withDeclaration(mark));
    }
}
