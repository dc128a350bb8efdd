package dev.sengi.ddl;

import dev.sengi.guard.CallGuard;
import dev.sengi.schema.Column;
import dev.sengi.schema.Constraint;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.Expression;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.TableDefinition;
import dev.sengi.session.SessionTransaction;
import dev.sengi.spi.ConstraintOptions;
import dev.sengi.spi.DeclarationMark;
import dev.sengi.spi.IndexOptions;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.SchemaEditor;
import dev.sengi.spi.TypeChange;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Passes each change to its editor, through the session's guard. */
public final class SchemaChanges implements SchemaEditor {
    private final SessionTransaction transaction;
    private final CallGuard guard;
    private final Runnable requireOwner;
    private final Drops drops;
    private final NameEditor names;
    private final TableEditor tables;
    private final ColumnEditor columns;
    private final ColumnTypeEditor types;
    private final ConstraintEditor constraints;
    private final IndexEditor indexes;

    /** Takes a check that fails once the backend is no longer the caller's. */
    public SchemaChanges(Editors editors, SessionTransaction transaction, CallGuard guard, Runnable requireOwner) {
        this.transaction = transaction;
        this.guard = guard;
        this.requireOwner = requireOwner;
        this.drops = editors.drops;
        this.names = editors.names;
        this.tables = editors.tables;
        this.columns = editors.columns;
        this.types = editors.columnTypes;
        this.constraints = editors.constraints;
        this.indexes = editors.indexes;
    }

    @Override
    public boolean createTable(TableDefinition table, boolean ifNotExists) {
        return attempt(() -> tables.create(table, ifNotExists));
    }

    @Override
    public void dropTables(List<String> names, boolean ifExists, boolean cascade) {
        change(() -> drops.drop(ObjectKind.TABLE, names, ifExists, cascade));
    }

    @Override
    public void truncate(List<String> names, boolean restartIdentity, boolean cascade) {
        change(() -> tables.truncate(names, restartIdentity, cascade));
    }

    @Override
    public void renameTable(String table, String newName) {
        change(() -> names.rename(ObjectKind.TABLE, table, newName));
    }

    @Override
    public void markDeclaration(String table, DeclarationMark mark) {
        change(() -> tables.markDeclaration(table, mark));
    }

    @Override
    public boolean addColumn(String table, Column column, boolean ifNotExists) {
        return attempt(() -> columns.add(table, column, ifNotExists));
    }

    @Override
    public boolean dropColumn(String table, String column, boolean ifExists, boolean cascade) {
        return attempt(() -> columns.drop(table, column, ifExists, cascade));
    }

    @Override
    public void renameColumn(String table, String column, String newName) {
        change(() -> columns.rename(table, column, newName));
    }

    @Override
    public void setNullable(String table, String column, boolean nullable) {
        change(() -> columns.setNullable(table, column, nullable));
    }

    @Override
    public void setDefault(String table, String column, @Nullable Expression value) {
        change(() -> columns.setDefault(table, column, value));
    }

    @Override
    public void changeTypes(String table, List<TypeChange> changes) {
        change(() -> types.change(table, changes));
    }

    @Override
    public boolean dropExpression(String table, String column, boolean ifExists) {
        return attempt(() -> columns.dropExpression(table, column, ifExists));
    }

    @Override
    public void addConstraint(String table, Constraint constraint, ConstraintOptions options) {
        change(() -> constraints.add(table, constraint, options));
    }

    @Override
    public void validateConstraint(String table, String name) {
        change(() -> constraints.validate(table, name));
    }

    @Override
    public void renameConstraint(String table, String name, String newName) {
        change(() -> constraints.rename(table, name, newName));
    }

    @Override
    public void setDeferral(String table, String foreignKey, Deferral deferral) {
        change(() -> constraints.setDeferral(table, foreignKey, deferral));
    }

    @Override
    public void renameIndex(String index, String newName) {
        change(() -> indexes.rename(index, newName));
    }

    @Override
    public void addConstraintUsingIndex(
            String table, @Nullable String name, String index, boolean primary, Deferral deferral) {
        change(() -> constraints.addUsingIndex(table, name, index, primary, deferral));
    }

    @Override
    public boolean dropConstraint(String table, String name, boolean ifExists, boolean cascade) {
        return attempt(() -> constraints.drop(table, name, ifExists, cascade));
    }

    @Override
    public boolean createIndex(String table, IndexDefinition index, IndexOptions options, boolean ifNotExists) {
        return attempt(() -> indexes.create(table, index, options, ifNotExists));
    }

    @Override
    public boolean dropIndex(String index, boolean ifExists, boolean cascade) {
        return attempt(() -> indexes.drop(index, ifExists, cascade));
    }

    @Override
    public void reindexIndex(String index) {
        change(() -> indexes.reindex(index));
    }

    @Override
    public void reindexTable(String table) {
        change(() -> indexes.reindexTable(table));
    }

    void change(Runnable edit) {
        attempt(() -> {
            edit.run();
            return true;
        });
    }

    boolean attempt(BooleanSupplier edit) {
        return call(edit::getAsBoolean);
    }

    <T> T call(Supplier<T> edit) {
        requireOwner.run();
        return guard.call(() -> {
            // It counts as a statement, and so fixes the snapshot under repeatable read.
            transaction.startCommand();
            transaction.requireWritable();
            return edit.get();
        });
    }
}
