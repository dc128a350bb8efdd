package dev.sengi.ddl;

import static java.util.Objects.requireNonNull;

import dev.sengi.catalog.Attribute;
import dev.sengi.catalog.Attributes;
import dev.sengi.catalog.Entry;
import dev.sengi.catalog.ForeignKeyEntry;
import dev.sengi.catalog.IndexEntry;
import dev.sengi.catalog.TableEntry;
import dev.sengi.constraint.PendingChecks;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Context;
import dev.sengi.expression.Expressions;
import dev.sengi.expression.RoutineReferences;
import dev.sengi.schema.Check;
import dev.sengi.schema.Constraint;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.Expression;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.ConstraintOptions;
import dev.sengi.spi.IndexOptions;
import dev.sengi.spi.Notice;
import dev.sengi.spi.TableView;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.SchemaView;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Adds and drops constraints, checking the rows that are already there. */
final class ConstraintEditor {
    private final SchemaView tables;
    private final PendingChecks checks;
    private final IndexEditor indexes;
    private final ForeignKeyEditor foreignKeys;
    private final RowValidator rows;
    private final Context context;

    ConstraintEditor(
            SchemaView tables,
            PendingChecks checks,
            IndexEditor indexes,
            ForeignKeyEditor foreignKeys,
            RowValidator rows,
            Context context) {
        this.tables = tables;
        this.checks = checks;
        this.indexes = indexes;
        this.foreignKeys = foreignKeys;
        this.rows = rows;
        this.context = context;
    }

    /** Locks a table for a change to its definition. */
    CompiledTable lockToAlter(String name, TableLockMode mode) {
        CompiledTable table = tables.lock(name, mode, true);
        checks.requireNoneOn(table);
        return table;
    }

    void add(String tableName, Constraint constraint) {
        add(tableName, constraint, ConstraintOptions.DEFAULTS);
    }

    void add(String tableName, Constraint constraint, ConstraintOptions options) {
        if (constraint instanceof UniqueKey && !options.valid())
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "a primary key or unique constraint cannot be marked NOT VALID; build its index concurrently instead");
        CompiledTable table = lockToAlter(
                tableName,
                constraint instanceof ForeignKey ? TableLockMode.SHARE_ROW_EXCLUSIVE : TableLockMode.ACCESS_EXCLUSIVE);
        if (constraint instanceof UniqueKey key) addKey(table, key);
        else if (constraint instanceof ForeignKey key) foreignKeys.add(table, key, options);
        else addCheck(table, (Check) constraint, options.valid());
    }

    private void addCheck(CompiledTable table, Check check, boolean valid) {
        Expression resolved =
                RoutineReferences.resolve(check.condition(), table.columns(), tables::hasRoutine, context);
        Expression condition = Expressions.withOffsets(resolved, table.columns(), null, context);
        boolean zoned =
                !Expressions.compileCondition(condition, table.columns()).isImmutable();
        List<String> columns = List.copyOf(Expressions.columnsOf(check.condition()));
        String name = check.name() != null
                ? Naming.unusedConstraintName(table, check.name())
                : Naming.forConstraint(tables, table, columns.size() == 1 ? columns : List.of(), "check");
        List<TableEntry.StoredCheck> stored = new ArrayList<>(table.entry().checks());
        stored.add(new TableEntry.StoredCheck(
                tables.newId(),
                name,
                condition,
                Attributes.NONE.with(Attribute.ZONED, zoned).with(Attribute.NOT_VALID, !valid)));
        CompiledTable checked = tables.put(table.entry().withChecks(stored));
        if (valid) rows.checkConditions(checked, Set.of(name));
    }

    private void addKey(CompiledTable table, UniqueKey key) {
        IndexDefinition definition = indexFor(table, key);
        String name = key.name();
        if (name == null) {
            name = Naming.forIndex(
                    tables,
                    table,
                    key.primary() ? List.of() : Naming.partsOf(definition),
                    key.primary() ? "pkey" : "key");
        } else {
            Naming.claim(tables, table.schemaId(), name, false);
            Naming.unusedConstraintName(table, name);
        }
        CompiledTable keyed = indexes.build(
                table,
                definition.named(name),
                IndexOptions.DEFAULTS,
                new IndexEntry.Key(tables.newId(), key.primary(), key.deferral()));
        if (key.primary()) forbidNulls(keyed, key.columns());
    }

    /** Checks a key's definition, and returns its index's, without a name. */
    static IndexDefinition indexFor(CompiledTable table, UniqueKey key) {
        if (key.primary()) requireNoPrimaryKey(table);
        if (new HashSet<>(key.columns()).size() < key.columns().size())
            throw new SengiException(SqlState.DUPLICATE_COLUMN, "a column appears twice in the key " + key.columns());
        IndexDefinition definition = new IndexDefinition(
                null,
                key.columns().stream().map(IndexKey::of).toList(),
                key.included(),
                true,
                key.nullsDistinct(),
                null);
        IndexEditor.check(table, definition, IndexOptions.DEFAULTS);
        return definition;
    }

    void addUsingIndex(
            String tableName, @Nullable String givenName, String indexName, boolean primary, Deferral deferral) {
        CompiledTable table = lockToAlter(tableName, TableLockMode.ACCESS_EXCLUSIVE);
        CompiledIndex index = adoptable(table, indexName);
        if (primary) requireNoPrimaryKey(table);
        String name = givenName == null ? indexName : givenName;
        if (!name.equals(indexName)) Naming.claim(tables, table.schemaId(), name, false);
        Naming.unusedConstraintName(table, name);
        if (deferral != Deferral.NOT_DEFERRABLE
                && table.inbound().stream().anyMatch(key -> key.parentIndexId() == index.id())) {
            throw new SengiException(
                    SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE,
                    "index \"" + indexName + "\" cannot become deferrable, because a foreign key refers to it");
        }
        CompiledTable keyed = tables.put(index.entry()
                .with(index.definition().named(name), new IndexEntry.Key(tables.newId(), primary, deferral)));
        if (primary) forbidNulls(keyed, index.keyNames());
    }

    private CompiledIndex adoptable(CompiledTable table, String name) {
        Entry entry = tables.entryNamed(SchemaNames.qualify(table.schema(), name));
        if (entry == null) throw new SengiException(SqlState.UNDEFINED_OBJECT, "index \"" + name + "\" does not exist");
        if (!(entry instanceof IndexEntry))
            throw new SengiException(SqlState.WRONG_OBJECT_TYPE, "\"" + name + "\" is not an index");
        CompiledIndex index = table.index(entry.id());
        if (index == null || index.entry().key() != null || index.state() != IndexState.VALID) {
            String why = index == null
                    ? "belongs to another table"
                    : index.entry().key() != null ? "is already associated with a constraint" : "is not valid";
            throw new SengiException(SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE, "index \"" + name + "\" " + why);
        }
        if (!index.isPlainUnique()
                || !index.options().equals(IndexOptions.DEFAULTS)
                || index.definition().keys().stream().anyMatch(key -> key.descending() || key.nullsFirst())) {
            throw new SengiException(
                    SqlState.WRONG_OBJECT_TYPE,
                    "index \"" + name
                            + "\" cannot back a constraint: it must be unique, not partial, and on columns in their default order");
        }
        return index;
    }

    private static void requireNoPrimaryKey(CompiledTable table) {
        if (primaryKey(table) != null)
            throw new SengiException(
                    SqlState.INVALID_TABLE_DEFINITION,
                    "multiple primary keys for table \"" + table.name() + "\" are not allowed");
    }

    static @Nullable CompiledIndex primaryKey(CompiledTable table) {
        return table.allIndexes().stream()
                .filter(index ->
                        index.entry().key() != null && index.entry().key().primary())
                .findFirst()
                .orElse(null);
    }

    void forbidNulls(CompiledTable table, List<String> columns) {
        TableEntry entry = table.entry();
        for (String column : columns) {
            int position = table.layout().storedPositionOf(table.position(column));
            TableEntry.StoredColumn stored = entry.columns().get(position);
            entry = entry.withColumn(position, stored.with(stored.column().notNull()));
        }
        if (!entry.equals(table.entry())) rows.checkNulls(tables.put(entry));
    }

    boolean drop(String tableName, String name, boolean ifExists, boolean cascade) {
        CompiledTable table = lockToAlter(tableName, TableLockMode.ACCESS_EXCLUSIVE);
        if (ifExists
                && table.constraints().stream().noneMatch(each -> each.name().equals(name))) {
            tables.notice(Notice.missing("constraint \"" + name + "\" of relation", table.name()));
            return false;
        }
        TableView.ConstraintView found = named(table, name);
        if (found.definition() instanceof UniqueKey)
            indexes.remove(table, requireNonNull(table.index(found.indexId())), cascade);
        if (found.definition() instanceof Check)
            tables.put(table.entry()
                    .withChecks(table.entry().checks().stream()
                            .filter(check -> check.id() != found.id())
                            .toList()));
        for (ForeignKeyEntry key : table.outbound()) {
            if (key.id() != found.id()) continue;
            checks.requireNoneOn(requireNonNull(tables.find(key.parentId())));
            foreignKeys.remove(key);
        }
        return true;
    }

    /** Writers have obeyed the constraint since it was added, so they need not be kept out. */
    void validate(String tableName, String name) {
        CompiledTable table = lockToAlter(tableName, TableLockMode.SHARE_UPDATE_EXCLUSIVE);
        TableView.ConstraintView found = named(table, name);
        if (found.definition() instanceof UniqueKey)
            throw new SengiException(
                    SqlState.WRONG_OBJECT_TYPE,
                    "constraint \"%s\" of relation \"%s\" is not a foreign key or check constraint"
                            .formatted(name, table.name()));
        if (found.options().valid()) return;
        if (found.definition() instanceof ForeignKey) {
            foreignKeys.validate(foreignKey(table, found));
        } else {
            rows.checkConditions(table, Set.of(name));
            TableEntry.StoredCheck check = check(table, found);
            tables.put(table.entry().withCheck(check.with(check.attributes().with(Attribute.NOT_VALID, false))));
        }
    }

    void rename(String tableName, String name, String newName) {
        CompiledTable table = tables.lock(tableName, TableLockMode.ACCESS_EXCLUSIVE, true);
        TableView.ConstraintView found = named(table, name);
        if (found.definition() instanceof UniqueKey) {
            indexes.rename(table, requireNonNull(table.index(found.indexId())), newName);
            return;
        }
        Naming.unusedConstraintName(table, newName);
        if (found.definition() instanceof ForeignKey) {
            tables.put(foreignKey(table, found).named(newName));
        } else {
            TableEntry.StoredCheck check = check(table, found);
            tables.put(table.entry().withCheck(check.named(newName)));
        }
    }

    void setDeferral(String tableName, String name, Deferral deferral) {
        CompiledTable table = lockToAlter(tableName, TableLockMode.ACCESS_EXCLUSIVE);
        TableView.ConstraintView found = named(table, name);
        if (!(found.definition() instanceof ForeignKey))
            throw new SengiException(
                    SqlState.WRONG_OBJECT_TYPE,
                    "constraint \"%s\" of relation \"%s\" is not a foreign key constraint"
                            .formatted(name, table.name()));
        tables.put(foreignKey(table, found).checked(deferral));
    }

    private static TableView.ConstraintView named(CompiledTable table, String name) {
        return table.constraints().stream()
                .filter(constraint -> constraint.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new SengiException(
                        SqlState.UNDEFINED_OBJECT,
                        "constraint \"%s\" of relation \"%s\" does not exist".formatted(name, table.name())));
    }

    private static ForeignKeyEntry foreignKey(CompiledTable table, TableView.ConstraintView view) {
        return table.outbound().stream()
                .filter(key -> key.id() == view.id())
                .findFirst()
                .orElseThrow();
    }

    private static TableEntry.StoredCheck check(CompiledTable table, TableView.ConstraintView view) {
        return table.entry().checks().stream()
                .filter(check -> check.id() == view.id())
                .findFirst()
                .orElseThrow();
    }
}
