package dev.sengi.engine;

import dev.sengi.catalog.IndexEntry;
import dev.sengi.ddl.MaintenanceRunner;
import dev.sengi.ddl.SchemaChanges;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Isolation;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import dev.sengi.spi.MaintenanceOperations;
import dev.sengi.spi.SchemaEditor;
import dev.sengi.spi.Session;
import dev.sengi.spi.StoreOptions;
import dev.sengi.spi.TableView;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.Workspace;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A borrowed seat. Once closed it refuses everything, since the seat may be someone else's by then. */
final class EngineSession implements Session {
    private final Supplier<Engine> engines;
    private final Object owner;
    private final boolean readOnly;
    private volatile BackendPool.Seat seat;
    private Duration statementTimeout = Duration.ZERO;
    private volatile boolean closed;

    /** Takes where to get the engine, now and again after a halt. */
    EngineSession(Supplier<Engine> engines, Object owner, StoreOptions options) {
        this.engines = engines;
        this.owner = owner;
        this.readOnly = options.readOnly();
        this.seat = takeSeat(engines.get(), options.synchronousCommit(), Duration.ZERO);
    }

    private BackendPool.Seat takeSeat(Engine engine, boolean synchronousCommit, Duration lockTimeout) {
        BackendPool.Seat taken = engine.takeSeat(owner);
        taken.work.prepareFor(readOnly, synchronousCommit);
        taken.work.setTimeZone(ZoneOffset.UTC);
        taken.work.locker().setLockTimeout(lockTimeout);
        taken.work.locker().startClock(statementTimeout);
        return taken;
    }

    Workspace work() {
        if (closed) throw new SengiException(SqlState.CONNECTION_DOES_NOT_EXIST, "The session is closed.");
        Workspace work = seat.work;
        return work.isHalted() ? moveToRecoveredEngine(work) : work;
    }

    /** Only between transactions: one that was open has been lost, and its caller must hear of that. */
    private Workspace moveToRecoveredEngine(Workspace old) {
        if (old.isActive() || old.guard().isOccupied()) return old;
        Engine engine = engines.get();
        if (engine.isHalted()) return old;
        seat = takeSeat(engine, old.synchronousCommit(), old.locker().lockTimeout());
        seat.work.setTimeZone(old.timeZone());
        return seat.work;
    }

    @Override
    public boolean isValid() {
        try {
            Workspace work = seat.work;
            return !closed && !engines.get().isHalted() && !(work.isHalted() && work.isActive());
        } catch (SengiException cannotBeRecoveredYet) {
            return false;
        }
    }

    @Override
    public void bindToThread() {
        work().locker().bindTo(Thread.currentThread());
    }

    @Override
    public void begin(Isolation isolation, boolean readOnly) {
        work().begin(isolation, readOnly);
    }

    @Override
    public boolean inTransaction() {
        return !closed && seat.work.isActive();
    }

    @Override
    public void setModes(Isolation isolation, boolean readOnly) {
        work().setModes(isolation, readOnly);
    }

    @Override
    public Instant transactionTime() {
        return work().transactionTime();
    }

    @Override
    public void commit() {
        Workspace work = work();
        try {
            work.guard().run(work::commit);
        } finally {
            work.rollback();
        }
    }

    @Override
    public void rollback() {
        if (!closed) seat.work.rollback();
    }

    @Override
    public int savepoint() {
        return work().savepoint();
    }

    @Override
    public void rollbackTo(int depth) {
        work().rollbackTo(depth);
    }

    @Override
    public void release(int depth) {
        work().release(depth);
    }

    @Override
    public void setConstraints(List<String> names, boolean deferred) {
        work().guard().run(() -> seat.work.setConstraints(names, deferred));
    }

    @Override
    public void setLockTimeout(Duration timeout) {
        work().locker().setLockTimeout(timeout);
    }

    @Override
    public void setTimeZone(ZoneId zone) {
        work().setTimeZone(zone);
    }

    @Override
    public ZoneId timeZone() {
        return work().timeZone();
    }

    @Override
    public void setSynchronousCommit(boolean synchronous) {
        work().setSynchronousCommit(synchronous);
    }

    @Override
    public boolean synchronousCommit() {
        return work().synchronousCommit();
    }

    @Override
    public void startClock(Duration statementTimeout) {
        this.statementTimeout = statementTimeout;
        work().locker().startClock(statementTimeout);
    }

    @Override
    public void cancel() {
        if (!closed) seat.work.locker().cancel("user request");
    }

    @Override
    public void checkCancelled() {
        work().locker().checkCancelled();
    }

    @Override
    public Command command() {
        return work().command();
    }

    @Override
    public TableView table(String name, TableLockMode mode, WaitPolicy policy) {
        Workspace work = work();
        work.requireActive();
        CompiledTable table = work.tables().lockAtOnce(name, mode);
        return table != null
                ? table
                : work.guard().call(() -> work.tables().lock(name, mode, policy == WaitPolicy.WAIT));
    }

    @Override
    public @Nullable TableView findTable(String name) {
        return work().tables().find(name);
    }

    @Override
    public @Nullable TableView findTableOfIndex(String indexName) {
        return work().tables().entryNamed(indexName) instanceof IndexEntry index
                ? work().tables().find(index.tableId())
                : null;
    }

    @Override
    public List<TableView> tables() {
        return List.copyOf(work().tables().all());
    }

    @Override
    public long peekIdentity(TableView table, int column) {
        return ((CompiledTable) table).rules().peekIdentity(column, work().storage());
    }

    @Override
    public SchemaEditor schema() {
        return new SchemaChanges(work(), this::work);
    }

    @Override
    public MaintenanceOperations maintenance() {
        return new MaintenanceRunner(work(), this::work);
    }

    @Override
    public void close() {
        if (closed) return;
        seat.work.rollback();
        seat.work.locker().bindTo(null);
        closed = true;
        seat.leave();
    }
}
