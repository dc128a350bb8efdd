package dev.sengi.catalog;

import dev.sengi.expression.RoutineReferences;
import dev.sengi.expression.SequenceReferences;
import dev.sengi.schema.Column;
import dev.sengi.schema.Expression;
import dev.sengi.spi.DeclarationMark;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.ObjectKind;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A table. Its columns are those of a stored row, so dropped ones keep their place. */
public record TableEntry(
        int id, String name, int fileId, List<StoredColumn> columns, List<StoredCheck> checks, Attributes attributes)
        implements Entry {
    private static final int MOST_DECLARATIONS = 32;

    /**
     * A column in its stored place.
     *
     * @param missing the value in rows stored before the column was added
     * @param sequenceId 0 unless the column numbers its rows
     */
    public record StoredColumn(
            Column column, boolean dropped, @Nullable Object missing, int sequenceId, Attributes attributes) {
        public StoredColumn(Column column, boolean dropped, @Nullable Object missing, int sequenceId) {
            this(column, dropped, missing, sequenceId, Attributes.NONE);
        }

        public StoredColumn with(Column changed) {
            return new StoredColumn(
                    changed, dropped, missing, changed.identity() == Column.Identity.NONE ? 0 : sequenceId, attributes);
        }

        public StoredColumn with(Attributes changed) {
            return new StoredColumn(column, dropped, missing, sequenceId, changed);
        }

        public StoredColumn withMissing(@Nullable Object value) {
            return new StoredColumn(column, dropped, value, sequenceId, attributes);
        }

        /** The sequences from which its default draws. */
        public Set<Integer> sequenceIds() {
            if (sequenceId != 0) return Set.of(sequenceId);
            return column.defaultValue() == null ? Set.of() : SequenceReferences.idsIn(column.defaultValue());
        }

        public StoredColumn numberedBy(int newSequenceId) {
            return new StoredColumn(column, dropped, missing, newSequenceId, attributes);
        }
    }

    /** A check constraint. */
    public record StoredCheck(int id, String name, Expression condition, Attributes attributes) {
        public StoredCheck with(Attributes changed) {
            return new StoredCheck(id, name, condition, changed);
        }

        public StoredCheck with(Expression changed) {
            return new StoredCheck(id, name, changed, attributes);
        }

        public StoredCheck named(String newName) {
            return new StoredCheck(id, newName, condition, attributes);
        }

        public boolean valid() {
            return !attributes.get(Attribute.NOT_VALID);
        }

        public boolean zoned() {
            return attributes.get(Attribute.ZONED);
        }
    }

    public TableEntry {
        columns = List.copyOf(columns);
        checks = List.copyOf(checks);
    }

    public TableEntry(int id, String name, int fileId, List<StoredColumn> columns, List<StoredCheck> checks) {
        this(id, name, fileId, columns, checks, Attributes.NONE);
    }

    @Override
    public int tableId() {
        return id;
    }

    @Override
    public ObjectKind kind() {
        return ObjectKind.TABLE;
    }

    @Override
    public TableEntry with(Attributes changed) {
        return new TableEntry(id, name, fileId, columns, checks, changed);
    }

    @Override
    public List<Dependency> dependencies() {
        Set<Integer> sequences = new LinkedHashSet<>();
        for (StoredColumn stored : columns) sequences.addAll(stored.sequenceIds());
        List<Dependency> needed = new ArrayList<>();
        for (int sequence : sequences) needed.add(Dependency.on(sequence));
        needed.addAll(EntryTypes.enumsIn(this));
        for (int routine : routineIds()) needed.add(Dependency.on(routine));
        return needed;
    }

    /** The stored functions that its defaults and checks call. */
    public Set<Integer> routineIds() {
        Set<Integer> ids = new LinkedHashSet<>();
        for (StoredColumn stored : columns)
            ids.addAll(RoutineReferences.idsIn(stored.column().defaultValue()));
        for (StoredCheck check : checks) ids.addAll(RoutineReferences.idsIn(check.condition()));
        return ids;
    }

    public List<DeclarationMark> declarations() {
        return attributes.get(Attribute.DECLARATIONS);
    }

    @Override
    public TableEntry named(String newName) {
        return new TableEntry(id, newName, fileId, columns, checks, attributes);
    }

    public TableEntry inFile(int newFileId) {
        return new TableEntry(id, name, newFileId, columns, checks, attributes);
    }

    /** Replaces the check that has this one's id. */
    public TableEntry withCheck(StoredCheck check) {
        return withChecks(
                checks.stream().map(old -> old.id() == check.id() ? check : old).toList());
    }

    public TableEntry withChecks(List<StoredCheck> newChecks) {
        return new TableEntry(id, name, fileId, columns, newChecks, attributes);
    }

    /** The mark takes the place of one for the same columns, or if there are too many, of the oldest. */
    public TableEntry withDeclaration(DeclarationMark mark) {
        List<DeclarationMark> marks = new ArrayList<>(declarations());
        marks.removeIf(old -> old.columns() == mark.columns());
        if (marks.size() >= MOST_DECLARATIONS) marks.remove(0);
        marks.add(mark);
        return with(attributes.with(Attribute.DECLARATIONS, List.copyOf(marks)));
    }

    /** Replaces a column, or adds one at the end. */
    public TableEntry withColumn(int position, StoredColumn column) {
        List<StoredColumn> changed = new ArrayList<>(columns);
        if (position == columns.size()) changed.add(column);
        else changed.set(position, column);
        return new TableEntry(id, name, fileId, changed, checks, attributes);
    }

    public List<String> namesOf(List<Integer> positions) {
        List<String> names = new ArrayList<>();
        for (int position : positions) names.add(columns.get(position).column().name());
        return List.copyOf(names);
    }

    /** Those that are not dropped. */
    public List<StoredColumn> liveColumns() {
        List<StoredColumn> live = new ArrayList<>();
        for (StoredColumn stored : columns) {
            if (!stored.dropped()) live.add(stored);
        }
        return live;
    }
}
