package dev.sengi;

import static java.util.Objects.requireNonNull;

import dev.sengi.declaration.Declaration;
import dev.sengi.declaration.Respelling;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.mapping.Misuse;
import dev.sengi.schema.Column;
import dev.sengi.schema.Constraint;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.Expression;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.TableDefinition;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.IndexOptions;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.SchemaEditor;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import dev.sengi.statement.StatementRunner;
import dev.sengi.type.EnumLabels;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The tables, indexes and constraints, as one transaction sees and changes them. Changes commit or roll back with it,
 * and one that fails changes nothing. Each takes PostgreSQL's lock, which for most keeps everyone else out of the table
 * until the transaction ends, and gives PostgreSQL's default names and SQLSTATEs. {@link Database} has the ways to
 * index a table that stays in use.
 *
 * <p>Each method is a call of the {@link Transaction}: it belongs to that transaction's thread, and waits for the
 * table's lock up to the lock timeout. A missing table, or index to rebuild, is 42P01; a missing column is 42703; a
 * missing index or constraint to drop is 42704; and a table's or an index's name that is taken is 42P07. Rows that
 * break a new rule give a {@link dev.sengi.error.ConstraintViolationException}.
 *
 * <p>A column may be named as a record's component is, {@code createdAt} for {@code created_at}, except to drop or
 * rename it.
 */
public final class Schema {
    private final StatementRunner statements;
    private final Session session;

    /** Modifies a change as the SQL words of the same name do. A method refuses, with 22023, those it does not list. */
    public enum Flag {
        /** Do nothing if the object is missing. */
        IF_EXISTS,
        /** Do nothing if the name is taken. */
        IF_NOT_EXISTS,
        /** Also drop the foreign keys that depend on the object, or empty the tables that refer to it. */
        CASCADE,
        /** Number rows from the start again. */
        RESTART_IDENTITY;

        static Set<Flag> among(Flag[] given, Flag... allowed) {
            Set<Flag> flags = Set.copyOf(List.of(given));
            if (!List.of(allowed).containsAll(flags)) {
                throw Misuse.argument("this change takes the flags " + List.of(allowed) + ", not " + List.of(given));
            }
            return flags;
        }

        static boolean only(Flag[] given, Flag allowed) {
            return !among(given, allowed).isEmpty();
        }
    }

    Schema(StatementRunner statements) {
        this.statements = statements;
        this.session = statements.session;
    }

    /** The names of all tables, oldest first. */
    public List<String> tableNames() {
        return statements.call(
                () -> session.tables().stream().map(TableView::shortName).toList());
    }

    /** A table's definition, with all names filled in, and without GIN indexes, which only SQL defines; 42P01 if there is no such table. */
    public TableDefinition describe(String table) {
        TableView view = view(table);
        return new TableDefinition(
                view.shortName(),
                view.columns(),
                view.constraints().stream()
                        .map(TableView.ConstraintView::definition)
                        .toList(),
                view.indexes().stream()
                        .filter(index ->
                                index.constraint() == null && index.options().method() != IndexOptions.Method.GIN)
                        .map(IndexView::definition)
                        .toList());
    }

    /** The state of each of a table's indexes by name, oldest first, those of unique keys included. */
    public Map<String, IndexState> indexStates(String table) {
        Map<String, IndexState> states = new LinkedHashMap<>();
        for (IndexView index : view(table).indexes()) states.put(index.name(), index.state());
        return Collections.unmodifiableMap(states);
    }

    /** Makes a schema, whose tables are named with {@link SchemaNames#qualify}. Takes {@code IF_NOT_EXISTS}. */
    public void createSchema(String name, Flag... flags) {
        change(editor -> session.objects().createSchema(name, Flag.only(flags, Flag.IF_NOT_EXISTS)));
    }

    /** Drops an empty schema, or with {@code CASCADE} one and all that it holds. Takes {@code IF_EXISTS} too. */
    public void dropSchema(String name, Flag... flags) {
        drop(
                flags,
                (editor, ifExists, cascade) ->
                        session.objects().drop(ObjectKind.SCHEMA, List.of(name), ifExists, cascade));
    }

    /** Creates a table with its constraints and indexes. Takes {@link Flag#IF_NOT_EXISTS}. */
    public void createTable(TableDefinition table, Flag... flags) {
        change(editor -> editor.createTable(Respelling.resolved(table, session), Flag.only(flags, Flag.IF_NOT_EXISTS)));
    }

    /** Drops a table, whose space returns at commit. Takes {@link Flag#IF_EXISTS} and {@link Flag#CASCADE}. */
    public void dropTable(String table, Flag... flags) {
        drop(flags, (editor, ifExists, cascade) -> editor.dropTables(List.of(table), ifExists, cascade));
    }

    /** Empties a table at once. Takes {@link Flag#RESTART_IDENTITY} and {@link Flag#CASCADE}. */
    public void truncate(String table, Flag... flags) {
        Set<Flag> given = Flag.among(flags, Flag.RESTART_IDENTITY, Flag.CASCADE);
        change(editor ->
                editor.truncate(List.of(table), given.contains(Flag.RESTART_IDENTITY), given.contains(Flag.CASCADE)));
    }

    /** Renames a table. Its handles keep the old name. */
    public void renameTable(String table, String newName) {
        change(editor -> editor.renameTable(table, newName));
    }

    /**
     * Adds a column at the end. The table is rewritten only for an identity or a volatile default. Takes
     * {@link Flag#IF_NOT_EXISTS}.
     */
    public void addColumn(String table, Column column, Flag... flags) {
        change(editor ->
                editor.addColumn(table, namesOf(table).generation(column), Flag.only(flags, Flag.IF_NOT_EXISTS)));
    }

    /**
     * Drops a column and the table's indexes and constraints on it, without a rewrite. Takes {@link Flag#IF_EXISTS} and
     * {@link Flag#CASCADE}.
     */
    public void dropColumn(String table, String column, Flag... flags) {
        drop(
                flags,
                (editor, ifExists, cascade) ->
                        editor.dropColumn(table, ifExists ? column : exact(table, column), ifExists, cascade));
    }

    /** Renames a column, in indexes and constraints too. */
    public void renameColumn(String table, String column, String newName) {
        change(editor -> editor.renameColumn(table, exact(table, column), newName));
    }

    /** Lets a column hold null, or refuses that, checking the rows already there. */
    public void setNullable(String table, String column, boolean nullable) {
        change(editor -> editor.setNullable(table, namesOf(table).column(column), nullable));
    }

    /** Sets a column's default for later inserts, or drops it if the value is null. */
    public void setDefault(String table, String column, @Nullable Expression value) {
        change(editor -> editor.setDefault(table, namesOf(table).column(column), value));
    }

    /** Adds a constraint, checking the rows already there. */
    public void addConstraint(String table, Constraint constraint) {
        change(editor -> editor.addConstraint(table, namesOf(table).constraint(constraint, this::namesOf)));
    }

    /** Makes a valid unique index a unique constraint of the same name, at once. */
    public void addUniqueKeyUsingIndex(String table, String index, Deferral deferral) {
        change(editor -> editor.addConstraintUsingIndex(table, null, index, false, deferral));
    }

    /** Makes a valid unique index the primary key, of the same name. Its columns then refuse null. */
    public void addPrimaryKeyUsingIndex(String table, String index, Deferral deferral) {
        change(editor -> editor.addConstraintUsingIndex(table, null, index, true, deferral));
    }

    /** Drops a constraint, with its index if it has one. Takes {@link Flag#IF_EXISTS} and {@link Flag#CASCADE}. */
    public void dropConstraint(String table, String name, Flag... flags) {
        drop(flags, (editor, ifExists, cascade) -> editor.dropConstraint(table, name, ifExists, cascade));
    }

    /** Builds an index, keeping writers out until the transaction ends. Takes {@link Flag#IF_NOT_EXISTS}. */
    public void createIndex(String table, IndexDefinition index, Flag... flags) {
        change(editor -> editor.createIndex(table, namesOf(table).index(index), Flag.only(flags, Flag.IF_NOT_EXISTS)));
    }

    /** Drops an index that enforces no constraint. Takes {@link Flag#IF_EXISTS} and {@link Flag#CASCADE}. */
    public void dropIndex(String index, Flag... flags) {
        drop(flags, (editor, ifExists, cascade) -> editor.dropIndex(index, ifExists, cascade));
    }

    /** Rebuilds an index, which makes it valid. */
    public void reindex(String index) {
        change(editor -> editor.reindexIndex(index));
    }

    /** Rebuilds all of a table's indexes. */
    public void reindexTable(String table) {
        change(editor -> editor.reindexTable(table));
    }

    void establish(Declaration declaration, boolean readOnly) {
        statements.perform(() -> declaration.establish(session, readOnly));
    }

    /**
     * The enum type of that name, made if it is missing, with a label for each constant. Give it to a column with {@link TableDefinition#column}.
     * Constants that an existing type lacks are added in their places, and can be stored once this transaction has committed.
     */
    public DataType enumType(String name, Class<? extends Enum<?>> constants) {
        List<String> labels =
                Arrays.stream(constants.getEnumConstants()).map(Enum::name).toList();
        change(editor -> {
            DataType type = session.catalog().type(name);
            if (type == null) {
                session.objects().createEnum(name, labels);
                return;
            }
            EnumLabels known = requireNonNull(EnumLabels.in(type));
            String first =
                    known.labels().isEmpty() ? null : known.labels().get(0).text();
            for (int i = 0; i < labels.size(); i++) {
                if (!known.has(labels.get(i)))
                    session.objects()
                            .addEnumLabel(name, labels.get(i), i == 0 ? first : labels.get(i - 1), i == 0, true);
            }
        });
        return requireNonNull(session.catalog().type(name));
    }

    private Respelling namesOf(String table) {
        return Respelling.forTable(session.findTable(table));
    }

    /** A step that is run twice must not find another column the second time, and drop or rename that. */
    private String exact(String table, String column) {
        String meant = namesOf(table).column(column);
        if (meant.equals(column)) return column;
        throw new SengiException(
                SqlState.UNDEFINED_COLUMN,
                "column \"%s\" of table \"%s\" does not exist; to drop or rename \"%s\", give that name"
                        .formatted(column, SchemaNames.display(table), meant));
    }

    @FunctionalInterface
    private interface Drop {
        void run(SchemaEditor editor, boolean ifExists, boolean cascade);
    }

    private void drop(Flag[] flags, Drop drop) {
        Set<Flag> given = Flag.among(flags, Flag.IF_EXISTS, Flag.CASCADE);
        change(editor -> drop.run(editor, given.contains(Flag.IF_EXISTS), given.contains(Flag.CASCADE)));
    }

    private void change(Consumer<SchemaEditor> change) {
        statements.refuseInBatch("a schema change");
        statements.perform(() -> {
            statements.closeScans();
            statements.atomically(() -> change.accept(session.schema()));
        });
    }

    private TableView view(String table) {
        return statements.call(() -> session.table(table, TableLockMode.ACCESS_SHARE, WaitPolicy.WAIT));
    }
}
