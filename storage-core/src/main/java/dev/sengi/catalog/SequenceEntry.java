package dev.sengi.catalog;

import dev.sengi.schema.Column;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.SequenceOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A sequence. Its position is in a counter, which ignores transactions. A change that can be rolled back, such as a
 * restart, gives it a new counter, as a rewrite gives a table a new file.
 *
 * @param owner the column with which it is dropped
 */
public record SequenceEntry(
        int id,
        String name,
        int counterId,
        SequenceOptions options,
        @Nullable Dependency owner,
        Attributes attributes) implements Entry {
    @Override
    public ObjectKind kind() {
        return ObjectKind.SEQUENCE;
    }

    @Override
    public int tableId() {
        return owner == null ? 0 : owner.objectId();
    }

    @Override
    public List<Dependency> dependencies() {
        return owner == null ? List.of() : List.of(owner);
    }

    @Override
    public SequenceEntry with(Attributes changed) {
        return new SequenceEntry(id, name, counterId, options, owner, changed);
    }

    @Override
    public SequenceEntry named(String newName) {
        return new SequenceEntry(id, newName, counterId, options, owner, attributes);
    }

    public SequenceEntry ownedBy(@Nullable Dependency column) {
        return new SequenceEntry(id, name, counterId, options, column, attributes);
    }

    public SequenceEntry onCounter(int newCounterId, SequenceOptions newOptions) {
        return new SequenceEntry(id, name, newCounterId, newOptions, owner, attributes);
    }

    /** Whether it stands behind an identity column. */
    public boolean isIdentity(Entries entries) {
        if (owner == null || !(entries.get(owner.objectId()) instanceof TableEntry table)) return false;
        TableEntry.StoredColumn stored = table.columns().get(owner.columnNumber() - 1);
        return stored.sequenceId() == id && stored.column().identity() != Column.Identity.SERIAL;
    }
}
