package dev.sengi.ddl;

import static java.util.Objects.requireNonNull;

import dev.sengi.catalog.Attribute;
import dev.sengi.catalog.Attributes;
import dev.sengi.catalog.ForeignKeyEntry;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Column;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.TableLockMode;
import dev.sengi.spi.ConstraintOptions;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.SchemaView;
import dev.sengi.type.Casts;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.util.List;

/** Adds and drops foreign keys, which lock and depend on a second table. */
final class ForeignKeyEditor {

    private final SchemaView tables;
    private final RowValidator rows;

    ForeignKeyEditor(SchemaView tables, RowValidator rows) {
        this.tables = tables;
        this.rows = rows;
    }

    /** The caller has locked the table. */
    void add(CompiledTable table, ForeignKey key, ConstraintOptions options) {
        String name = key.name() != null
                ? Naming.unusedConstraintName(table, key.name())
                : Naming.forConstraint(tables, table, key.columns(), "fkey");
        CompiledTable parent = tables.lock(key.parentTable(), TableLockMode.SHARE_ROW_EXCLUSIVE, true);
        if (table.isTemporary() != parent.isTemporary()) {
            throw new SengiException(
                    SqlState.INVALID_TABLE_DEFINITION,
                    "constraints on %1$s tables may reference only %1$s tables"
                            .formatted(table.isTemporary() ? "temporary" : "permanent"));
        }
        List<Integer> columns = storedPositions(table, key.columns());
        List<Integer> givenParentColumns = storedPositions(parent, key.parentColumns());
        CompiledIndex index = referencedIndex(parent, key.parentColumns());
        List<Integer> parentColumns =
                givenParentColumns.isEmpty() ? storedPositions(parent, index.keyNames()) : givenParentColumns;
        if (columns.size() != parentColumns.size())
            throw new SengiException(
                    SqlState.INVALID_FOREIGN_KEY,
                    "number of referencing and referenced columns for foreign key \"" + name + "\" disagree");
        List<Integer> setOnDelete = storedPositions(table, options.setOnDelete());
        if (!columns.containsAll(setOnDelete))
            throw new SengiException(
                    SqlState.INVALID_COLUMN_REFERENCE,
                    "a column that ON DELETE sets must be part of foreign key \"" + name + '"');
        if (writesChildren(key)
                && key.columns().stream()
                        .anyMatch(column ->
                                table.columns().get(table.position(column)).generation() != null))
            throw new SengiException(
                    SqlState.SYNTAX_ERROR,
                    "foreign key \"" + name + "\" is on a generated column, which its action cannot set");
        ForeignKeyEntry entry = new ForeignKeyEntry(
                tables.newId(),
                name,
                table.id(),
                columns,
                parent.id(),
                parentColumns,
                index.id(),
                key.onDelete(),
                key.onUpdate(),
                key.deferral(),
                Attributes.NONE
                        .with(Attribute.NOT_VALID, !options.valid())
                        .with(Attribute.MATCH_FULL, options.matchFull())
                        .with(
                                Attribute.SET_ON_DELETE,
                                setOnDelete.stream().distinct().toList()));
        requireComparable(entry);
        tables.put(entry);
        if (entry.valid()) checkRows(entry);
    }

    private static boolean writesChildren(ForeignKey key) {
        return key.onDelete() == ForeignKey.Action.SET_NULL
                || key.onDelete() == ForeignKey.Action.SET_DEFAULT
                || (key.onUpdate() != ForeignKey.Action.NO_ACTION && key.onUpdate() != ForeignKey.Action.RESTRICT);
    }

    /** The caller has locked the child against other changes to the schema. */
    void validate(ForeignKeyEntry key) {
        tables.lock(key.parentId(), TableLockMode.ROW_SHARE, true);
        checkRows(key);
        tables.put(key.with(key.attributes().with(Attribute.NOT_VALID, false)));
    }

    void checkRows(ForeignKeyEntry key) {
        rows.checkForeignKey(
                key, requireNonNull(tables.find(key.tableId())), requireNonNull(tables.find(key.parentId())));
    }

    void requireComparable(ForeignKeyEntry key) {
        for (int i = 0; i < key.columns().size(); i++)
            requireComparable(
                    key.name(),
                    column(key.tableId(), key.columns().get(i)),
                    column(key.parentId(), key.parentColumns().get(i)));
    }

    private Column column(int tableId, int storedPosition) {
        return requireNonNull(tables.find(tableId))
                .entry()
                .columns()
                .get(storedPosition)
                .column();
    }

    private static CompiledIndex referencedIndex(CompiledTable parent, List<String> columns) {
        List<CompiledIndex> keys;
        if (columns.isEmpty()) {
            CompiledIndex primary = ConstraintEditor.primaryKey(parent);
            if (primary == null)
                throw new SengiException(
                        SqlState.UNDEFINED_OBJECT,
                        "there is no primary key for referenced table \"" + parent.name() + "\"");
            keys = List.of(primary);
        } else {
            keys = parent.allIndexes().stream()
                    .filter(index -> index.state() == IndexState.VALID && index.isPlainUnique())
                    .filter(index -> index.keyNames().size() == columns.size()
                            && index.keyNames().containsAll(columns)
                            && columns.containsAll(index.keyNames()))
                    .toList();
            if (keys.isEmpty())
                throw new SengiException(
                        SqlState.INVALID_FOREIGN_KEY,
                        "there is no unique constraint matching given keys for referenced table \"" + parent.name()
                                + "\"");
        }
        return keys.stream()
                .filter(index -> !index.isDeferrable())
                .findFirst()
                .orElseThrow(() -> new SengiException(
                        SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE,
                        "cannot use a deferrable key for referenced table \"" + parent.name() + "\""));
    }

    /** The types are of one family, or the child's converts to the parent's without being asked. */
    private static void requireComparable(String constraint, Column child, Column parent) {
        SqlType<?> from = SqlTypes.of(child.type());
        SqlType<?> to = SqlTypes.of(parent.type());
        if (to.sharesOperatorsWith(from) || Casts.isImplicit(from, to)) return;
        throw new SengiException(
                SqlState.DATATYPE_MISMATCH,
                "foreign key constraint \"%s\" cannot be implemented: \"%s\" is %s, and \"%s\" is %s"
                        .formatted(constraint, child.name(), child.type(), parent.name(), parent.type()));
    }

    private static List<Integer> storedPositions(CompiledTable table, List<String> columns) {
        return columns.stream()
                .map(column -> table.layout().storedPositionOf(table.position(column)))
                .toList();
    }

    /** Drops the foreign keys that refer to an index which is going, if that is allowed. */
    void removeDependents(CompiledTable table, CompiledIndex index, boolean cascade) {
        for (ForeignKeyEntry key : table.inbound()) {
            if (key.parentIndexId() == index.id()) removeDependent(key, "\"" + index.name() + "\"", cascade);
        }
    }

    /** Drops a foreign key that depends on something which is going, if that is allowed. */
    void removeDependent(ForeignKeyEntry key, String going, boolean cascade) {
        if (!cascade) {
            throw new SengiException(
                    SqlState.DEPENDENT_OBJECTS_STILL_EXIST,
                    "cannot drop %s because foreign key \"%s\" depends on it. Drop that first, or use cascade."
                            .formatted(going, key.name()));
        }
        remove(key);
    }

    void remove(ForeignKeyEntry key) {
        lockBothEnds(key);
        tables.set(key.id(), null);
    }

    void lockBothEnds(ForeignKeyEntry key) {
        tables.lock(key.tableId(), TableLockMode.ACCESS_EXCLUSIVE, true);
        tables.lock(key.parentId(), TableLockMode.ACCESS_EXCLUSIVE, true);
    }
}
