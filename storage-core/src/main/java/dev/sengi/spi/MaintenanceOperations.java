package dev.sengi.spi;

import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.UniqueKey;
import org.jspecify.annotations.Nullable;

/** Work that runs several transactions of its own, and so fails with 25001 inside one. */
public interface MaintenanceOperations {
    /** Builds while writers go on. A failure leaves the index behind, not valid. */
    boolean createIndexConcurrently(String table, IndexDefinition index, IndexOptions options, boolean ifNotExists);

    default boolean createIndexConcurrently(String table, IndexDefinition index, boolean ifNotExists) {
        return createIndexConcurrently(table, index, IndexOptions.DEFAULTS, ifNotExists);
    }

    boolean dropIndexConcurrently(String index, boolean ifExists);

    void reindexIndexConcurrently(String index);

    void reindexTableConcurrently(String table);

    /**
     * Adds a unique key to a live table: clears what an earlier try left, builds online, and attaches the constraint
     * under a short lock timeout, retrying. Does nothing if the table has the key already.
     *
     * @throws dev.sengi.error.DuplicateKeysException listing the keys that stand in the way
     */
    void addUniqueKey(String table, UniqueKey key);

    /**
     * Removes dead rows; if {@code full}, by rewriting the table under an exclusive lock.
     *
     * @param table null for all
     */
    void vacuum(@Nullable String table, boolean full);

    /** Samples a table, or with null all, for the {@link Analyzer}. */
    void analyze(@Nullable String table);
}
