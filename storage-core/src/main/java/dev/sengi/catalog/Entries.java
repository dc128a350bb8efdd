package dev.sengi.catalog;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Entries by id, name and table: either the committed ones, or one transaction's changes laid over them. The latter
 * are read under {@link Catalog#read}, like the former. Not thread-safe.
 */
public final class Entries {
    private final @Nullable Entries base;
    /** An empty value hides the base's entry. */
    private final Map<Integer, Optional<Entry>> byId = new TreeMap<>();

    private final Map<String, Entry> byName = new HashMap<>();
    private final Map<Integer, Set<Integer>> byTable = new HashMap<>();

    Entries(@Nullable Entries base) {
        this.base = base;
    }

    public @Nullable Entry get(int id) {
        if (byId.containsKey(id)) return byId.get(id).orElse(null);
        return base == null ? null : base.get(id);
    }

    /** A table or an index; the two share their names. */
    public @Nullable Entry named(String name) {
        Entry own = byName.get(name);
        if (own != null || base == null) return own;
        Entry below = base.named(name);
        return below == null || byId.containsKey(below.id()) ? null : below;
    }

    /** The table's indexes, and the foreign keys from it and to it, in order of creation. */
    public List<Entry> partsOf(int tableId) {
        Set<Integer> ids = new TreeSet<>(byTable.getOrDefault(tableId, Set.of()));
        if (base != null) ids.addAll(base.byTable.getOrDefault(tableId, Set.of()));
        return present(ids);
    }

    /** In order of creation. */
    public List<Entry> all() {
        Set<Integer> ids = new TreeSet<>(byId.keySet());
        if (base != null) ids.addAll(base.byId.keySet());
        return present(ids);
    }

    Set<Integer> changedIds() {
        return byId.keySet();
    }

    boolean isChanged(int id) {
        return byId.containsKey(id);
    }

    /** Null deletes. */
    void set(int id, @Nullable Entry entry) {
        forget(id);
        if (entry != null || base != null) byId.put(id, Optional.ofNullable(entry));
        if (entry == null) return;
        if (!(entry instanceof ForeignKeyEntry)) byName.put(entry.name(), entry);
        for (int tableId : tablesOf(entry))
            byTable.computeIfAbsent(tableId, absent -> new HashSet<>()).add(id);
    }

    /** Lets the base's entry show again. */
    void forget(int id) {
        Entry old = byId.containsKey(id) ? byId.remove(id).orElse(null) : null;
        if (old == null) return;
        byName.remove(old.name(), old);
        for (int tableId : tablesOf(old)) {
            byTable.computeIfPresent(tableId, (same, ids) -> ids.remove(id) && ids.isEmpty() ? null : ids);
        }
    }

    private static List<Integer> tablesOf(Entry entry) {
        if (entry instanceof ForeignKeyEntry key) return List.of(key.tableId(), key.parentId());
        return entry instanceof IndexEntry ? List.of(entry.tableId()) : List.of();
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
