package dev.sengi.catalog;

import static java.util.Objects.requireNonNull;

import dev.sengi.schema.Deferral;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexState;
import org.jspecify.annotations.Nullable;

/**
 * An index, and the unique constraint of the same name that it may enforce.
 *
 * @param twinOf the index that this one is replacing, or has replaced, in an online rebuild; else 0
 */
public record IndexEntry(
        int id,
        int tableId,
        int fileId,
        IndexDefinition definition,
        IndexState state,
        @Nullable Key key,
        int twinOf) implements Entry {
    public record Key(int constraintId, boolean primary, Deferral deferral) {}

    @Override
    public String name() {
        return requireNonNull(definition.name());
    }

    /** A leftover twin that is made valid becomes an index in its own right. */
    public IndexEntry inFile(int newFileId, IndexState newState) {
        return new IndexEntry(
                id, tableId, newFileId, definition, newState, key, newState == IndexState.VALID ? 0 : twinOf);
    }

    public IndexEntry inState(IndexState newState) {
        return inFile(fileId, newState);
    }

    public IndexEntry with(IndexDefinition newDefinition, @Nullable Key newKey) {
        return new IndexEntry(id, tableId, fileId, newDefinition, state, newKey, twinOf);
    }
}
