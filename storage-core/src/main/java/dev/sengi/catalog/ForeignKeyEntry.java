package dev.sengi.catalog;

import dev.sengi.schema.Deferral;
import dev.sengi.schema.ForeignKey;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.ObjectKind;
import java.util.List;

/** A foreign key. Columns go by their stored positions, so renaming one table never changes another's entries. */
public record ForeignKeyEntry(
        int id,
        String name,
        int tableId,
        List<Integer> columns,
        int parentId,
        List<Integer> parentColumns,
        int parentIndexId,
        ForeignKey.Action onDelete,
        ForeignKey.Action onUpdate,
        Deferral deferral,
        Attributes attributes)
        implements Entry {
    public ForeignKeyEntry(
            int id,
            String name,
            int tableId,
            List<Integer> columns,
            int parentId,
            List<Integer> parentColumns,
            int parentIndexId,
            ForeignKey.Action onDelete,
            ForeignKey.Action onUpdate,
            Deferral deferral) {
        this(
                id,
                name,
                tableId,
                columns,
                parentId,
                parentColumns,
                parentIndexId,
                onDelete,
                onUpdate,
                deferral,
                Attributes.NONE);
    }

    @Override
    public ObjectKind kind() {
        return ObjectKind.CONSTRAINT;
    }

    @Override
    public int schemaId() {
        return 0;
    }

    @Override
    public List<Dependency> dependencies() {
        return List.of(Dependency.on(tableId), Dependency.on(parentId));
    }

    @Override
    public ForeignKeyEntry with(Attributes changed) {
        return new ForeignKeyEntry(
                id,
                name,
                tableId,
                columns,
                parentId,
                parentColumns,
                parentIndexId,
                onDelete,
                onUpdate,
                deferral,
                changed);
    }

    @Override
    public ForeignKeyEntry named(String newName) {
        return new ForeignKeyEntry(
                id,
                newName,
                tableId,
                columns,
                parentId,
                parentColumns,
                parentIndexId,
                onDelete,
                onUpdate,
                deferral,
                attributes);
    }

    public ForeignKeyEntry checked(Deferral when) {
        return new ForeignKeyEntry(
                id,
                name,
                tableId,
                columns,
                parentId,
                parentColumns,
                parentIndexId,
                onDelete,
                onUpdate,
                when,
                attributes);
    }

    public boolean valid() {
        return !attributes.get(Attribute.NOT_VALID);
    }

    public boolean matchFull() {
        return attributes.get(Attribute.MATCH_FULL);
    }

    public List<Integer> setOnDelete() {
        return attributes.get(Attribute.SET_ON_DELETE);
    }
}
