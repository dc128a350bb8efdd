package dev.sengi.sql;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Isolation;
import dev.sengi.spi.Command;
import dev.sengi.spi.Notice;
import dev.sengi.spi.Session;
import dev.sengi.sql.settings.KnownSettings;
import dev.sengi.sql.settings.Settings;
import dev.sengi.sql.syntax.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** PostgreSQL's transaction states, with named savepoints and what each rollback must put back. */
final class TransactionBlock {
    enum State {
        NONE,
        /** Begun for one call in auto-commit mode, and ended with it. */
        IMPLICIT,
        EXPLICIT,
        /** The engine has already rolled back, to the latest savepoint or altogether. */
        FAILED
    }

    private record Savepoint(int id, String name, int depth, Settings.State settings, boolean readOnly) {}

    /** In place of a savepoint's id: the latest of its name. */
    static final int LATEST = 0;

    boolean autoCommit = true;

    /** What JDBC asks for, which no setting overrules. */
    boolean defaultReadOnly;

    /** Whether read-only mode is for good, and covers upkeep too. */
    boolean writesForbidden;
    /** Whether an implicit transaction lasts until it is told to commit, as PostgreSQL's protocol has it. */
    boolean implicitSpansCalls;
    /** Whether the running statement is one of several in a client's text or in a function, which makes them a block. */
    boolean inScript;

    final Portals portals = new Portals(this);

    private final Session engine;
    private final Settings settings;
    private final List<Savepoint> savepoints = new ArrayList<>();
    private State state = State.NONE;
    private Settings.State settingsAtStart;
    private Isolation isolation = Isolation.READ_COMMITTED;
    private boolean readOnly;
    private boolean queried;
    private boolean deferrable;
    private int lastSavepointId;

    TransactionBlock(Session engine, Settings settings) {
        this.engine = engine;
        this.settings = settings;
        settingsAtStart = settings.state();
        settings.delegate(
                KnownSettings.ISOLATION,
                () -> spelling(isolation()),
                level -> setModes(new Statement.Modes(levelOf((String) level), null, null)));
        settings.delegate(
                KnownSettings.READ_ONLY, this::readOnly, on -> setModes(new Statement.Modes(null, (Boolean) on, null)));
        settings.delegate(
                KnownSettings.DEFERRABLE,
                () -> deferrable,
                on -> setModes(new Statement.Modes(null, null, (Boolean) on)));
    }

    /** A level as SQL writes it. */
    static String spelling(Isolation level) {
        return level.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    private static Isolation levelOf(String spelling) {
        return switch (spelling) {
            case "serializable" -> Isolation.SERIALIZABLE;
            case "repeatable read" -> Isolation.REPEATABLE_READ;
            default -> Isolation.READ_COMMITTED;
        };
    }

    Isolation defaultIsolation() {
        return levelOf(settings.defaultIsolation());
    }

    State state() {
        return state;
    }

    Isolation isolation() {
        return state == State.NONE ? defaultIsolation() : isolation;
    }

    boolean readOnly() {
        return state == State.NONE ? defaultReadOnly || settings.defaultReadOnly() : readOnly;
    }

    /** Makes sure of a transaction that can take a statement. */
    void enter() {
        if (state == State.NONE) {
            isolation = defaultIsolation();
            readOnly = readOnly();
            // The engine is not told of read-only: here it is refused by statement, and can end with a savepoint.
            engine.begin(isolation, false);
            state = autoCommit ? State.IMPLICIT : State.EXPLICIT;
            settingsAtStart = settings.state();
            deferrable = settings.defaultDeferrable();
            if (deferrable) engine.setDeferrable(true);
            queried = false;
        } else if (state == State.FAILED) {
            throw new SengiException(
                    SqlState.IN_FAILED_SQL_TRANSACTION,
                    "current transaction is aborted, commands ignored until end of transaction block; roll it back");
        }
    }

    /** Takes the engine's open transaction for its own. The engine itself refuses writes if that is read-only. */
    void joinTransaction() {
        state = State.EXPLICIT;
        queried = true;
    }

    /** Starts a statement that reads or writes. */
    Command command() {
        enter();
        markQueried();
        return engine.command();
    }

    /** As in PostgreSQL, preparing a statement fixes the transaction's snapshot, ahead of any wait for a table. */
    void enterToPrepare() {
        enter();
        if (!queried && isolation != Isolation.READ_COMMITTED) command().close();
    }

    /** Notes a statement after which the modes are fixed. */
    void markQueried() {
        // From here on read-only is for good, and a serializable transaction can make use of that.
        if (!queried && readOnly && isolation == Isolation.SERIALIZABLE && savepoints.isEmpty())
            engine.setModes(isolation, true);
        queried = true;
    }

    void begin(Statement.Modes modes) {
        enter();
        state = State.EXPLICIT;
        setModes(modes);
    }

    void setModes(Statement.Modes modes) {
        Isolation level = modes.isolation();
        if (level != null && level != isolation) {

            engine.setModes(level, false);
            isolation = level;
        }
        Boolean waits = modes.deferrable();
        if (waits != null) {
            engine.setDeferrable(waits);
            deferrable = waits;
        }
        Boolean refuseWrites = modes.readOnly();
        if (refuseWrites == null) return;
        if (!refuseWrites) requireWritesAllowed();
        if (readOnly && !refuseWrites && (queried || !savepoints.isEmpty())) {
            throw new SengiException(
                    SqlState.ACTIVE_SQL_TRANSACTION, "read-write mode must be set before any query or savepoint");
        }
        readOnly = refuseWrites;
    }

    void requireWritesAllowed() {
        if (writesForbidden) {
            throw new SengiException(
                    SqlState.READ_ONLY_SQL_TRANSACTION, "this connection was opened read-only; open another to write");
        }
    }

    void requireWritable(String what) {
        if (readOnly())
            throw new SengiException(
                    SqlState.READ_ONLY_SQL_TRANSACTION, "cannot execute " + what + " in a read-only transaction");
    }

    /** For what would be pointless in a transaction that ends at once. */
    void requireExplicit(String what) {
        if (state == State.IMPLICIT || (state == State.NONE && autoCommit)) {
            throw new SengiException(
                    SqlState.NO_ACTIVE_SQL_TRANSACTION, what + " can only be used in transaction blocks");
        }
    }

    /** As {@link #requireExplicit}, for what is of use to the later statements of a client's text. */
    void requireBlock(String what) {
        if (!inScript) requireExplicit(what);
    }

    /** As {@link #requireExplicit}, for what PostgreSQL only warns of. */
    void warnUnlessExplicit(String what) {
        if (state == State.IMPLICIT && !inScript)
            engine.notice(Notice.warning(
                    SqlState.NO_ACTIVE_SQL_TRANSACTION, what + " can only be used in transaction blocks"));
    }

    /** For a {@code commit} or {@code rollback} that follows no {@code begin}. */
    void warnUnlessBegun() {
        if (state == State.IMPLICIT || (state == State.NONE && autoCommit))
            engine.notice(Notice.warning(SqlState.NO_ACTIVE_SQL_TRANSACTION, "there is no transaction in progress"));
    }

    /** For what runs transactions of its own. */
    void requireNone(String what) {
        if (state == State.NONE && autoCommit && !inScript) return;
        enter();
        throw new SengiException(
                SqlState.ACTIVE_SQL_TRANSACTION,
                what + " cannot run inside a transaction block; run it alone, with auto-commit on");
    }

    /** Returns false if the transaction had failed, and so was rolled back. */
    boolean commit() {
        if (state == State.NONE) return true;
        if (state == State.FAILED) {
            rollback();
            return false;
        }
        try {
            engine.commit();
        } catch (RuntimeException | Error e) {
            rollback();
            throw e;
        }
        end();
        portals.afterCommit();
        settings.commit();
        return true;
    }

    void commitIfImplicit() {
        if (state == State.IMPLICIT && !implicitSpansCalls) commit();
    }

    void rollback() {
        if (state == State.NONE) return;
        end();
        portals.closeOpenedSince(0);
        engine.rollback();
        settings.restore(settingsAtStart);
    }

    private void end() {
        state = State.NONE;
        if (!savepoints.isEmpty()) savepoints.clear();
    }

    /** Undoes a failed statement at once, with all else since the latest savepoint, so that its waiters go free. */
    void fail(Throwable failure) {
        if (state == State.NONE || state == State.FAILED) return;
        State after = state == State.IMPLICIT ? State.NONE : State.FAILED;
        try {
            if (savepoints.isEmpty()) rollback();
            else undoTo(savepoints.size() - 1);
        } catch (RuntimeException alsoFailed) {
            if (!alsoFailed.equals(failure)) failure.addSuppressed(alsoFailed);
            rollback();
        } finally {
            state = after;
        }
    }

    /** Returns an id that tells it from others of its name. */
    int savepoint(String name) {
        requireExplicit("SAVEPOINT");
        enter();
        savepoints.add(new Savepoint(++lastSavepointId, name, engine.savepoint(), settings.state(), readOnly));
        return lastSavepointId;
    }

    void rollbackTo(String name, int id) {
        requireExplicit("ROLLBACK TO SAVEPOINT");
        if (state != State.FAILED) enter();
        undoTo(find(name, id));
        state = State.EXPLICIT;
    }

    private void undoTo(int index) {
        Savepoint savepoint = savepoints.get(index);
        portals.closeOpenedSince(savepoint.id);
        engine.rollbackTo(savepoint.depth);
        savepoints.subList(index + 1, savepoints.size()).clear();
        settings.restore(savepoint.settings);
        readOnly = savepoint.readOnly;
    }

    void release(String name, int id) {
        requireExplicit("RELEASE SAVEPOINT");
        enter();
        int index = find(name, id);
        engine.release(savepoints.get(index).depth);
        readOnly = savepoints.get(index).readOnly;
        savepoints.subList(index, savepoints.size()).clear();
    }

    /** Every savepoint made from now on has a higher id. */
    int lastSavepointId() {
        return lastSavepointId;
    }

    boolean hasSavepoint(int id) {
        for (int i = savepoints.size() - 1; i >= 0; i--) {
            if (savepoints.get(i).id == id) return true;
        }
        return false;
    }

    private int find(String name, int id) {
        for (int i = savepoints.size() - 1; i >= 0; i--) {
            Savepoint savepoint = savepoints.get(i);
            if (id == LATEST ? savepoint.name.equals(name) : savepoint.id == id) return i;
        }
        throw new SengiException(SqlState.INVALID_SAVEPOINT_SPECIFICATION, "savepoint \"" + name + "\" does not exist");
    }
}
