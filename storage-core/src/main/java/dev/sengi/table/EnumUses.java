package dev.sengi.table;

import dev.sengi.catalog.DefinitionEntry;
import dev.sengi.catalog.Entry;
import dev.sengi.catalog.EntryTypes;
import dev.sengi.catalog.SchemaEntry;
import dev.sengi.schema.Column;
import dev.sengi.schema.TableLockMode;
import dev.sengi.spi.Definition;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.ObjectKind;
import dev.sengi.type.EnumLabels;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps the copies of an enum's labels, which the entries that name it carry, equal to those in its own entry. */
public final class EnumUses {
    private EnumUses() {}

    /** What a type's entry holds. */
    public static Definition definitionOf(EnumLabels labels) {
        return new Definition(ObjectKind.TYPE, "", List.of(Column.of("value", labels.type())), List.of());
    }

    /** Null if there is no such type. */
    public static @Nullable EnumLabels labelsOf(SchemaView catalog, int typeId) {
        if (!(catalog.entry(typeId) instanceof DefinitionEntry type
                && catalog.entry(type.schemaId()) instanceof SchemaEntry schema)) return null;
        EnumLabels labels = type.kind() == ObjectKind.TYPE
                ? EnumLabels.in(type.definition().columns().get(0).type())
                : null;
        return labels == null ? null : labels.named(schema.name(), type.name());
    }

    /** An entry that begins to name a type locks it, so that a change of the type waits, and then finds the entry. */
    static Entry refreshed(SchemaView catalog, Entry entry) {
        if (!EntryTypes.namesAnEnum(entry)) return entry;
        Entry old = catalog.entry(entry.id());
        return EntryTypes.mapEnums(entry, labels -> {
            boolean known = old != null && old.dependencies().contains(Dependency.on(labels.id()));
            if (!known) catalog.lockEntry(labels.id(), TableLockMode.ACCESS_SHARE);
            EnumLabels current = labelsOf(catalog, labels.id());
            if (current == null && !known) throw CatalogErrors.missing(ObjectKind.TYPE, labels.name());
            return current == null ? labels : current;
        });
    }

    /** Locks all that names the type, which the caller has locked. */
    public static List<Entry> lockUsers(SchemaView catalog, int typeId) {
        List<Entry> users = new ArrayList<>();
        for (Entry found : catalog.read(entries -> entries.dependentsOf(typeId))) {
            Entry locked = catalog.lockEntry(found.id(), TableLockMode.ACCESS_EXCLUSIVE);
            if (locked != null) users.add(locked);
        }
        return users;
    }

    /** For a type that has changed. */
    public static void refreshUsers(SchemaView catalog, int typeId) {
        for (Entry user : lockUsers(catalog, typeId)) catalog.set(user.id(), user);
    }
}
