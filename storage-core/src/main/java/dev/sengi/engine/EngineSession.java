package dev.sengi.engine;

import dev.sengi.catalog.Entry;
import dev.sengi.catalog.IndexEntry;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Context;
import dev.sengi.expression.SessionSequences;
import dev.sengi.schema.Isolation;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.session.SessionIdentity;
import dev.sengi.spi.Analyzer;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.CatalogView;
import dev.sengi.spi.Command;
import dev.sengi.spi.MaintenanceOperations;
import dev.sengi.spi.Notice;
import dev.sengi.spi.ObjectEditor;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.RoutineRunner;
import dev.sengi.spi.SchemaEditor;
import dev.sengi.spi.Session;
import dev.sengi.spi.SessionMonitor;
import dev.sengi.spi.SessionSettings;
import dev.sengi.spi.StoreOptions;
import dev.sengi.spi.TableView;
import dev.sengi.table.CompiledTable;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A borrowed backend. Once closed it refuses everything, since the backend may be someone else's by then. */
final class EngineSession implements Session {
    private final Supplier<Engine> engines;
    private final SessionIdentity identity;
    private final boolean readOnly;
    private volatile BackendPool.Lease lease;
    private Duration statementTimeout = Duration.ZERO;
    private volatile boolean closed;
    private @Nullable Supplier<RoutineRunner> routineSource;
    private @Nullable RoutineRunner routines;

    /** Takes where to get the engine, now and again after a halt. */
    EngineSession(Supplier<Engine> engines, Object owner, StoreOptions options) {
        this.engines = engines;
        this.identity = new SessionIdentity(owner);
        this.readOnly = options.readOnly();
        this.lease = lease(engines.get(), options.synchronousCommit(), Duration.ZERO);
    }

    private BackendPool.Lease lease(Engine engine, boolean synchronousCommit, Duration lockTimeout) {
        BackendPool.Lease taken = engine.lease(identity);
        taken.backend.context.setIdentity(identity);
        taken.backend.transaction.setWritesForbidden(readOnly);
        taken.backend.transaction.setSynchronousCommit(synchronousCommit);
        taken.backend.context.setTimeZone(ZoneOffset.UTC);
        taken.backend.context.setRoutines(this::routines);
        taken.backend.tables.resetNames();
        taken.backend.sequences.forget();
        taken.backend.commitActions.clear();
        taken.backend.locker.setLockTimeout(lockTimeout);
        taken.backend.locker.startClock(statementTimeout);
        return taken;
    }

    Backend backend() {
        if (closed) throw new SengiException(SqlState.CONNECTION_DOES_NOT_EXIST, "The session is closed.");
        if (identity.terminated)
            throw new SengiException(
                    SqlState.ADMIN_SHUTDOWN,
                    "terminating connection due to administrator command; its transaction was rolled back");
        Backend backend = lease.backend;
        return backend.isHalted() ? moveToRecoveredEngine(backend) : backend;
    }

    /** Only between transactions: one that was open has been lost, and its caller must hear of that. */
    private Backend moveToRecoveredEngine(Backend old) {
        if (hasMoreThanSettings(old) || old.guard.isOccupied()) return old;
        Engine engine = engines.get();
        if (engine.isHalted()) return old;
        lease = lease(engine, old.transaction.synchronousCommit(), old.locker.lockTimeout());
        lease.backend.context.continueFrom(old.context);
        lease.backend.tables.setSearchPath(old.tables.searchPath());
        return lease.backend;
    }

    /** Whether it has what a recovery loses. */
    private static boolean hasMoreThanSettings(Backend backend) {
        return backend.transaction.isActive() || backend.locker.advisory.holdsAny();
    }

    @Override
    public boolean isValid() {
        try {
            Backend backend = lease.backend;
            return !closed
                    && !lease.isRevoked()
                    && !engines.get().isHalted()
                    && !(backend.isHalted() && hasMoreThanSettings(backend));
        } catch (SengiException cannotBeRecoveredYet) {
            return false;
        }
    }

    @Override
    public void bindToThread() {
        backend().locker.bindTo(Thread.currentThread());
    }

    @Override
    public void begin(Isolation isolation, boolean readOnly) {
        backend().transaction.begin(isolation, readOnly);
    }

    @Override
    public boolean inTransaction() {
        return !closed && lease.backend.transaction.isActive();
    }

    @Override
    public void setModes(Isolation isolation, boolean readOnly) {
        backend().transaction.setModes(isolation, readOnly);
    }

    @Override
    public void setDeferrable(boolean deferrable) {
        backend().transaction.setDeferrable(deferrable);
    }

    @Override
    public Instant transactionTime() {
        return backend().context.transactionTime();
    }

    @Override
    public void commit() {
        Backend backend = backend();
        try {
            if (!backend.commitActions.isEmpty()) backend.guard.run(backend::runCommitActions);
            if (backend.sequences.needsSync()) backend.guard.run(() -> backend.sequences.sync(synchronousCommit()));
            backend.guard.run(backend.transaction::commit);
        } finally {
            backend.transaction.rollback();
        }
        backend.transaction.awaitArchive();
    }

    @Override
    public void rollback() {
        if (!closed) lease.backend.transaction.rollback();
    }

    @Override
    public int savepoint() {
        return backend().transaction.savepoint();
    }

    @Override
    public void rollbackTo(int depth) {
        backend().transaction.rollbackTo(depth);
    }

    @Override
    public void release(int depth) {
        backend().transaction.release(depth);
    }

    @Override
    public void setConstraints(List<String> names, boolean deferred) {
        backend().guard.run(() -> lease.backend.transaction.setConstraints(names, deferred));
    }

    @Override
    public void setLockTimeout(Duration timeout) {
        backend().locker.setLockTimeout(timeout);
    }

    @Override
    public void setTimeZone(ZoneId zone) {
        backend().context.setTimeZone(zone);
    }

    @Override
    public ZoneId timeZone() {
        return backend().context.timeZone();
    }

    @Override
    public Context context() {
        return backend().context;
    }

    @Override
    public RoutineRunner routines() {
        if (routines == null) routines = routineSource != null ? routineSource.get() : RoutineProviders.runnerFor(this);
        return routines;
    }

    @Override
    public void setRoutines(Supplier<RoutineRunner> runner) {
        routineSource = runner;
    }

    @Override
    public SessionMonitor monitor() {
        return engines.get().monitorFor(identity);
    }

    @Override
    public void notice(Notice notice) {
        backend().context.notice(notice);
    }

    @Override
    public void setNoticeListener(Consumer<Notice> listener) {
        backend().context.setNoticeListener(listener);
    }

    @Override
    public @Nullable SessionSettings settings() {
        return backend().context.settings();
    }

    @Override
    public void setSettings(SessionSettings settings) {
        backend().context.setSettings(settings);
    }

    @Override
    public void terminate() {
        if (!closed) lease.revoke(identity);
    }

    @Override
    public void setSynchronousCommit(boolean synchronous) {
        backend().transaction.setSynchronousCommit(synchronous);
    }

    @Override
    public boolean synchronousCommit() {
        return backend().transaction.synchronousCommit();
    }

    @Override
    public void startClock(Duration statementTimeout) {
        this.statementTimeout = statementTimeout;
        backend().locker.startClock(statementTimeout);
        backend().context.startStatement();
    }

    @Override
    public void cancel() {
        if (!closed) lease.backend.locker.cancel("user request");
    }

    @Override
    public void checkCancelled() {
        backend().locker.checkCancelled();
    }

    @Override
    public Command command() {
        return backend().commands.start();
    }

    @Override
    public TableView table(String name, TableLockMode mode, WaitPolicy policy) {
        Backend backend = backend();
        backend.transaction.requireActive();
        CompiledTable table = backend.tables.lockAtOnce(name, mode);
        return table != null
                ? table
                : backend.guard.call(() -> backend.tables.lock(name, mode, policy == WaitPolicy.WAIT));
    }

    @Override
    public @Nullable TableView findTable(String name) {
        return backend().tables.find(name);
    }

    @Override
    public @Nullable TableView findTableOfIndex(String indexName) {
        return backend().tables.entryNamed(indexName) instanceof IndexEntry index
                ? backend().tables.find(index.tableId())
                : null;
    }

    @Override
    public List<TableView> tables() {
        return List.copyOf(backend().tables.visible());
    }

    @Override
    public CatalogView catalog() {
        return backend().tables.listing();
    }

    @Override
    public @Nullable CatalogObject lockRelation(String name, TableLockMode mode) {
        Backend backend = backend();
        backend.transaction.requireActive();
        Entry locked = backend.guard.<@Nullable Entry>call(
                () -> backend.tables.lockNamed(ObjectKind.NameSpace.RELATIONS, name, mode));
        return locked == null ? null : catalog().object(locked.id());
    }

    @Override
    public void setSearchPath(List<String> schemas) {
        backend().tables.setSearchPath(schemas);
    }

    @Override
    public long catalogVersion() {
        return backend().tables.catalogVersion();
    }

    @Override
    public long namesVersion() {
        return backend().tables.namesVersion();
    }

    @Override
    public SessionSequences sequences() {
        return backend().sequences;
    }

    @Override
    public ObjectEditor objects() {
        return backend().objectEditor(this::backend);
    }

    @Override
    public SchemaEditor schema() {
        return backend().schemaEditor(this::backend);
    }

    @Override
    public Analyzer analyzer() {
        return backend().analyzer;
    }

    @Override
    public MaintenanceOperations maintenance() {
        return backend().maintenance(this::backend);
    }

    @Override
    public void close() {
        if (closed) return;
        lease.backend.transaction.rollback();
        try {
            lease.backend.dropTemporaryObjects();
        } finally {
            lease.backend.locker.bindTo(null);
            lease.backend.locker.advisory.unlockAll();
            lease.backend.context.detach();
            closed = true;
            lease.leave();
        }
    }
}
