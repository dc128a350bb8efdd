package dev.sengi.catalog;

import static java.util.Objects.requireNonNull;

import dev.sengi.schema.Deferral;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexState;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.IndexOptions;
import dev.sengi.spi.ObjectKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
        int twinOf,
        Attributes attributes)
        implements Entry {
    public record Key(int constraintId, boolean primary, Deferral deferral, Attributes attributes) {
        public Key(int constraintId, boolean primary, Deferral deferral) {
            this(constraintId, primary, deferral, Attributes.NONE);
        }

        public Key with(Attributes changed) {
            return new Key(constraintId, primary, deferral, changed);
        }
    }

    public IndexEntry(
            int id,
            int tableId,
            int fileId,
            IndexDefinition definition,
            IndexState state,
            @Nullable Key key,
            int twinOf) {
        this(id, tableId, fileId, definition, state, key, twinOf, Attributes.NONE);
    }

    @Override
    public ObjectKind kind() {
        return ObjectKind.INDEX;
    }

    @Override
    public List<Dependency> dependencies() {
        List<Dependency> needed = new ArrayList<>(EntryTypes.enumsIn(this));
        needed.add(0, Dependency.on(tableId));
        return needed;
    }

    @Override
    public IndexEntry with(Attributes changed) {
        return new IndexEntry(id, tableId, fileId, definition, state, key, twinOf, changed);
    }

    @Override
    public IndexEntry named(String newName) {
        return with(definition.named(newName), key);
    }

    @Override
    public String name() {
        return requireNonNull(definition.name());
    }

    /** A leftover twin that is made valid becomes an index in its own right. */
    public IndexEntry inFile(int newFileId, IndexState newState) {
        return new IndexEntry(
                id,
                tableId,
                newFileId,
                definition,
                newState,
                key,
                newState == IndexState.VALID ? 0 : twinOf,
                attributes);
    }

    public IndexEntry inState(IndexState newState) {
        return inFile(fileId, newState);
    }

    public IndexEntry with(IndexDefinition newDefinition, @Nullable Key newKey) {
        return new IndexEntry(id, tableId, fileId, newDefinition, state, newKey, twinOf, attributes);
    }

    public IndexOptions options() {
        Map<Integer, String> classes = new HashMap<>();
        for (Map.Entry<Integer, String> each : attributes.get(Attribute.OPERATOR_CLASSES))
            classes.put(each.getKey(), each.getValue());
        return new IndexOptions(attributes.get(Attribute.METHOD), classes);
    }

    public IndexEntry withOptions(IndexOptions options) {
        return with(attributes
                .with(Attribute.METHOD, options.method())
                .with(
                        Attribute.OPERATOR_CLASSES,
                        options.operatorClasses().entrySet().stream()
                                .sorted(Map.Entry.comparingByKey())
                                .toList()));
    }
}
