package dev.sengi.spi;

import dev.sengi.schema.Column;
import dev.sengi.schema.Constraint;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.Expression;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.TableDefinition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Changes to the schema, each taking the lock that PostgreSQL takes and giving its default names and SQLSTATEs. After a
 * failure the caller must roll back the transaction or a savepoint. Methods with an {@code if} flag return whether they
 * did anything.
 */
public interface SchemaEditor {
    boolean createTable(TableDefinition table, boolean ifNotExists);

    /** With {@code cascade}, also drops the views and other tables' foreign keys that depend on them. */
    void dropTables(List<String> tables, boolean ifExists, boolean cascade);

    /** With {@code cascade}, also empties the tables that refer to them. */
    void truncate(List<String> tables, boolean restartIdentity, boolean cascade);

    void renameTable(String table, String newName);

    /** Notes that the table meets a declaration. Readers and writers go on. */
    void markDeclaration(String table, DeclarationMark mark);

    /** Constraints on the new column are added afterwards, through {@link #addConstraint}. */
    boolean addColumn(String table, Column column, boolean ifNotExists);

    boolean dropColumn(String table, String column, boolean ifExists, boolean cascade);

    void renameColumn(String table, String column, String newName);

    void setNullable(String table, String column, boolean nullable);

    void setDefault(String table, String column, @Nullable Expression value);

    /** Changes the types of some columns at once, rewriting the table unless every value stays as it is. */
    void changeTypes(String table, List<TypeChange> changes);

    /** Makes a generated column an ordinary one, which keeps its values. */
    boolean dropExpression(String table, String column, boolean ifExists);

    /** Checks the rows already there. */
    default void addConstraint(String table, Constraint constraint) {
        addConstraint(table, constraint, ConstraintOptions.DEFAULTS);
    }

    void addConstraint(String table, Constraint constraint, ConstraintOptions options);

    /** Holds the older rows to a constraint that was added as not valid. Readers and writers go on. */
    void validateConstraint(String table, String name);

    /** A unique key's index is renamed with it. */
    void renameConstraint(String table, String name, String newName);

    /** Changes when a foreign key is checked. */
    void setDeferral(String table, String foreignKey, Deferral deferral);

    /** A unique key is renamed with its index. Readers and writers go on. */
    void renameIndex(String index, String newName);

    /** Makes a valid unique index a constraint, renaming it to {@code name} if one is given. */
    void addConstraintUsingIndex(String table, @Nullable String name, String index, boolean primary, Deferral deferral);

    boolean dropConstraint(String table, String name, boolean ifExists, boolean cascade);

    /** Keeps writers out while it builds. */
    boolean createIndex(String table, IndexDefinition index, IndexOptions options, boolean ifNotExists);

    default boolean createIndex(String table, IndexDefinition index, boolean ifNotExists) {
        return createIndex(table, index, IndexOptions.DEFAULTS, ifNotExists);
    }

    boolean dropIndex(String index, boolean ifExists, boolean cascade);

    void reindexIndex(String index);

    void reindexTable(String table);
}
