package dev.sengi.sql;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Isolation;
import dev.sengi.spi.Notice;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.sql.copy.CopyClient;
import dev.sengi.sql.settings.KnownSettings;
import dev.sengi.sql.settings.Settings;
import dev.sengi.sql.spill.RowQueue;
import dev.sengi.sql.spill.ValueSpool;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.Statement;
import dev.sengi.type.Names;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One connection's SQL state: its transaction, savepoints and settings. Used by one thread at a time; only
 * {@link #cancel} may be called from another.
 *
 * <p>With auto-commit on, each call to {@link Prepared#execute} or {@link Prepared#executeBatch} outside a
 * {@code begin} is one transaction, however many statements it holds. With it off, the first statement begins one. A
 * failed statement at once rolls back to the latest savepoint, or altogether, so that its waiters go free; the
 * transaction is then {@link Status#FAILED}.
 */
public final class SqlSession implements AutoCloseable {
    /** Where the session stands between statements. */
    public enum Status {
        IDLE,
        IN_TRANSACTION,
        /** Everything but a rollback fails with 25P02. */
        FAILED
    }

    /** A select that has more rows to give. There is one at most, and nothing else runs until it has ended. */
    private record OpenStream(PlannedStatement statement, Result result) {}

    private static final int KEPT_NOTICES = 1000;
    private static final long SERVED_RESULT_BYTES = 4 << 20;

    final Settings settings;
    final TransactionBlock block;
    final UtilityStatements utilities;
    final DerivedObjects derived = new DerivedObjects(this);
    final CopyStatements copies = new CopyStatements(this);
    final ActivityReport activity = new ActivityReport(this);
    private final NamedStatements named = new NamedStatements(this);
    private final Session engine;
    private final ValueSpool spool = new ValueSpool();
    private final Set<RowQueue> spilled = Collections.newSetFromMap(new WeakHashMap<>());
    private final IdleTimer idleTimer;
    private final List<Notice> notices = new ArrayList<>();
    private @Nullable RoutineHost routines;
    private @Nullable OpenStream stream;
    private long callTimeoutNanos;
    private long callStartNanos;
    private volatile boolean cancelled;
    private boolean closed;

    /** Whether the next call is for a later statement of a client's text, which a cancel since the first one ends. */
    boolean continuesText;

    /** Opens a session of the store. Closing it leaves the store open. */
    public SqlSession(Store store) {
        this(store.openSession(), store::checkpoint);
        settings.setDefault(KnownSettings.SEARCH_PATH.name(), "\"$user\", public");
        engine.monitor().setClient(activity);
        engine.setRoutines(() -> routines().runner);
    }

    /** For the triggers and functions of a session of the Java API, whose transaction is open and stays its own. */
    static SqlSession within(Session engine) {
        SqlSession session = new SqlSession(engine, () -> {
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED, "a function that the Java API has set off cannot run CHECKPOINT");
        });
        session.block.joinTransaction();
        return session;
    }

    private SqlSession(Session engine, Runnable checkpoint) {
        this.engine = engine;
        settings = new Settings(engine);
        block = new TransactionBlock(engine, settings);
        idleTimer = new IdleTimer(this::endForIdling);
        engine.setNoticeListener(notice -> {
            if (settings.admits(notice) && notices.size() < KEPT_NOTICES) notices.add(notice);
        });
        utilities = new UtilityStatements(checkpoint, engine, block, settings, named);
    }

    RoutineHost routines() {
        if (routines == null) routines = new RoutineHost(this);
        return routines;
    }

    /**
     * Parses one statement, or several with semicolons between. Never fails: as in PostgreSQL, a syntax error is thrown
     * by the execution, where it fails the transaction.
     */
    public Prepared prepare(String sql) {
        return new Prepared(this, sql, List.of());
    }

    /**
     * As {@link #prepare(String)}, with each insert, update or delete that has no {@code returning} clause giving
     * {@link Result#isGeneratedKeys generated keys}.
     *
     * @param keyColumns exact column names; empty for all columns
     */
    public Prepared prepare(String sql, List<String> keyColumns) {
        Stream<Expr> keys = keyColumns.isEmpty()
                ? Stream.of(new Expr.Star(null))
                : keyColumns.stream().map(name -> new Expr.Name(null, name));
        return new Prepared(
                this, sql, keys.map(key -> new Select.Output(key, null)).toList());
    }

    /** Prepares and runs text that has no parameters. */
    public Result execute(String sql) {
        return prepare(sql).execute();
    }

    /**
     * Makes this the session of a server's connection. Its statements are then run through {@link SimpleQuery} and
     * {@link Portal}, and those outside a {@code begin} are one transaction until {@link #commitImplicit}.
     */
    public void serve(RemoteClient client) {
        activity.remote = client;
        settings.ownThread();
        block.implicitSpansCalls = true;
    }

    /** The heap that a result may take. A server has many clients, any of which may leave one unread. */
    long resultBytes() {
        return isServed() ? Math.min(SERVED_RESULT_BYTES, settings.workBytes()) : settings.workBytes();
    }

    boolean isServed() {
        return block.implicitSpansCalls;
    }

    /** Ends a served session's implicit transaction, if it has one, and with it the portals that are not held. */
    public void commitImplicit() {
        if (status() != Status.IDLE) return;
        block.portals.closeUnheld();
        if (block.state() == TransactionBlock.State.IMPLICIT) commit();
    }

    /** Says that a served session has answered all that it was asked. */
    public void awaitClient() {
        block.inScript = false;
        idle();
    }

    /** Fails the open transaction, for a fault that was found outside any statement. */
    public void fail(Throwable failure) {
        block.fail(failure);
    }

    /** The statements of {@code prepare}, and of the protocol's Parse. */
    public NamedStatements namedStatements() {
        return named;
    }

    /** The cursors of {@code declare}, and of the protocol's Bind. */
    public Portals portals() {
        return block.portals;
    }

    /** Null unless the statement is about a prepared statement or an open cursor. */
    @Nullable
    Result runNamed(Statement statement, boolean mayStream) {
        if (statement instanceof Statement.Fetch fetch) {
            Result fetched = portals().fetch(fetch, resultBytes(), engine.timeZone());
            RowQueue rows = fetched.queue();
            if (rows != null && rows.hasSpilled()) track(rows);
            return fetched;
        }
        if (statement instanceof Statement.Close close) return portals().close(close);
        return named.run(statement, mayStream);
    }

    /** The columns of a statement that has no plan of its own; null if it gives no rows. */
    @Nullable
    List<ResultColumn> columnsWithoutPlan(Statement statement) {
        if (statement instanceof Statement.Show show) return SettingStatements.columnsOf(show);
        if (statement instanceof Statement.Execute execute)
            return named.get(execute.name()).columns();
        return statement instanceof Statement.Fetch fetch && !fetch.move()
                ? portals().get(fetch.cursor()).columns()
                : null;
    }

    /** The settings, for reading. */
    public Settings settings() {
        return settings;
    }

    /** Says where {@code copy} gets and puts its rows. Until then it is refused. */
    public void setCopyClient(CopyClient client) {
        copies.client = client;
    }

    /** The notices since the last time, oldest first: the first thousand, if there were more. */
    public List<Notice> takeNotices() {
        if (notices.isEmpty()) return List.of();
        List<Notice> taken = List.copyOf(notices);
        notices.clear();
        return taken;
    }

    /** An auto-commit transaction that lasts only for a streaming result counts as idle. */
    public Status status() {
        return switch (block.state()) {
            case NONE, IMPLICIT -> Status.IDLE;
            case EXPLICIT -> Status.IN_TRANSACTION;
            case FAILED -> Status.FAILED;
        };
    }

    public boolean autoCommit() {
        return block.autoCommit;
    }

    /** A change commits the open transaction, as JDBC asks. */
    public void setAutoCommit(boolean on) {
        if (on == block.autoCommit) return;
        commit();
        block.autoCommit = on;
    }

    /** Commits the open transaction, if any. Returns false if it had failed, and so was rolled back instead. */
    public boolean commit() {
        return call(new Statement.Commit(), null, block::commit);
    }

    /** Rolls back the open transaction, if any. */
    public void rollback() {
        call(new Statement.Rollback(), null, () -> {
            block.rollback();
            return true;
        });
    }

    /** As SQL's {@code savepoint}, with an exact name. Returns its id. With auto-commit off it may begin a transaction. */
    public int savepoint(String name) {
        return call(() -> block.savepoint(name));
    }

    /** As SQL's {@code rollback to}, for the savepoint of that id even if a later one has its name. */
    public void rollbackTo(String name, int id) {
        requireSavepoint(name, id);
        run(() -> block.rollbackTo(name, id));
    }

    /** As SQL's {@code release}, for the savepoint of that id. */
    public void release(String name, int id) {
        requireSavepoint(name, id);
        run(() -> block.release(name, id));
    }

    /** Unlike in SQL, asking for a savepoint that is gone does not fail the transaction. */
    private void requireSavepoint(String name, int id) {
        if (status() == Status.IDLE && block.autoCommit) block.requireExplicit("a savepoint");
        if (block.hasSavepoint(id)) return;
        throw new SengiException(
                SqlState.INVALID_SAVEPOINT_SPECIFICATION,
                "savepoint \"" + name + "\" does not exist: it was released, or ended by a rollback or a commit");
    }

    /** The open transaction's level, or else the one that the next will have. */
    public Isolation isolation() {
        return status() == Status.IDLE ? block.defaultIsolation() : block.isolation();
    }

    /** Sets the level of later transactions; 25001 inside one. */
    public void setDefaultIsolation(Isolation isolation) {
        requireIdle("the isolation level");
        run(() -> settings.set(KnownSettings.DEFAULT_ISOLATION.name(), TransactionBlock.spelling(isolation), false));
    }

    /** Makes one schema the whole search path, or with null gives that its default. It begins no transaction. */
    public void setSchema(@Nullable String schema) {
        run(() -> settings.set(KnownSettings.SEARCH_PATH.name(), schema == null ? null : Names.quote(schema), false));
    }

    public boolean defaultReadOnly() {
        return block.defaultReadOnly;
    }

    /** Sets whether later transactions refuse writes; 25001 inside one. */
    public void setDefaultReadOnly(boolean readOnly) {
        requireIdle("read-only mode");
        block.defaultReadOnly = readOnly || block.writesForbidden;
    }

    /** Makes the session read-only for good, whatever is set later; 25001 inside a transaction. */
    public void forbidWrites() {
        setDefaultReadOnly(true);
        block.writesForbidden = true;
    }

    private void requireIdle(String what) {
        if (status() != Status.IDLE) {
            throw new SengiException(
                    SqlState.ACTIVE_SQL_TRANSACTION, what + " cannot change in the middle of a transaction");
        }
    }

    /**
     * Gives a setting, such as {@code lock_timeout}, the value that it starts with and that {@code reset} returns to.
     * For a connection's options, before its first statement.
     */
    public void configure(String setting, String value) {
        settings.setDefault(setting, value);
    }

    /** The engine's session, for looking at the catalog ({@link Session#tables}). Leave its transaction alone. */
    public Session engine() {
        return engine;
    }

    /** Where long parameters and result values are kept. Any thread may use it. */
    public ValueSpool spool() {
        return spool;
    }

    /** Fails the running statement with 57014, soon. Does nothing to later statements. */
    public void cancel() {
        cancelled = true;
        engine.cancel();
    }

    /** See {@link Session#isValid}. For any thread. */
    public boolean isValid() {
        return engine.isValid();
    }

    /** Rolls back what is open. */
    @Override
    public void close() {
        if (closed) return;
        closed = true;
        idleTimer.stop();
        try (engine;
                spool) {
            if (stream != null) {
                stream.result.fail(closedError());
                endStream(stream);
            }
            block.portals.closeAll();
            spilled.forEach(RowQueue::close);
        }
    }

    private static SengiException closedError() {
        return new SengiException(SqlState.CONNECTION_DOES_NOT_EXIST, "the session is closed");
    }

    private void run(Runnable work) {
        call(() -> {
            work.run();
            return true;
        });
    }

    /** Does work that is no statement's text as if it were. */
    <T> T call(Supplier<T> work) {
        return call(null, null, work);
    }

    <T> T call(@Nullable Statement doneFor, @Nullable String shownAs, Supplier<T> work) {
        beginCall(Duration.ZERO, doneFor, shownAs);
        try {
            startClock();
            return work.get();
        } catch (RuntimeException | Error e) {
            block.fail(e);
            throw e;
        } finally {
            pause();
        }
    }

    /**
     * Makes way for new work, which may take so long in all.
     *
     * @param only the work's one statement, which may spare an open cursor from being read to its end
     * @param shownAs the text that other sessions see; null to keep the last
     */
    void beginCall(Duration timeout, @Nullable Statement only, @Nullable String shownAs) {
        if (closed) throw closedError();
        resume();
        activity.begin(shownAs);
        if (stream != null && (only instanceof Statement.Commit || only instanceof Statement.Rollback))
            block.portals.closeUnheld();
        if (stream != null && !block.portals.isUsedBy(only, stream.result)) drain(stream, true);
        if (cancelled && !continuesText) cancelled = false;
        continuesText = false;
        callTimeoutNanos = timeout.isZero() ? 0 : timeout.toNanos();
        if (callTimeoutNanos != 0) callStartNanos = System.nanoTime();
    }

    /** Starts the time of a served client's request for more of a portal's rows. */
    void resumePortal(String shownAs) {
        resume();
        activity.begin(shownAs);
        cancelled = false;
        block.enter();
        startClock();
    }

    /** Starts the time that the client takes before its next call. */
    void pause() {
        if (!isServed()) idle();
    }

    private void idle() {
        activity.end();
        if (settings.idleMillis() != 0 && !closed && status() != Status.IDLE) idleTimer.start(settings.idleMillis());
    }

    private void resume() {
        if (idleTimer.stop()) return;
        close();
        throw idledTooLong();
    }

    private void endForIdling() {
        RemoteClient remote = activity.remote;
        if (remote != null) remote.disconnect(idledTooLong());
        else engine.terminate();
    }

    private static SengiException idledTooLong() {
        return new SengiException(
                SqlState.IDLE_IN_TRANSACTION_SESSION_TIMEOUT,
                "terminating connection due to idle-in-transaction timeout; its transaction was rolled back");
    }

    void endCall() {
        if (stream == null) block.commitIfImplicit();
    }

    /** Starts one statement's time. A cancel that came earlier in the same call still counts. */
    void startClock() {
        Duration limit = settings.statementTimeout();
        if (callTimeoutNanos != 0) {
            Duration left = Duration.ofNanos(Math.max(1, callTimeoutNanos - (System.nanoTime() - callStartNanos)));
            if (limit.isZero() || left.compareTo(limit) < 0) limit = left;
        }
        engine.startClock(limit);
        if (cancelled) {
            engine.cancel();
            engine.checkCancelled();
        }
    }

    void stream(PlannedStatement statement, Result result) {
        stream = new OpenStream(statement, result);
        result.streamFrom(this);
    }

    /** Gets the open stream's next rows. A failure is kept for its reader, since the caller may be another. */
    void fetch() {
        resume();
        drain(requireNonNull(stream), false);
        pause();
    }

    private void drain(OpenStream open, boolean all) {
        try {
            // The time that the reader takes between fetches is not the statement's.
            if (callTimeoutNanos != 0) callStartNanos = System.nanoTime();
            if (all || !isServed()) startClock();
            if (!open.statement.fetch(open.result, all)) abandonStream();
        } catch (RuntimeException | Error e) {
            endStream(open);
            block.fail(e);
            // A served client may have more statements on the way, which must not run as if its transaction stood.
            if (!(e instanceof RuntimeException failure) || isServed()) throw e;
            open.result.fail(failure);
        }
    }

    void abandonStream() {
        endStream(requireNonNull(stream));
        block.commitIfImplicit();
    }

    private void endStream(OpenStream open) {
        stream = null;
        open.result.streamFrom(null);
        open.statement.close();
    }

    /** Has a queue's file closed with the session, if nobody reads it to its end first. */
    void track(RowQueue queue) {
        spilled.add(queue);
    }
}
