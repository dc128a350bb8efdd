package dev.sengi.sql.syntax;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.schema.Isolation;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.MaintenanceOperations;
import dev.sengi.spi.Session;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One parsed statement. */
public sealed interface Statement {
    /** A statement that reads or writes rows, and so needs a plan. */
    sealed interface Planned extends Statement permits Select, Write, Explain {}

    /** An insert, update, delete or merge. */
    sealed interface Write extends Planned {
        Select.Table table();

        /** Empty for none. */
        List<Select.Output> returning();
    }

    /** With no columns named, the source fills the table's first ones; {@code default values} is one empty row. */
    record Insert(
            Select.Table table,
            List<String> columns,
            Overriding overriding,
            Select source,
            @Nullable OnConflict onConflict,
            List<Select.Output> returning)
            implements Write {}

    /** Whose value for an identity column an insert sets aside. */
    enum Overriding {
        NOTHING,
        /** A value is stored even if the column is generated always. */
        SYSTEM_VALUE,
        /** The column takes its next number, whatever is given. */
        USER_VALUE
    }

    /**
     * What an insert does about a taken key.
     *
     * @param keys the target's columns or expressions; empty if there is no target or it is a constraint
     * @param assignments empty for {@code do nothing}
     */
    record OnConflict(
            List<Expr> keys,
            @Nullable Expr predicate,
            @Nullable String constraint,
            List<Assignment> assignments,
            @Nullable Expr where) {}

    /** One {@code column = value} of a {@code set} list. */
    record Assignment(String column, Expr value) {}

    /** An {@code update}. Its other tables, if any, are those of a query that has nothing else. */
    record Update(
            Select.Table table,
            List<Assignment> assignments,
            @Nullable Select from,
            @Nullable Expr where,
            List<Select.Output> returning)
            implements Write {}

    /** A {@code delete}, with its other tables as in an {@link Update}. */
    record Delete(
            Select.Table table,
            @Nullable Select using,
            @Nullable Expr where,
            List<Select.Output> returning) implements Write {}

    /** A {@code merge}, with its source as the other tables of an {@link Update} are. */
    record Merge(Select.Table table, Select source, Expr on, List<When> clauses) implements Write {
        @Override
        public List<Select.Output> returning() {
            return List.of();
        }
    }

    /**
     * A clause of a {@code merge}.
     *
     * @param action an insert of one row of values, or an update or delete without clauses; null for {@code do nothing}
     */
    record When(
            boolean matched,
            @Nullable Expr condition,
            @Nullable Write action) {}

    /** A write behind a {@code with} clause. */
    record WriteWith(With with, Write write) implements Write {
        @Override
        public Select.Table table() {
            return write.table();
        }

        @Override
        public List<Select.Output> returning() {
            return write.returning();
        }
    }

    /** An {@code explain}, which with {@code analyze} runs the statement too. */
    record Explain(boolean analyze, boolean costs, Planned statement) implements Planned {}

    /**
     * A change to the schema, or other work that the engine does in the open transaction and that has no result.
     *
     * @param tag PostgreSQL's command tag
     * @param tables the tables that it names, so that the catalog's can be kept from it
     */
    record Define(String tag, List<String> tables, Consumer<Session> work) implements Statement {}

    /** What a commit does to a temporary table. */
    enum OnCommit {
        UNSAID,
        PRESERVE_ROWS,
        DELETE_ROWS,
        DROP;

        public void applyTo(Session session, String table) {
            if (this == UNSAID) return;
            if (!requireNonNull(session.catalog().relation(table)).temporary())
                throw new SengiException(
                        SqlState.INVALID_TABLE_DEFINITION, "ON COMMIT can only be used on temporary tables");
            if (this != PRESERVE_ROWS) session.objects().clearAtCommit(table, this == DROP);
        }
    }

    /** A {@code create table as} or a {@code select into}. The names are for the first columns. */
    record CreateTableAs(
            String table, boolean ifNotExists, List<String> columns, Select query, boolean withData, OnCommit onCommit)
            implements Statement {}

    /** A {@code create view}, with the text of its query. The names are for the first columns. */
    record CreateView(String name, boolean orReplace, List<String> columns, String query) implements Statement {}

    /** Work that runs transactions of its own. The description names it when it is refused inside one. */
    record Maintain(String tag, String description, Consumer<MaintenanceOperations> work) implements Statement {}

    /** A {@code copy} of rows from the client. No columns means all. */
    record CopyFrom(
            String table,
            List<String> columns,
            CopyOptions options,
            @Nullable Expression where) implements Statement {}

    /** A {@code copy} of a table to the client. No columns means all. */
    record CopyTo(String table, List<String> columns, CopyOptions options) implements Statement {}

    /** A {@code copy} of a statement's result to the client. */
    record CopyQuery(Planned query, CopyOptions options) implements Statement {}

    /** See {@link RoutineStatement}. */
    non-sealed interface OnRoutines extends Statement {}

    /** A {@code checkpoint}. */
    record Checkpoint() implements Statement {}

    /** A transaction's modes; null for those not given. */
    record Modes(
            @Nullable Isolation isolation,
            @Nullable Boolean readOnly,
            @Nullable Boolean deferrable) {}

    /** A {@code begin} or {@code start transaction}, as the tag says. */
    record Begin(String tag, Modes modes) implements Statement {}

    /** A {@code set transaction}. */
    record SetTransaction(Modes modes) implements Statement {}

    /** A {@code commit}. */
    record Commit() implements Statement {}

    /** A {@code rollback}. */
    record Rollback() implements Statement {}

    /** A {@code savepoint}. */
    record Savepoint(String name) implements Statement {}

    /** A {@code rollback to}. */
    record RollbackTo(String name) implements Statement {}

    /** A {@code release}. */
    record Release(String name) implements Statement {}

    /** A {@code set constraints}; no names means all. */
    record SetConstraints(List<String> names, boolean deferred) implements Statement {}

    /** A {@code lock table}. */
    record LockTables(List<String> tables, TableLockMode mode, WaitPolicy policy) implements Statement {}

    /** A {@code set}; a null value means the default. */
    record SetSetting(String name, @Nullable String value, boolean local) implements Statement {}

    /** A {@code reset}; a null name means all. */
    record Reset(@Nullable String name) implements Statement {}

    /** A {@code show}; a null name means all. */
    record Show(@Nullable String name) implements Statement {}

    /** A {@code set session characteristics}. */
    record SetCharacteristics(Modes modes, boolean local) implements Statement {}

    /** A {@code discard}. */
    enum Discard implements Statement {
        ALL,
        PLANS,
        SEQUENCES,
        TEMP
    }

    /** A {@code prepare}, with the text of its statement. The types are for the first parameters. */
    record Prepare(String name, List<DataType> types, String text) implements Statement {}

    /** An {@code execute}. */
    record Execute(String name, List<Expr> arguments) implements Statement {}

    /** A {@code deallocate}; a null name means all. */
    record Deallocate(@Nullable String name) implements Statement {}

    /** A {@code declare} of a cursor. */
    record Declare(String name, boolean binary, boolean withHold, Select query) implements Statement {}

    /**
     * A {@code fetch}, or a {@code move}, which gives only the count.
     *
     * @param count how many rows to pass; negative for backward
     */
    record Fetch(String cursor, Direction direction, long count, boolean move) implements Statement {}

    enum Direction {
        /** Gives every row that it passes. */
        FORWARD,
        /** Gives the last of them. */
        RELATIVE,
        /** As {@link #RELATIVE}, counted from the start. */
        ABSOLUTE
    }

    /** A {@code close} of a cursor; a null name means all. */
    record Close(@Nullable String cursor) implements Statement {}

    /** Text that could not be parsed. It fails when its turn comes, after the statements before it have run. */
    record Invalid(
            String sqlState, String message, @Nullable SengiException cause) implements Statement {
        Invalid(SengiException cause) {
            this(cause.sqlState(), String.valueOf(cause.getMessage()), cause);
        }

        /** A new one each time, for the thread that runs it. */
        public SengiException failure() {
            SengiException failure = new SengiException(sqlState, message);
            return cause == null ? failure : failure.withFieldsOf(cause);
        }
    }
}
