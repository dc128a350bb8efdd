package dev.sengi.catalog;

import dev.sengi.schema.Column;
import dev.sengi.schema.Expression;
import dev.sengi.spi.DeclarationMark;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table. Its columns are those of a stored row, so dropped ones keep their place. */
public record TableEntry(
        int id,
        String name,
        int fileId,
        List<StoredColumn> columns,
        List<StoredCheck> checks,
        List<DeclarationMark> declarations)
        implements Entry {
    private static final int MOST_DECLARATIONS = 32;

    /**
     * A column in its stored place.
     *
     * @param missing the value in rows stored before the column was added
     * @param sequenceId 0 unless the column numbers its rows
     */
    public record StoredColumn(
            Column column, boolean dropped, @Nullable Object missing, int sequenceId) {
        public StoredColumn with(Column changed) {
            return new StoredColumn(
                    changed, dropped, missing, changed.identity() == Column.Identity.NONE ? 0 : sequenceId);
        }
    }

    /**
     * A check constraint.
     *
     * @param zoned whether it converts times in the session's zone. Release 1.0.0 knew only UTC, and stored none so.
     */
    public record StoredCheck(int id, String name, Expression condition, boolean zoned) {}

    public TableEntry {
        columns = List.copyOf(columns);
        checks = List.copyOf(checks);
        declarations = List.copyOf(declarations);
    }

    /** A table that has met no declaration. */
    public TableEntry(int id, String name, int fileId, List<StoredColumn> columns, List<StoredCheck> checks) {
        this(id, name, fileId, columns, checks, List.of());
    }

    @Override
    public int tableId() {
        return id;
    }

    public TableEntry named(String newName) {
        return new TableEntry(id, newName, fileId, columns, checks, declarations);
    }

    public TableEntry inFile(int newFileId) {
        return new TableEntry(id, name, newFileId, columns, checks, declarations);
    }

    public TableEntry withChecks(List<StoredCheck> newChecks) {
        return new TableEntry(id, name, fileId, columns, newChecks, declarations);
    }

    /** The mark takes the place of one for the same columns, or if there are too many, of the oldest. */
    public TableEntry withDeclaration(DeclarationMark mark) {
        List<DeclarationMark> marks = new ArrayList<>(declarations);
        marks.removeIf(old -> old.columns() == mark.columns());
        if (marks.size() >= MOST_DECLARATIONS) marks.remove(0);
        marks.add(mark);
        return new TableEntry(id, name, fileId, columns, checks, marks);
    }

    /** Replaces a column, or adds one at the end. */
    public TableEntry withColumn(int position, StoredColumn column) {
        List<StoredColumn> changed = new ArrayList<>(columns);
        if (position == columns.size()) changed.add(column);
        else changed.set(position, column);
        return new TableEntry(id, name, fileId, changed, checks, declarations);
    }

    public List<String> namesOf(List<Integer> positions) {
        return positions.stream()
                .map(position -> columns.get(position).column().name())
                .toList();
    }
}
