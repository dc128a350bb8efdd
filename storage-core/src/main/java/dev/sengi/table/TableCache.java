package dev.sengi.table;

import dev.sengi.catalog.Catalog;
import dev.sengi.catalog.CatalogChanges;
import dev.sengi.catalog.Entries;
import dev.sengi.catalog.Entry;
import dev.sengi.catalog.TableEntry;
import dev.sengi.codec.Malformed;
import dev.sengi.error.CorruptionException;
import dev.sengi.spi.ObjectKind;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Compiled tables: those of the committed catalog, or of one transaction's changes to it. The first is thread-safe. */
public final class TableCache {
    private final Catalog catalog;
    private final Relations relations;
    private final @Nullable CatalogChanges changes;
    private volatile Compiled compiled = new Compiled(-1);

    private record Compiled(long generation, Map<String, CompiledTable> byName, Map<Integer, CompiledTable> byId) {
        Compiled(long generation) {
            this(generation, new ConcurrentHashMap<>(), new ConcurrentHashMap<>());
        }

        /** Sessions with the default path share what its names mean. Any other remembers its own. */
        Map<String, CompiledTable> names(SearchPath path) {
            return path.isDefault() ? byName : path.tablesAmong(byId);
        }
    }

    public TableCache(Catalog catalog, Relations relations, @Nullable CatalogChanges changes) {
        this.catalog = catalog;
        this.relations = relations;
        this.changes = changes;
    }

    @Nullable
    CompiledTable named(String name, SearchPath path) {
        Compiled known = compiled;
        CompiledTable table =
                known.generation == catalog.generation() ? known.names(path).get(name) : null;
        return table != null
                ? table
                : catalog.<@Nullable CompiledTable>read(changes, entries -> {
                    CompiledTable found = compile(path.find(entries, ObjectKind.NameSpace.RELATIONS, name), entries);
                    if (found != null) compiled.names(path).put(name, found);
                    return found;
                });
    }

    @Nullable
    CompiledTable withId(int id) {
        Compiled known = compiled;
        CompiledTable table = known.generation == catalog.generation() ? known.byId.get(id) : null;
        return table != null
                ? table
                : catalog.<@Nullable CompiledTable>read(changes, entries -> compile(entries.get(id), entries));
    }

    /** Runs under the catalog's lock, so the generation holds still. */
    private @Nullable CompiledTable compile(@Nullable Entry entry, Entries entries) {
        if (!(entry instanceof TableEntry definition)) return null;
        if (compiled.generation != catalog.generation()) compiled = new Compiled(catalog.generation());
        return compiled.byId.computeIfAbsent(definition.id(), id -> newTable(definition, entries));
    }

    /** Each entry was read by itself, so here is where those that do not fit together show. */
    private CompiledTable newTable(TableEntry definition, Entries entries) {
        try {
            return new CompiledTable(definition, entries, relations);
        } catch (RuntimeException e) {
            if (!Malformed.explains(e)) throw e;
            throw new CorruptionException(
                    "The catalog's entries for table \"" + definition.name()
                            + "\" do not fit together. Restore a backup, or copy out what is left with `sengi salvage`.",
                    e);
        }
    }
}
