package dev.sengi.ddl;

import static java.util.Objects.requireNonNull;

import dev.sengi.catalog.Entries;
import dev.sengi.catalog.Entry;
import dev.sengi.catalog.ForeignKeyEntry;
import dev.sengi.catalog.IndexEntry;
import dev.sengi.catalog.SchemaEntry;
import dev.sengi.catalog.TableEntry;
import dev.sengi.constraint.PendingChecks;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.RoutineReferences;
import dev.sengi.schema.Column;
import dev.sengi.schema.TableLockMode;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.Notice;
import dev.sengi.spi.ObjectKind;
import dev.sengi.table.CatalogErrors;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.SchemaView;
import dev.sengi.table.SearchPath;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Drops objects with what depends on them. The named ones are taken out first, so whatever is then left depending on
 * them either belongs to them, or needs {@code cascade}.
 */
public final class Drops {
    private final SchemaView catalog;
    private final PendingChecks checks;
    private final ForeignKeyEditor foreignKeys;

    /** Takes a dropped type out of a table. Set last, since dropping a column drops what depends on that in turn. */
    @Nullable
    ObjIntConsumer<TableEntry> typeUses;

    /** Something that has been taken out, and what messages call it. */
    private record Gone(Dependency what, String title, boolean type) {}

    Drops(SchemaView catalog, PendingChecks checks, ForeignKeyEditor foreignKeys) {
        this.catalog = catalog;
        this.checks = checks;
        this.foreignKeys = foreignKeys;
    }

    void drop(ObjectKind kind, List<String> names, boolean ifExists, boolean cascade) {
        List<Entry> going = new ArrayList<>();
        for (String name : names) {
            if (kind == ObjectKind.SCHEMA && SearchPath.SYSTEM.contains(name))
                throw new SengiException(
                        SqlState.DEPENDENT_OBJECTS_STILL_EXIST,
                        "cannot drop schema " + name + " because it is required by the database system");
            if (!ifExists || catalog.lockNamed(kind.nameSpace(), name, TableLockMode.ACCESS_EXCLUSIVE) != null)
                going.add(catalog.lockExisting(kind, name, TableLockMode.ACCESS_EXCLUSIVE));
            else catalog.notice(Notice.missing(kind.word(), name));
        }
        drop(going, cascade);
    }

    /** Their schema stays, so that a rollback brings them back into the session's sight. */
    void dropTemporaryObjects() {
        SchemaEntry temporary = catalog.temporarySchema();
        if (temporary == null) return;
        Map<Integer, Entry> members = new LinkedHashMap<>();
        lockMembersInto(members, temporary, true);
        drop(List.copyOf(members.values()), true);
    }

    public void drop(List<Entry> entries, boolean cascade) {
        Map<Integer, Entry> going = new LinkedHashMap<>();
        for (Entry entry : entries) {
            lockInto(going, entry.id());
            if (entry instanceof SchemaEntry) lockMembersInto(going, entry, cascade);
        }
        // Foreign keys go first, while both of their tables can still be compiled.
        for (Entry entry : going.values()) {
            CompiledTable table = catalog.find(entry.id());
            if (table == null) continue;
            checks.requireNoneOn(table);
            table.outbound().forEach(foreignKeys::remove);
            for (ForeignKeyEntry key : table.inbound())
                foreignKeys.removeDependent(
                        key, CatalogErrors.title(entry), cascade || going.containsKey(key.tableId()));
        }
        Deque<Gone> gone = new ArrayDeque<>();
        for (Entry entry : going.values()) gone.add(remove(entry));
        dropDependents(gone, cascade);
    }

    private void lockInto(Map<Integer, Entry> going, int id) {
        Entry locked = catalog.lockEntry(id, TableLockMode.ACCESS_EXCLUSIVE);
        if (locked != null) going.put(id, locked);
    }

    private void lockMembersInto(Map<Integer, Entry> going, Entry schema, boolean cascade) {
        for (Entry member : catalog.read(Entries::all)) {
            if (member.schemaId() != schema.id() || member instanceof IndexEntry) continue;
            Entry locked = catalog.lockEntry(member.id(), TableLockMode.ACCESS_EXCLUSIVE);
            if (locked == null || locked.schemaId() != schema.id()) continue;
            if (!cascade) throw refusal(CatalogErrors.title(schema), CatalogErrors.title(locked));
            going.put(locked.id(), locked);
        }
    }

    private Gone remove(Entry entry) {
        catalog.set(entry.id(), null);
        return new Gone(Dependency.on(entry.id()), CatalogErrors.title(entry), entry.kind() == ObjectKind.TYPE);
    }

    /** For a column that has just been dropped. */
    void dropDependents(Dependency column, String title, boolean cascade) {
        dropDependents(new ArrayDeque<>(List.of(new Gone(column, title, false))), cascade);
    }

    private void dropDependents(Deque<Gone> queue, boolean cascade) {
        while (!queue.isEmpty()) {
            Gone gone = queue.remove();
            for (Entry found : catalog.read(entries -> entries.dependentsOf(gone.what.objectId()))) {
                if (!needs(found, gone.what)) continue;
                Entry dependent = catalog.lockEntry(found.id(), TableLockMode.ACCESS_EXCLUSIVE);
                if (dependent == null || !needs(dependent, gone.what)) continue;
                if (dependent instanceof TableEntry table && !gone.type) {
                    dropExpressions(table, gone, cascade);
                    continue;
                }
                boolean usesColumn = dependent.kind() == ObjectKind.TRIGGER && gone.what.columnNumber() != 0;
                if (usesColumn || dependent.tableId() != gone.what.objectId())
                    requireCascade(
                            cascade,
                            gone.title,
                            (dependent instanceof TableEntry ? "a column of " : "") + CatalogErrors.title(dependent));
                if (dependent instanceof TableEntry table)
                    requireNonNull(typeUses).accept(table, gone.what.objectId());
                else queue.add(remove(dependent));
            }
        }
    }

    private static boolean needs(Entry entry, Dependency what) {
        return entry.dependencies().stream()
                .anyMatch(needed ->
                        what.columnNumber() == 0 ? needed.objectId() == what.objectId() : needed.equals(what));
    }

    /** Takes out the defaults and checks that use a sequence or a function. */
    private void dropExpressions(TableEntry table, Gone gone, boolean cascade) {
        int id = gone.what.objectId();
        List<TableEntry.StoredCheck> kept = new ArrayList<>();
        for (TableEntry.StoredCheck check : table.checks()) {
            if (!RoutineReferences.idsIn(check.condition()).contains(id)) kept.add(check);
            else
                requireCascade(
                        cascade, gone.title, "constraint \"" + check.name() + "\" on table \"" + table.name() + "\"");
        }
        TableEntry changed = table.withChecks(kept);
        for (int i = 0; i < table.columns().size(); i++) {
            TableEntry.StoredColumn stored = table.columns().get(i);
            Column column = stored.column();
            if (!stored.sequenceIds().contains(id)
                    && !RoutineReferences.idsIn(column.defaultValue()).contains(id)) continue;
            String title = "column \"" + column.name() + "\" of table \"" + table.name() + "\"";
            if (IdentityEditor.isIdentity(column))
                throw new SengiException(
                        SqlState.DEPENDENT_OBJECTS_STILL_EXIST,
                        "cannot drop " + gone.title + " because " + title + " requires it. Drop its identity instead.");
            requireCascade(cascade, gone.title, "the default of " + title);
            changed = changed.withColumn(i, stored.with(IdentityEditor.numbered(column, Column.Identity.NONE)));
        }
        catalog.set(table.id(), changed);
    }

    private void requireCascade(boolean cascade, String going, String dependent) {
        if (!cascade) throw refusal(going, dependent);
        catalog.notice(Notice.of("drop cascades to " + dependent));
    }

    private static SengiException refusal(String going, String dependent) {
        return new SengiException(
                SqlState.DEPENDENT_OBJECTS_STILL_EXIST,
                "cannot drop %s because %s depends on it. Drop that first, or use cascade."
                        .formatted(going, dependent));
    }
}
