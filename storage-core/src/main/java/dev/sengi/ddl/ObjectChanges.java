package dev.sengi.ddl;

import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.spi.Definition;
import dev.sengi.spi.ObjectEditor;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.RoutineEditor;
import dev.sengi.spi.SequenceChange;
import dev.sengi.type.TypeCast;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Passes each change to its editor, as {@link SchemaChanges} does. */
public final class ObjectChanges implements ObjectEditor {
    private final Editors editors;
    private final SchemaChanges guarded;
    private final CommitActions commitActions;

    public ObjectChanges(Editors editors, SchemaChanges guarded, CommitActions commitActions) {
        this.commitActions = commitActions;
        this.editors = editors;
        this.guarded = guarded;
    }

    @Override
    public boolean createSchema(String name, boolean ifNotExists) {
        return guarded.attempt(() -> editors.names.createSchema(name, ifNotExists));
    }

    @Override
    public void drop(ObjectKind kind, List<String> names, boolean ifExists, boolean cascade) {
        guarded.change(() -> editors.drops.drop(kind, names, ifExists, cascade));
    }

    @Override
    public void dropTemporaryObjects() {
        guarded.change(() -> editors.drops.dropTemporaryObjects());
    }

    @Override
    public void rename(ObjectKind kind, String name, String newName) {
        guarded.change(() -> editors.names.rename(kind, name, newName));
    }

    @Override
    public void setSchema(ObjectKind kind, String name, String schema) {
        guarded.change(() -> editors.names.setSchema(kind, name, schema));
    }

    @Override
    public boolean createSequence(String name, SequenceChange options, boolean ifNotExists) {
        return guarded.attempt(() -> editors.sequences.create(name, options, ifNotExists));
    }

    @Override
    public void alterSequence(String name, SequenceChange change) {
        guarded.change(() -> editors.sequences.alter(name, change));
    }

    @Override
    public void setSequenceOwner(String sequence, @Nullable String table, String column) {
        guarded.change(() -> editors.sequences.setOwner(sequence, table, column));
    }

    @Override
    public boolean addIdentityColumn(String table, Column column, SequenceChange options, boolean ifNotExists) {
        return guarded.attempt(() -> editors.columns.add(
                table, column, ifNotExists, () -> editors.identities.configure(table, column.name(), options)));
    }

    @Override
    public void configureIdentity(String table, String column, SequenceChange options) {
        guarded.change(() -> editors.identities.configure(table, column, options));
    }

    @Override
    public void addIdentity(String table, String column, Column.Identity kind, SequenceChange options) {
        guarded.change(() -> editors.identities.add(table, column, kind, options));
    }

    @Override
    public void alterIdentity(String table, String column, Column.@Nullable Identity kind, SequenceChange change) {
        guarded.change(() -> editors.identities.alter(table, column, kind, change));
    }

    @Override
    public boolean dropIdentity(String table, String column, boolean ifExists) {
        return guarded.attempt(() -> editors.identities.drop(table, column, ifExists));
    }

    @Override
    public void define(String name, Definition definition, boolean orReplace) {
        guarded.change(() -> editors.definitions.define(name, definition, orReplace));
    }

    @Override
    public void renameViewColumn(String view, String column, String newName) {
        guarded.change(() -> editors.definitions.renameColumn(view, column, newName));
    }

    @Override
    public void comment(ObjectKind kind, String name, String text) {
        guarded.change(() -> editors.comments.onObject(kind, name, text));
    }

    @Override
    public void commentOnColumn(String relation, String column, String text) {
        guarded.change(() -> editors.comments.onColumn(relation, column, text));
    }

    @Override
    public void commentOnConstraint(String table, String constraint, String text) {
        guarded.change(() -> editors.comments.onConstraint(table, constraint, text));
    }

    @Override
    public String nameToCreate(String name) {
        return guarded.call(() -> editors.names.nameToCreate(name));
    }

    @Override
    public void clearAtCommit(String table, boolean drop) {
        guarded.change(() -> commitActions.add(table, drop));
    }

    @Override
    public void requireExisting(ObjectKind kind, String name) {
        guarded.change(() -> editors.names.requireExisting(kind, name));
    }

    @Override
    public void createEnum(String name, List<String> labels) {
        guarded.change(() -> editors.enums.create(name, labels));
    }

    @Override
    public void addEnumLabel(
            String type, String label, @Nullable String neighbour, boolean before, boolean ifNotExists) {
        guarded.change(() ->
                commitActions.addExtendedEnum(editors.enums.addLabel(type, label, neighbour, before, ifNotExists)));
    }

    @Override
    public void renameEnumLabel(String type, String label, String newLabel) {
        guarded.change(() -> editors.enums.renameLabel(type, label, newLabel));
    }

    @Override
    public void createCast(DataType from, DataType to, boolean assignment, boolean implicit) {
        TypeCast.Level level =
                implicit ? TypeCast.Level.IMPLICIT : assignment ? TypeCast.Level.ASSIGNMENT : TypeCast.Level.EXPLICIT;
        guarded.change(() -> editors.enums.setCast(from, to, level));
    }

    @Override
    public boolean dropCast(DataType from, DataType to) {
        return guarded.attempt(() -> editors.enums.setCast(from, to, null));
    }

    @Override
    public RoutineEditor routines() {
        return new RoutineChanges(editors, guarded);
    }
}
