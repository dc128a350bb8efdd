package dev.sengi.spi;

import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Changes to what is not a table, and to the names and comments of everything. The rules of {@link SchemaEditor} hold. */
public interface ObjectEditor {
    boolean createSchema(String name, boolean ifNotExists);

    /** Drops schemas, tables, sequences or views; 2BP01 if something depends on them and there is no {@code cascade}. */
    void drop(ObjectKind kind, List<String> names, boolean ifExists, boolean cascade);

    void dropTemporaryObjects();

    /** Fails unless there is such an object, for a statement that changes nothing of it. */
    void requireExisting(ObjectKind kind, String name);

    /** The qualified name that a new object of that name gets. It makes the session's temporary schema if that is meant. */
    String nameToCreate(String name);

    /** Has each commit drop a temporary table, or else empty it. */
    void clearAtCommit(String table, boolean drop);

    /** As in SQL, {@code TABLE} stands for any relation here and in {@link #setSchema}. */
    void rename(ObjectKind kind, String name, String newName);

    /** A table takes its indexes and its sequences along. */
    void setSchema(ObjectKind kind, String name, String schema);

    boolean createSequence(String name, SequenceChange options, boolean ifNotExists);

    void alterSequence(String name, SequenceChange change);

    /** Makes a sequence go when that column does; with no table, makes it stand alone. */
    void setSequenceOwner(String sequence, @Nullable String table, String column);

    /** As {@link SchemaEditor#addColumn}, with options for its sequence. */
    boolean addIdentityColumn(String table, Column column, SequenceChange options, boolean ifNotExists);

    /** Gives its options to the sequence of an identity column that was just made. */
    void configureIdentity(String table, String column, SequenceChange options);

    void addIdentity(String table, String column, Column.Identity kind, SequenceChange options);

    void alterIdentity(String table, String column, Column.@Nullable Identity kind, SequenceChange change);

    boolean dropIdentity(String table, String column, boolean ifExists);

    /** A view that is replaced keeps its id, and must keep its columns; it may gain more. */
    void define(String name, Definition definition, boolean orReplace);

    void renameViewColumn(String view, String column, String newName);

    void createEnum(String name, List<String> labels);

    /** Puts the label beside its neighbour, or without one at the end. It cannot be used until the transaction has committed. */
    void addEnumLabel(String type, String label, @Nullable String neighbour, boolean before, boolean ifNotExists);

    void renameEnumLabel(String type, String label, String newLabel);

    /** Lets an enum and a type of text stand for each other in assignments, or if implicit everywhere. */
    void createCast(DataType from, DataType to, boolean assignment, boolean implicit);

    /** Returns false if there is none. */
    boolean dropCast(DataType from, DataType to);

    /** Here and below, empty text removes the comment. */
    void comment(ObjectKind kind, String name, String text);

    void commentOnColumn(String relation, String column, String text);

    void commentOnConstraint(String table, String constraint, String text);

    RoutineEditor routines();
}
