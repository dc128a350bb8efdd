package dev.sengi.inspect;

import static java.util.Objects.requireNonNull;

import dev.sengi.buffer.PageFile;
import dev.sengi.catalog.Attribute;
import dev.sengi.catalog.Attributes;
import dev.sengi.catalog.Catalog;
import dev.sengi.catalog.DefinitionEntry;
import dev.sengi.catalog.Entry;
import dev.sengi.catalog.EntryTypes;
import dev.sengi.catalog.ForeignKeyEntry;
import dev.sengi.catalog.IndexEntry;
import dev.sengi.catalog.SchemaEntry;
import dev.sengi.catalog.SequenceEntry;
import dev.sengi.catalog.TableEntry;
import dev.sengi.expression.RoutineReferences;
import dev.sengi.expression.SequenceReferences;
import dev.sengi.schema.Column;
import dev.sengi.schema.Expression;
import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.Definition;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.Finding;
import dev.sengi.spi.ObjectKind;
import dev.sengi.table.CatalogErrors;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.EnumUses;
import dev.sengi.table.SchemaView;
import dev.sengi.type.EnumLabels;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Carries schemas, types, sequences, views, functions, triggers, defaults and comments into a salvage's new database, where each object but
 * a type has another id and dropped columns are gone. It writes entries directly, since nobody else has that database open.
 */
final class SalvagedObjects {
    private final SchemaView from;
    private final SchemaView to;
    private final Consumer<Finding> losses;
    private final List<Entry> entries;
    private final Map<Integer, Integer> newIds = new HashMap<>();
    private final Map<Dependency, Dependency> newColumns = new HashMap<>();

    SalvagedObjects(SchemaView from, SchemaView to, Consumer<Finding> losses) {
        this.from = from;
        this.to = to;
        this.losses = losses;
        this.entries = from.committedEntries().stream()
                .filter(entry -> from.listing().object(entry.id()) != null)
                .toList();
    }

    void copyWhatTablesNeed() {
        // Columns and expressions name a type by its id, so it keeps that, and the next for its array type.
        for (Entry entry : entries) enumsIn(entry).forEach(labels -> to.skipIdsThrough(labels.id() + 1));
        copySchemasAndSequences();
        copyEnums();
    }

    private void copySchemasAndSequences() {
        for (Entry entry : entries) {
            if (!(entry instanceof SchemaEntry)) continue;
            int id = entry.name().equals(SchemaNames.PUBLIC) ? SchemaEntry.PUBLIC_ID : to.newId();
            newIds.put(entry.id(), id);
            to.set(id, new SchemaEntry(id, entry.name(), entry.attributes()));
        }
        for (Entry entry : entries) {
            if (!(entry instanceof SequenceEntry old)) continue;
            int id = to.newId();
            newIds.put(old.id(), id);
            to.set(id, new SequenceEntry(id, old.name(), id, old.options(), null, moved(old)));
            to.counters().set(id, old.options(), from.counters().position(old.counterId(), old.options()));
        }
    }

    /** One whose entry is lost is made from the labels that a user of it carries, in that user's schema. */
    private void copyEnums() {
        for (Entry entry : entries) {
            if (entry.kind() == ObjectKind.TYPE) addEnum(enumsIn(entry).get(0), entry.name(), moved(entry));
        }
        for (Entry user : entries) {
            for (EnumLabels labels : enumsIn(user)) {
                if (newIds.containsKey(labels.id())) continue;
                int schemaId = newIds.getOrDefault(user.schemaId(), SchemaEntry.PUBLIC_ID);
                String name = labels.name();
                while (to.isTaken(ObjectKind.NameSpace.TYPES, schemaId, name)) name += "_";
                addEnum(labels, name, Attributes.NONE.with(Attribute.SCHEMA, schemaId));
                losses.accept(new Finding(
                        "the catalog",
                        PageFile.nameOf(Catalog.FILE_ID),
                        -1,
                        "type " + labels + " is lost, and is made again from the labels in "
                                + CatalogErrors.title(user),
                        "Check its name and its schema."));
            }
        }
    }

    private void addEnum(EnumLabels labels, String name, Attributes attributes) {
        newIds.put(labels.id(), labels.id());
        to.set(labels.id(), new DefinitionEntry(labels.id(), name, EnumUses.definitionOf(labels), attributes));
    }

    private static List<EnumLabels> enumsIn(Entry entry) {
        List<EnumLabels> found = new ArrayList<>();
        EntryTypes.mapEnums(entry, labels -> {
            found.add(labels);
            return labels;
        });
        return found;
    }

    private Attributes moved(Entry old) {
        if (old.isNamedInTable()) return old.attributes();
        return old.attributes().with(Attribute.SCHEMA, requireNonNull(newIds.get(old.schemaId())));
    }

    /** A table's columns without the defaults and identities that {@link #restoreColumns} gives back. */
    static List<Column> bareColumns(CompiledTable table) {
        return table.columns().stream()
                .map(column -> column.generation() != null
                        ? column
                        : new Column(column.name(), column.type(), column.nullable(), null, Column.Identity.NONE, 1))
                .toList();
    }

    void restoreColumns(CompiledTable old) {
        TableEntry table = requireNonNull(to.find(old.qualifiedName())).entry();
        newIds.put(old.id(), table.id());
        for (int i = 0; i < old.columns().size(); i++) {
            newColumns.put(new Dependency(old.id(), old.columnNumber(i)), new Dependency(table.id(), i + 1));
            TableEntry.StoredColumn stored = old.entry().columns().get(old.columnNumber(i) - 1);
            Column column = stored.column();
            if (!newIds.keySet().containsAll(stored.sequenceIds())) {
                report("the default of " + old.displayName() + "." + column.name());
                continue;
            }
            if (!RoutineReferences.idsIn(column.defaultValue()).isEmpty())
                column = table.columns().get(i).column();
            else if (column.generation() != null)
                column = table.columns().get(i).column();
            else if (column.defaultValue() != null)
                column = withNewSequences(table.columns().get(i).column(), column.defaultValue());
            else
                column = new Column(
                        column.name(),
                        table.columns().get(i).column().type(),
                        column.nullable(),
                        null,
                        column.identity(),
                        column.identityStart());
            table = table.withColumn(
                    i,
                    new TableEntry.StoredColumn(
                            column, false, null, newIds.getOrDefault(stored.sequenceId(), 0), stored.attributes()));
        }
        to.put(commented(table, old.entry()));
    }

    private Column withNewSequences(Column column, Expression defaultValue) {
        return column.withDefault(SequenceReferences.renumbered(defaultValue, newIds));
    }

    private static Entry commented(Entry copy, Entry old) {
        return copy.with(
                copy.attributes().with(Attribute.COMMENT, old.attributes().get(Attribute.COMMENT)));
    }

    /** Copies what needs tables. */
    void copyTheRest() {
        for (Entry entry : entries) {
            if (entry instanceof SequenceEntry old
                    && old.owner() != null
                    && to.entry(requireNonNull(newIds.get(old.id()))) instanceof SequenceEntry copy)
                to.set(copy.id(), copy.ownedBy(newColumns.get(old.owner())));
            if (entry instanceof IndexEntry || entry instanceof ForeignKeyEntry) copyComments(entry);
        }
        copyDefinitions();
        for (Entry entry : entries) {
            if (entry instanceof TableEntry old
                    && !old.routineIds().isEmpty()
                    && to.entry(newIds.getOrDefault(old.id(), 0)) instanceof TableEntry copy) restoreCalls(old, copy);
        }
    }

    /** The defaults and checks that call stored functions, which have only now been copied. */
    private void restoreCalls(TableEntry old, TableEntry copy) {
        TableEntry table = copy;
        for (int i = 0; i < old.columns().size(); i++) {
            TableEntry.StoredColumn was = old.columns().get(i);
            Expression value = was.column().defaultValue();
            if (value == null
                    || RoutineReferences.idsIn(value).isEmpty()
                    || !newIds.keySet().containsAll(was.sequenceIds())) continue;
            if (!hasRoutines(
                    value, "the default of " + old.name() + "." + was.column().name())) continue;
            int position = requireNonNull(newColumns.get(new Dependency(old.id(), i + 1)))
                            .columnNumber()
                    - 1;
            TableEntry.StoredColumn is = table.columns().get(position);
            table = table.withColumn(
                    position, is.with(withNewSequences(is.column(), RoutineReferences.renumbered(value, newIds))));
        }
        List<TableEntry.StoredCheck> checks = new ArrayList<>(table.checks());
        for (TableEntry.StoredCheck check : old.checks()) {
            if (!RoutineReferences.idsIn(check.condition()).isEmpty()
                    && hasRoutines(check.condition(), "constraint " + check.name()))
                checks.add(new TableEntry.StoredCheck(
                        to.newId(),
                        check.name(),
                        RoutineReferences.renumbered(check.condition(), newIds),
                        check.attributes()));
        }
        to.put(table.withChecks(checks));
    }

    private boolean hasRoutines(Expression expression, String what) {
        boolean all = newIds.keySet().containsAll(RoutineReferences.idsIn(expression));
        if (!all) report(what);
        return all;
    }

    private void copyComments(Entry old) {
        int tableId = newIds.getOrDefault(old.tableId(), 0);
        for (Entry part : to.read(catalog -> catalog.dependentsOf(tableId))) {
            if (part.kind() != old.kind()
                    || part.tableId() != tableId
                    || !part.name().equals(old.name())) continue;
            Entry copy = commented(part, old);
            if (copy instanceof IndexEntry index
                    && index.key() != null
                    && old instanceof IndexEntry was
                    && was.key() != null)
                copy = index.with(index.definition(), index.key().with(was.key().attributes()));
            if (!copy.equals(part)) to.set(copy.id(), copy);
        }
    }

    /** One that was replaced may depend on a later one, so they are gone through until no more can be copied. */
    private void copyDefinitions() {
        List<Entry> left = new ArrayList<>(entries.stream()
                .filter(entry -> entry instanceof DefinitionEntry && !newIds.containsKey(entry.id()))
                .toList());
        for (boolean moved = true; moved; ) {
            List<Entry> ready = left.stream()
                    .filter(entry ->
                            entry.dependencies().stream().allMatch(needed -> newIds.containsKey(needed.objectId())))
                    .toList();
            ready.forEach(entry -> copy((DefinitionEntry) entry));
            moved = left.removeAll(ready);
        }
        left.forEach(entry -> report(CatalogErrors.title(entry)));
    }

    private void copy(DefinitionEntry old) {
        Definition definition = old.definition();
        List<Dependency> dependencies = definition.dependencies().stream()
                .map(needed -> newColumns.getOrDefault(
                        needed, new Dependency(requireNonNull(newIds.get(needed.objectId())), needed.columnNumber())))
                .toList();
        int id = to.newId();
        newIds.put(old.id(), id);
        to.set(
                id,
                new DefinitionEntry(
                        id,
                        old.name(),
                        new Definition(definition.kind(), definition.body(), definition.columns(), dependencies),
                        moved(old)));
    }

    private void report(String what) {
        losses.accept(new Finding(
                "the catalog",
                PageFile.nameOf(Catalog.FILE_ID),
                -1,
                what + " is left out, because something that it needs is lost",
                "Make it again."));
    }
}
