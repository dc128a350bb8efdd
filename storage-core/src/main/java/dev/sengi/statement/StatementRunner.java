package dev.sengi.statement;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.error.TransactionConflictException;
import dev.sengi.mapping.Misuse;
import dev.sengi.mapping.TableHandle;
import dev.sengi.mapping.TableMapping;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import dev.sengi.spi.Session;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs the calls of one transaction as statements, each of which takes effect whole or not at all. */
public final class StatementRunner {
    public final Session session;
    private Duration timeout;
    /** The statements of the scans that are still being iterated. */
    private Set<Command> scans = Collections.emptySet();

    private @Nullable Command batch;
    private boolean busy;
    private boolean ended;
    private @Nullable RuntimeException failure;

    public StatementRunner(Session session, Duration timeout) {
        this.session = session;
        this.timeout = timeout;
    }

    public void setTimeout(Duration limit) {
        timeout = limit;
    }

    /** Runs one call: it starts the clock, and a conflict in it ends the transaction. */
    public <T extends @Nullable Object> T call(Supplier<T> work) {
        enter();
        try {
            return work.get();
        } catch (TransactionConflictException conflict) {
            throw failed(conflict);
        } finally {
            busy = false;
        }
    }

    private void enter() {
        checkUsable();
        if (batch == null) session.startClock(timeout);
        busy = true;
    }

    private TransactionConflictException failed(TransactionConflictException conflict) {
        fail(conflict);
        return conflict;
    }

    public void perform(Runnable work) {
        call(() -> {
            work.run();
            return true;
        });
    }

    public <R, T extends @Nullable Object> T read(
            TableHandle<R> table, TableLockMode mode, BiFunction<Command, TableMapping<R>, T> work) {
        enter();
        try {
            TableMapping<R> mapping = lockTable(table, mode, WaitPolicy.WAIT);
            if (batch != null) return work.apply(advanced(batch), mapping);
            try (Command command = session.command()) {
                return work.apply(command, mapping);
            }
        } catch (TransactionConflictException conflict) {
            throw failed(conflict);
        } finally {
            busy = false;
        }
    }

    public <R, T extends @Nullable Object> T write(TableHandle<R> table, BiFunction<Command, TableMapping<R>, T> work) {
        return read(table, TableLockMode.ROW_EXCLUSIVE, (command, mapping) -> {
            if (mapping.view().runsRoutines())
                return command.underSavepoint(() -> {
                    T result = work.apply(command, mapping);
                    if (batch == null) command.finish();
                    return result;
                });
            command.keepUndo();
            try {
                T result = work.apply(command, mapping);
                if (batch == null) command.finish();
                return result;
            } catch (Throwable e) {
                takeBack(e, command::undo);
                throw e;
            }
        });
    }

    public <R> TableMapping<R> lockTable(TableHandle<R> table, TableLockMode mode, WaitPolicy policy) {
        return table.mappingFor(session.table(table.name(), mode, policy));
    }

    /** Runs work that the engine cannot take back by itself, under a savepoint. */
    public void atomically(Runnable work) {
        int depth = session.savepoint();
        try {
            work.run();
            session.release(depth);
        } catch (Throwable e) {
            takeBack(e, () -> {
                session.rollbackTo(depth);
                session.release(depth);
            });
            throw e;
        }
    }

    public void batch(Runnable calls) {
        checkUsable();
        if (batch != null) {
            throw Misuse.state("a batch cannot start inside another; make its calls part of the outer one");
        }
        perform(() -> atomically(() -> {
            try (Command command = session.command()) {
                batch = command;
                busy = false;
                calls.run();
                checkUsable();
                advanced(command).finish();
            } finally {
                batch = null;
            }
        }));
    }

    public boolean inBatch() {
        return batch != null;
    }

    public void refuseInBatch(String what) {
        if (batch != null) throw Misuse.state(what + " cannot be part of a batch; do it before or after");
    }

    Command openScan() {
        Command command = session.command();
        if (scans.isEmpty()) scans = new HashSet<>();
        scans.add(command);
        return command;
    }

    boolean isOpen(Command scan) {
        return scans.contains(scan);
    }

    void closeScan(Command scan) {
        if (scans.remove(scan) && !ended) scan.close();
    }

    /** A schema change may pull the files from under a scan, and one left unfinished must not stand in its way. */
    public void closeScans() {
        List.copyOf(scans).forEach(this::closeScan);
    }

    public void commit() {
        checkUsable();
        refuseInBatch("a commit");
        try {
            perform(session::commit);
        } finally {
            end();
        }
    }

    /** Whether the user ended the transaction, as opposed to its being open or having failed. */
    public boolean wasEnded() {
        return ended && failure == null;
    }

    public void rollback() {
        refuseIfBusy();
        failure = null;
        end();
    }

    void checkUsable() {
        if (failure instanceof TransactionConflictException conflict) throw conflict;
        if (failure != null) {
            throw new SengiException(
                    SqlState.IN_FAILED_SQL_TRANSACTION, "the transaction failed and was rolled back", failure);
        }
        if (ended)
            throw new SengiException(SqlState.NO_ACTIVE_SQL_TRANSACTION, "the transaction has ended; begin another");
        refuseIfBusy();
    }

    private void refuseIfBusy() {
        if (busy) {
            throw Misuse.state(
                    "the transaction is in the middle of a call: a filter or a change must not use it, nor may"
                            + " another thread. Iterate over the query and make the calls from the loop.");
        }
    }

    /** If even undoing a failed call fails, only a rollback of everything keeps its half-done work from a commit. */
    private void takeBack(Throwable cause, Runnable undo) {
        if (ended || cause instanceof TransactionConflictException) return;
        boolean undone = false;
        try {
            undo.run();
            undone = true;
        } catch (RuntimeException e) {
            if (e != cause) cause.addSuppressed(e);
        } finally {
            if (!undone) fail(new SengiException(SqlState.INTERNAL_ERROR, "a failed call could not be undone", cause));
        }
    }

    private void fail(RuntimeException cause) {
        failure = cause;
        end();
    }

    private void end() {
        if (ended) return;
        ended = true;
        session.close();
    }

    private static Command advanced(Command command) {
        command.advance();
        return command;
    }
}
