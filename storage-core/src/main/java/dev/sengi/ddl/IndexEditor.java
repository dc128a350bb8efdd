package dev.sengi.ddl;

import static java.util.Objects.requireNonNull;

import dev.sengi.catalog.Entry;
import dev.sengi.catalog.IndexEntry;
import dev.sengi.constraint.PendingChecks;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Context;
import dev.sengi.expression.Expressions;
import dev.sengi.expression.RoutineReferences;
import dev.sengi.expression.Scalar;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.TableLockMode;
import dev.sengi.spi.IndexOptions;
import dev.sengi.spi.Notice;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.SchemaView;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Makes, rebuilds and drops indexes inside a transaction. */
final class IndexEditor {
    private static final int MAX_COLUMNS = 32;

    private final SchemaView tables;
    private final PendingChecks checks;
    private final IndexBuilder builder;
    private final ForeignKeyEditor foreignKeys;
    private final Context context;

    /** An index, and its locked table. */
    record Located(CompiledTable table, CompiledIndex index) {}

    IndexEditor(
            SchemaView tables,
            PendingChecks checks,
            IndexBuilder builder,
            ForeignKeyEditor foreignKeys,
            Context context) {
        this.tables = tables;
        this.checks = checks;
        this.builder = builder;
        this.foreignKeys = foreignKeys;
        this.context = context;
    }

    boolean create(String tableName, IndexDefinition definition, IndexOptions options, boolean ifNotExists) {
        CompiledTable table = tables.lock(tableName, TableLockMode.SHARE, true);
        checks.requireNoneOn(table);
        IndexDefinition builtIn = withBuiltInsOnly(definition);
        IndexOptions checked = check(table, builtIn, options);
        IndexDefinition named = named(table, builtIn, ifNotExists);
        if (named != null) build(table, named, checked, null);
        return named != null;
    }

    /** Claims the name of a checked definition. Returns null if that is taken and this is forgiven. */
    @Nullable
    IndexDefinition named(CompiledTable table, IndexDefinition written, boolean ifNotExists) {

        IndexDefinition definition = withOffsets(table, written);
        String name = definition.name();
        if (name == null) return definition.named(Naming.forIndex(tables, table, Naming.partsOf(definition), "idx"));
        return Naming.claim(tables, table.schemaId(), name, ifNotExists) ? definition : null;
    }

    private IndexDefinition withOffsets(CompiledTable table, IndexDefinition index) {
        return mapped(index, written -> Expressions.withOffsets(written, table.columns(), null, context));
    }

    /** Refuses a stored function, which the engine could not run by itself and which may be replaced. */
    IndexDefinition withBuiltInsOnly(IndexDefinition index) {
        return mapped(index, written -> RoutineReferences.refuse(written, tables::hasRoutine, "an index"));
    }

    private static IndexDefinition mapped(IndexDefinition index, UnaryOperator<Expression> stored) {
        List<IndexKey> keys = index.keys().stream()
                .map(key -> new IndexKey(stored.apply(key.expression()), key.descending(), key.nullsFirst()))
                .toList();
        Expression predicate = index.predicate();
        return new IndexDefinition(
                index.name(),
                keys,
                index.included(),
                index.unique(),
                index.nullsDistinct(),
                predicate == null ? null : stored.apply(predicate));
    }

    /** Returns the options as they are stored. */
    static IndexOptions check(CompiledTable table, IndexDefinition definition, IndexOptions options) {
        if (definition.keys().isEmpty())
            throw new SengiException(SqlState.INVALID_OBJECT_DEFINITION, "an index needs at least one key");
        if (definition.keys().size() + definition.included().size() > MAX_COLUMNS) {
            throw new SengiException(
                    SqlState.TOO_MANY_COLUMNS, "cannot use more than " + MAX_COLUMNS + " columns in an index");
        }
        Expression predicate = definition.predicate();
        if (predicate != null) requireImmutable(Expressions.compileCondition(predicate, table.columns()), predicate);
        List<DataType> types = new ArrayList<>();
        for (IndexKey key : definition.keys()) {
            Scalar value = Expressions.compile(key.expression(), table.columns());
            requireImmutable(value, key.expression());
            types.add(value.type());
        }
        definition.included().forEach(table::position);
        return AccessMethods.check(definition, types, options);
    }

    private static void requireImmutable(Scalar compiled, Expression expression) {
        if (!compiled.isImmutable()) {
            throw new SengiException(
                    SqlState.INVALID_OBJECT_DEFINITION,
                    "an index cannot use " + Expressions.toSql(expression)
                            + ", which may give another answer for the same row");
        }
    }

    /** The name must have been claimed. Returns the table with the index. */
    CompiledTable build(
            CompiledTable table, IndexDefinition definition, IndexOptions options, IndexEntry.@Nullable Key key) {
        return fill(new IndexEntry(
                        tables.newId(),
                        table.id(),
                        0,
                        definition,
                        IndexState.VALID,
                        key,
                        0,
                        Naming.inSchema(table.schemaId()))
                .withOptions(options));
    }

    /** Builds the index anew, in a new file, and makes it valid. */
    CompiledTable fill(IndexEntry entry) {
        CompiledTable table = tables.put(entry.inFile(tables.newFile(), IndexState.VALID));
        builder.of(table, entry.id()).runAlone();
        return table;
    }

    /** Readers are kept out too, because the old file goes at the commit. */
    void reindex(String name) {
        Located located = requireNonNull(locate(name, TableLockMode.SHARE, SqlState.UNDEFINED_TABLE));
        CompiledTable table = tables.lockIndexes(located.table);
        checks.requireNoneOn(table);
        fill(requireNonNull(table.index(located.index.id())).entry());
    }

    void reindexTable(String name) {
        CompiledTable table = tables.lockIndexes(tables.lock(name, TableLockMode.SHARE, true));
        checks.requireNoneOn(table);
        for (CompiledIndex index : table.allIndexes()) fill(index.entry());
    }

    void rename(String name, String newName) {
        Located located = requireNonNull(locate(name, TableLockMode.SHARE_UPDATE_EXCLUSIVE, SqlState.UNDEFINED_TABLE));
        rename(located.table, located.index, newName);
    }

    void rename(CompiledTable table, CompiledIndex index, String newName) {
        Naming.claim(tables, table.schemaId(), newName, false);
        if (index.entry().key() != null) Naming.unusedConstraintName(table, newName);
        tables.put(index.entry()
                .with(index.definition().named(newName), index.entry().key()));
    }

    boolean drop(String name, boolean ifExists, boolean cascade) {
        Located located = locate(name, TableLockMode.ACCESS_EXCLUSIVE, ifExists ? null : SqlState.UNDEFINED_OBJECT);
        if (located == null) return false;
        requireNoConstraint(located.index);
        checks.requireNoneOn(located.table);
        remove(located.table, located.index, cascade);
        return true;
    }

    static void requireNoConstraint(CompiledIndex index) {
        if (index.entry().key() != null) {
            throw new SengiException(
                    SqlState.DEPENDENT_OBJECTS_STILL_EXIST,
                    "cannot drop index \"" + index.name()
                            + "\" because a constraint requires it. Drop the constraint instead.");
        }
    }

    /** Also removes what a failed online rebuild of it left, which would otherwise go on enforcing its key. */
    void remove(CompiledTable table, CompiledIndex index, boolean cascade) {
        foreignKeys.removeDependents(table, index, cascade);
        for (CompiledIndex other : table.allIndexes()) {
            if (other.id() == index.id() || other.entry().twinOf() == index.id()) tables.set(other.id(), null);
        }
    }

    /**
     * Locks the table of the named index.
     *
     * @param missingState how to fail if there is no such index; null to return null
     */
    @Nullable
    Located locate(String name, TableLockMode mode, @Nullable String missingState) {
        for (Entry entry = tables.entryNamed(name); entry != null; entry = tables.entryNamed(name)) {
            if (!(entry instanceof IndexEntry))
                throw new SengiException(SqlState.WRONG_OBJECT_TYPE, "\"" + entry.name() + "\" is not an index");
            CompiledTable table = tables.lock(entry.tableId(), mode, true);
            CompiledIndex index = table == null ? null : table.index(entry.id());
            if (table != null && index != null && index.name().equals(SchemaNames.localName(name)))
                return new Located(table, index);
        }
        if (missingState != null)
            throw new SengiException(missingState, "index \"" + SchemaNames.display(name) + "\" does not exist");
        tables.notice(Notice.missing("index", name));
        return null;
    }
}
