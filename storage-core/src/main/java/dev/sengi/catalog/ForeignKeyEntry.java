package dev.sengi.catalog;

import dev.sengi.schema.Deferral;
import dev.sengi.schema.ForeignKey;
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
        Deferral deferral)
        implements Entry {
    @Override
    public int fileId() {
        return 0;
    }
}
