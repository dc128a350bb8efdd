package dev.sengi.catalog;

import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.ObjectKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Entries by id, name and dependency: either the committed ones, or one transaction's changes laid over them. The latter
 * are read under {@link Catalog#read}, like the former. Not thread-safe.
 */
public final class Entries {
    private final @Nullable Entries base;
    /** An empty value hides the base's entry. */
    private final Map<Integer, Optional<Entry>> byId = new HashMap<>();

    private final Map<Name, Entry> byName = new HashMap<>();
    private final Map<Integer, Set<Integer>> dependents = new HashMap<>();
    private final Map<Name, Set<Integer>> overloads = new HashMap<>();

    private record Name(ObjectKind.NameSpace space, int schemaId, String name) {
        static Name of(Entry entry) {
            return new Name(entry.kind().nameSpace(), entry.schemaId(), entry.name());
        }

        // Written out, because linking a record's own costs a new JVM tens of milliseconds.
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Name that
                    && space == that.space
                    && schemaId == that.schemaId
                    && name.equals(that.name);
        }

        @Override
        public int hashCode() {
            return 31 * name.hashCode() + schemaId;
        }
    }

    Entries(@Nullable Entries base) {
        this.base = base;
    }

    public @Nullable Entry get(int id) {
        if (byId.containsKey(id)) return byId.get(id).orElse(null);
        return base == null ? null : base.get(id);
    }

    public @Nullable SchemaEntry schema(String name) {
        return (SchemaEntry) named(ObjectKind.NameSpace.SCHEMAS, 0, name);
    }

    /** The schema that an entry is or is in; null if that is lost to damage. */
    public @Nullable SchemaEntry schemaOf(Entry entry) {
        if (entry instanceof SchemaEntry schema) return schema;
        Entry member = entry.isNamedInTable() ? get(entry.tableId()) : entry;
        return member != null && get(member.schemaId()) instanceof SchemaEntry schema ? schema : null;
    }

    /** The name by which a session with the default search path finds an entry: a plain one if it is in {@code public}. */
    public String shortName(Entry entry) {
        SchemaEntry schema = schemaOf(entry);
        return schema == null ? entry.name() : SchemaNames.shortest(schema.name(), entry.name());
    }

    public @Nullable Entry named(ObjectKind.NameSpace space, int schemaId, String name) {
        return named(new Name(space, schemaId, name));
    }

    private @Nullable Entry named(Name name) {
        Entry own = byName.get(name);
        if (own != null || base == null) return own;
        Entry below = base.named(name);
        return below == null || byId.containsKey(below.id()) ? null : below;
    }

    /** In order of creation. For a table: its indexes, the foreign keys from it and to it, its sequences and its views. */
    public List<Entry> dependentsOf(int id) {
        return listedIn(entries -> entries.dependents.getOrDefault(id, Set.of()));
    }

    /** A schema's functions and procedures of one name, in order of creation. */
    public List<Entry> routines(int schemaId, String name) {
        Name sought = new Name(ObjectKind.NameSpace.ROUTINES, schemaId, name);
        return listedIn(entries -> entries.overloads.getOrDefault(sought, Set.of()));
    }

    private List<Entry> listedIn(Function<Entries, Set<Integer>> index) {
        Set<Integer> ids = new TreeSet<>(index.apply(this));
        if (base != null) {
            for (int other : index.apply(base)) {
                if (!isChanged(other)) ids.add(other);
            }
        }
        return present(ids);
    }

    /** In order of creation. */
    public List<Entry> all() {
        Set<Integer> ids = new TreeSet<>(byId.keySet());
        if (base != null) ids.addAll(base.byId.keySet());
        return present(ids);
    }

    /** In order of creation. */
    Set<Integer> changedIds() {
        return new TreeSet<>(byId.keySet());
    }

    boolean isChanged(int id) {
        return byId.containsKey(id);
    }

    /** Null deletes. */
    void set(int id, @Nullable Entry entry) {
        forget(id);
        if (entry != null || base != null) byId.put(id, Optional.ofNullable(entry));
        if (entry == null) return;
        if (entry.kind() == ObjectKind.FUNCTION)
            overloads.computeIfAbsent(Name.of(entry), absent -> new HashSet<>()).add(id);
        else if (!entry.isNamedInTable()) byName.put(Name.of(entry), entry);
        for (Dependency needed : entry.dependencies())
            dependents
                    .computeIfAbsent(needed.objectId(), absent -> new HashSet<>())
                    .add(id);
    }

    /** Lets the base's entry show again. */
    void forget(int id) {
        Entry old = byId.containsKey(id) ? byId.remove(id).orElse(null) : null;
        if (old == null) return;
        byName.remove(Name.of(old), old);
        overloads.computeIfPresent(Name.of(old), (same, ids) -> ids.remove(id) && ids.isEmpty() ? null : ids);
        for (Dependency needed : old.dependencies()) {
            dependents.computeIfPresent(needed.objectId(), (same, ids) -> ids.remove(id) && ids.isEmpty() ? null : ids);
        }
    }

    private List<Entry> present(Set<Integer> ids) {
        List<Entry> entries = new ArrayList<>();
        for (int id : ids) {
            Entry entry = get(id);
            if (entry != null) entries.add(entry);
        }
        return entries;
    }
}
