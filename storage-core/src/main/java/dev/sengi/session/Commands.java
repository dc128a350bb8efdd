package dev.sengi.session;

import dev.sengi.access.ConflictTracker;
import dev.sengi.access.Snapshots;
import dev.sengi.access.TableReader;
import dev.sengi.constraint.ConstraintChecks;
import dev.sengi.guard.CallGuard;
import dev.sengi.lock.Locker;
import dev.sengi.spi.Command;
import dev.sengi.txn.TransactionState;
import dev.sengi.write.RowWriter;
import java.util.function.IntFunction;

/** Starts one backend's statements, and holds what they read and write through. */
public final class Commands {
    final SessionTransaction transaction;
    final TransactionState state;
    final OpenCommands open;
    final Snapshots snapshots;
    final TableReader reader;
    final IntFunction<RowWriter> writers;
    final ConstraintChecks constraints;
    final CallGuard guard;
    final Locker locker;
    final ConflictTracker conflicts;

    /** The writers are made for a statement's number. */
    public Commands(
            SessionTransaction transaction,
            TransactionState state,
            OpenCommands open,
            Snapshots snapshots,
            TableReader reader,
            IntFunction<RowWriter> writers,
            ConstraintChecks constraints,
            CallGuard guard,
            Locker locker,
            ConflictTracker conflicts) {
        this.conflicts = conflicts;
        this.transaction = transaction;
        this.state = state;
        this.open = open;
        this.snapshots = snapshots;
        this.reader = reader;
        this.writers = writers;
        this.constraints = constraints;
        this.guard = guard;
        this.locker = locker;
    }

    public Command start() {
        transaction.startCommand();
        TableCommand command = new TableCommand(this);
        open.add(command);
        return command;
    }
}
