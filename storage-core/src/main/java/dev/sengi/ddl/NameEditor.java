package dev.sengi.ddl;

import static java.util.Objects.requireNonNull;

import dev.sengi.catalog.Attribute;
import dev.sengi.catalog.Attributes;
import dev.sengi.catalog.Entries;
import dev.sengi.catalog.Entry;
import dev.sengi.catalog.IndexEntry;
import dev.sengi.catalog.SchemaEntry;
import dev.sengi.catalog.SequenceEntry;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.TableLockMode;
import dev.sengi.spi.ObjectKind;
import dev.sengi.table.CatalogErrors;
import dev.sengi.table.EnumUses;
import dev.sengi.table.SchemaView;
import dev.sengi.table.SearchPath;

/** Makes schemas, renames objects and moves them between schemas. Only a type's name is held by other entries. */
final class NameEditor {
    private final SchemaView catalog;

    NameEditor(SchemaView catalog) {
        this.catalog = catalog;
    }

    String nameToCreate(String name) {
        return SchemaNames.qualify(catalog.schemaToCreate(name).name(), SchemaNames.localName(name));
    }

    void requireExisting(ObjectKind kind, String name) {
        catalog.lockExisting(kind, name, TableLockMode.ACCESS_SHARE);
    }

    boolean createSchema(String name, boolean ifNotExists) {
        if (!claimSchemaName(name, ifNotExists)) return false;
        int id = catalog.newId();
        catalog.set(id, new SchemaEntry(id, name, Attributes.NONE));
        return true;
    }

    private boolean claimSchemaName(String name, boolean ifNotExists) {
        if (name.startsWith("pg_"))
            throw new SengiException(
                    SqlState.RESERVED_NAME,
                    "unacceptable schema name \"" + name + "\": the prefix pg_ is reserved for system schemas");
        if (!SearchPath.SYSTEM.contains(name)) return Naming.claim(catalog, ObjectKind.SCHEMA, 0, name, ifNotExists);
        if (ifNotExists) return false;
        throw CatalogErrors.taken(ObjectKind.SCHEMA, name);
    }

    void rename(ObjectKind kind, String name, String newName) {
        rename(lock(kind, name), newName);
    }

    /** The caller has locked the entry, or made it. */
    void rename(Entry entry, String newName) {
        if (entry instanceof SchemaEntry) claimSchemaName(newName, false);
        else Naming.claim(catalog, entry.kind(), entry.schemaId(), newName, false);
        if (entry instanceof IndexEntry index && index.key() != null)
            Naming.unusedConstraintName(requireNonNull(catalog.find(index.tableId())), newName);
        catalog.set(entry.id(), entry.named(newName));
        if (entry.kind() != ObjectKind.TYPE && entry.kind() != ObjectKind.SCHEMA) return;
        for (Entry type : catalog.read(Entries::all)) {
            if (type.kind() == ObjectKind.TYPE
                    && (type.id() == entry.id() || type.schemaId() == entry.id())
                    && catalog.lockEntry(type.id(), TableLockMode.ACCESS_EXCLUSIVE) != null)
                EnumUses.refreshUsers(catalog, type.id());
        }
    }

    void setSchema(ObjectKind kind, String name, String schemaName) {
        Entry entry = lock(kind, name);
        if (entry instanceof IndexEntry)
            throw new SengiException(
                    SqlState.WRONG_OBJECT_TYPE,
                    "cannot change schema of index \"" + entry.name() + "\". Change its table's instead.");
        if (entry instanceof SequenceEntry && entry.tableId() != 0)
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "cannot move an owned sequence into another schema. Move its table instead.");
        SchemaEntry target = catalog.schemaToCreate(SchemaNames.qualify(schemaName, entry.name()));
        if (target.isTemporary()
                || (catalog.entry(entry.schemaId()) instanceof SchemaEntry source && source.isTemporary()))
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED, "cannot move objects into or out of temporary schemas");
        if (target.id() == entry.schemaId()) return;
        move(entry, target);
        if (kind == ObjectKind.TYPE) EnumUses.refreshUsers(catalog, entry.id());
        for (Entry part : catalog.read(entries -> entries.dependentsOf(entry.id()))) {
            if (!(part instanceof IndexEntry || part instanceof SequenceEntry)) continue;
            Entry locked = catalog.lockEntry(part.id(), TableLockMode.ACCESS_EXCLUSIVE);
            if (locked != null && locked.tableId() == entry.id()) move(locked, target);
        }
    }

    private void move(Entry entry, SchemaEntry target) {
        Naming.claim(catalog, entry.kind(), target.id(), entry.name(), false);
        catalog.set(entry.id(), entry.with(entry.attributes().with(Attribute.SCHEMA, target.id())));
    }

    private Entry lock(ObjectKind kind, String name) {
        if (kind != ObjectKind.TABLE) return catalog.lockExisting(kind, name, TableLockMode.ACCESS_EXCLUSIVE);
        Entry relation = catalog.lockNamed(kind.nameSpace(), name, TableLockMode.ACCESS_EXCLUSIVE);
        if (relation == null) throw catalog.missing(kind, name);
        return relation;
    }
}
