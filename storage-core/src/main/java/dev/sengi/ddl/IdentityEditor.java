package dev.sengi.ddl;

import static java.util.Objects.requireNonNull;

import dev.sengi.catalog.SequenceEntry;
import dev.sengi.catalog.TableEntry;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Column;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.TableLockMode;
import dev.sengi.spi.SequenceChange;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.SchemaView;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Adds, changes and drops the identity of a column. */
final class IdentityEditor {
    private final SchemaView catalog;
    private final ConstraintEditor constraints;
    private final SequenceEditor sequences;
    private final NameEditor names;
    private final Drops drops;

    /** A column of a locked table. */
    private record Located(CompiledTable table, int storedPosition) {
        TableEntry.StoredColumn stored() {
            return table.entry().columns().get(storedPosition);
        }

        TableEntry with(TableEntry.StoredColumn changed) {
            return table.entry().withColumn(storedPosition, changed);
        }

        SengiException refusal(String why) {
            return new SengiException(
                    SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE,
                    "column \"%s\" of relation \"%s\" %s"
                            .formatted(stored().column().name(), table.name(), why));
        }
    }

    IdentityEditor(
            SchemaView catalog, ConstraintEditor constraints, SequenceEditor sequences, NameEditor names, Drops drops) {
        this.catalog = catalog;
        this.constraints = constraints;
        this.sequences = sequences;
        this.names = names;
        this.drops = drops;
    }

    static boolean isIdentity(Column column) {
        return column.identity() == Column.Identity.ALWAYS || column.identity() == Column.Identity.BY_DEFAULT;
    }

    /** The column with that way of numbering, and no other default. */
    static Column numbered(Column column, Column.Identity kind) {
        return new Column(column.name(), column.type(), column.nullable(), null, kind, 1);
    }

    void add(String table, String name, Column.Identity kind, SequenceChange options) {
        Located located = locate(table, name);
        Column column = located.stored().column();
        SequenceEditor.requireInteger(column.type(), "identity column \"" + name + "\"");
        if (column.nullable()) throw located.refusal("must be declared NOT NULL before identity can be added");
        if (isIdentity(column)) throw located.refusal("is already an identity column");
        if (column.defaultValue() != null || column.identity() != Column.Identity.NONE)
            throw located.refusal("already has a default value");
        sequences.putWithNewSequences(
                located.with(located.stored().with(numbered(column, kind)).numberedBy(catalog.newId())));
        configure(table, name, options);
    }

    void configure(String table, String name, SequenceChange options) {
        if (options.type() != null)
            throw new SengiException(
                    SqlState.SYNTAX_ERROR, "conflicting or redundant options: an identity has its column's type");
        SequenceEntry sequence = (SequenceEntry)
                requireNonNull(catalog.entry(locate(table, name).stored().sequenceId()));
        String wanted = options.name() == null ? sequence.name() : SchemaNames.localName(options.name());
        if (!wanted.equals(sequence.name())) names.rename(sequence, wanted);
        long start = options.get(SequenceChange.Option.START, 1, 1);
        if (start > sequence.options().max()
                && options.get(SequenceChange.Option.INCREMENT, 1, 1) == 1
                && !options.has(SequenceChange.Option.MAX)) sequences.useUp(sequence);
        else sequences.configure(sequence.named(wanted), options);
    }

    void alter(String table, String name, Column.@Nullable Identity kind, SequenceChange change) {
        Located located = locate(table, name);
        TableEntry.StoredColumn stored = located.stored();
        if (!isIdentity(stored.column())) throw located.refusal("is not an identity column");
        if (kind != null) catalog.put(located.with(stored.with(numbered(stored.column(), kind))));
        if (!change.equals(SequenceChange.NONE)) sequences.alter(stored.sequenceId(), change);
    }

    boolean drop(String table, String name, boolean ifExists) {
        Located located = locate(table, name);
        TableEntry.StoredColumn stored = located.stored();
        if (!isIdentity(stored.column())) {
            if (ifExists) return false;
            throw located.refusal("is not an identity column");
        }
        catalog.put(located.with(stored.with(numbered(stored.column(), Column.Identity.NONE))));
        drops.drop(List.of(requireNonNull(catalog.entry(stored.sequenceId()))), false);
        return true;
    }

    private Located locate(String tableName, String column) {
        CompiledTable table = constraints.lockToAlter(tableName, TableLockMode.ACCESS_EXCLUSIVE);
        return new Located(table, table.columnNumber(table.position(column)) - 1);
    }
}
