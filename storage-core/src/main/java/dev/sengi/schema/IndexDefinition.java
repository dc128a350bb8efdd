package dev.sengi.schema;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A B-tree index. Immutable. A write whose entry would pass 2,700 bytes fails with 54000.
 *
 * @param name null to get PostgreSQL's default name
 * @param included columns that are stored in the index but take no part in its key
 * @param nullsDistinct whether a key that holds a null conflicts with nothing
 * @param predicate which rows the index holds; null for all
 */
public record IndexDefinition(
        @Nullable String name,
        List<IndexKey> keys,
        List<String> included,
        boolean unique,
        boolean nullsDistinct,
        @Nullable Expression predicate) {
    /** Copies the lists. */
    public IndexDefinition {
        keys = List.copyOf(keys);
        included = List.copyOf(included);
    }

    /** A plain index on columns. */
    public static IndexDefinition on(String... columns) {
        return on(Arrays.stream(columns).map(IndexKey::of).toArray(IndexKey[]::new));
    }

    /** A plain index on columns or expressions, each in its own order. */
    public static IndexDefinition on(IndexKey... keys) {
        return new IndexDefinition(null, List.of(keys), List.of(), false, true, null);
    }

    /** This index under the given name. */
    public IndexDefinition named(String newName) {
        return new IndexDefinition(newName, keys, included, unique, nullsDistinct, predicate);
    }

    /** This index, refusing a second row with the same key. */
    public IndexDefinition asUnique() {
        return new IndexDefinition(name, keys, included, true, nullsDistinct, predicate);
    }

    /** This index, storing the given columns beside its key. */
    public IndexDefinition including(String... columns) {
        return new IndexDefinition(name, keys, List.of(columns), unique, nullsDistinct, predicate);
    }

    /** This index, counting one null as equal to another. */
    public IndexDefinition nullsNotDistinct() {
        return new IndexDefinition(name, keys, included, unique, false, predicate);
    }

    /** This index, holding only the rows for which an immutable condition is true. */
    public IndexDefinition where(Expression condition) {
        return new IndexDefinition(name, keys, included, unique, nullsDistinct, condition);
    }
}
