package dev.sengi.spi;

import dev.sengi.expression.Context;
import dev.sengi.expression.SessionSequences;
import dev.sengi.schema.Isolation;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One line of work: at most one transaction at a time, used by one thread at a time. Only {@link #cancel} and {@link #isValid} may be
 * called from another.
 */
public interface Session extends AutoCloseable {
    /** Takes no id, no snapshot and no lock. */
    void begin(Isolation isolation, boolean readOnly);

    boolean inTransaction();

    /** Whether it can read and write: the database runs, and has not lost the open transaction. For any thread. */
    boolean isValid();

    /**
     * Promises that only the current thread uses the session until it is closed. Another session on this thread that
     * would wait for this one then fails at once.
     */
    void bindToThread();

    /** Changes the transaction's modes; 25001 where PostgreSQL refuses that after the first statement. */
    void setModes(Isolation isolation, boolean readOnly);

    /** Has a serializable, read-only transaction wait at its first statement for a snapshot that cannot fail. 25001 if that is past. */
    void setDeferrable(boolean deferrable);

    /** When the transaction began, in whole microseconds. */
    Instant transactionTime();

    /** Runs the deferred checks and commits. Whatever happens, the transaction is over; a failure rolls it back. */
    void commit();

    /** Does nothing outside a transaction. Never fails. */
    void rollback();

    /** Returns the new savepoint's depth, from 1. */
    int savepoint();

    /** Undoes all since that savepoint (rows, schema, locks, pending checks), keeps it, and drops deeper ones. */
    void rollbackTo(int depth);

    /** Forgets that savepoint and deeper ones, keeping their work. */
    void release(int depth);

    /** Defers the named constraints, or all if none is named; or makes them immediate and runs their checks now. */
    void setConstraints(List<String> names, boolean deferred);

    /** The longest wait for any one lock; zero for no limit. */
    void setLockTimeout(Duration timeout);

    /** The zone of defaults, checks and messages, and of the constants in new definitions. At first UTC. */
    void setTimeZone(ZoneId zone);

    ZoneId timeZone();

    /** What runs triggers and stored functions; 0A000 if the module {@code sql} is absent. */
    RoutineRunner routines();

    /** For a session of SQL, which brings its own. It is asked for when it is first needed. */
    void setRoutines(Supplier<RoutineRunner> runner);

    SessionMonitor monitor();

    /** What expressions are evaluated in. */
    Context context();

    /** Tells the user something, if anyone listens. */
    void notice(Notice notice);

    /** Says who hears the notices, on the session's own thread. At first nobody does. */
    void setNoticeListener(Consumer<Notice> listener);

    /** Null until SQL has given the session its settings. */
    @Nullable
    SessionSettings settings();

    void setSettings(SessionSettings settings);

    void setSynchronousCommit(boolean synchronous);

    /** Whether commits wait for the log; at first, as the store's options say. */
    boolean synchronousCommit();

    /** Forgets an earlier cancel, and gives the work that follows so long before it fails with 57014; zero for ever. */
    void startClock(Duration statementTimeout);

    /** Fails the running work with 57014, soon. */
    void cancel();

    /**
     * Aborts the transaction, frees its locks and refuses all later work. For another thread, which must make sure that
     * the session is not being closed meanwhile.
     */
    void terminate();

    /** Throws if cancelled or out of time. Cheap; for loops that make no other call. */
    void checkCancelled();

    /**
     * Starts a statement. Under repeatable read the first one fixes the transaction's snapshot; under read committed
     * its snapshot is taken at its first read, so lock its tables before that. Several may be open if all but the
     * newest only read. The transaction's end closes them, as does a rollback to a savepoint older than they are.
     */
    Command command();

    /**
     * Locks a table until the transaction ends, and returns it as it is once the lock is held; 42P01 if missing. The
     * same instance comes back until the table's definition changes, so a plan is current while its views are.
     */
    TableView table(String name, TableLockMode mode, WaitPolicy policy);

    /** Looks without locking, in or outside a transaction. */
    @Nullable
    TableView findTable(String name);

    /** The table that has an index of that name, without locking. */
    @Nullable
    TableView findTableOfIndex(String indexName);

    /** All tables in order of creation, without locking. */
    List<TableView> tables();

    /** Everything in the catalog, without locking. */
    CatalogView catalog();

    /** Locks a table, view or sequence until the transaction ends; null if there is none. */
    @Nullable
    CatalogObject lockRelation(String name, TableLockMode mode);

    /** Where names without a schema are sought and made. At first {@code public}. It ignores transactions. */
    void setSearchPath(List<String> schemas);

    /** Changes whenever a name may have come to mean something else to this session. */
    long namesVersion();

    /** As {@link #namesVersion}, but the search path does not count. */
    long catalogVersion();

    /** {@code nextval} and its kin, which need a transaction. */
    SessionSequences sequences();

    /** Changes to schemas, sequences, identities, views and comments, as part of the open transaction. */
    ObjectEditor objects();

    /** Schema changes, as part of the open transaction. */
    SchemaEditor schema();

    /** The statistics by which queries are planned. */
    Analyzer analyzer();

    /** Work that runs transactions of its own. */
    MaintenanceOperations maintenance();

    /** Rolls back what is open. */
    @Override
    void close();
}
