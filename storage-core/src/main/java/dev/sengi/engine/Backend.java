package dev.sengi.engine;

import dev.sengi.access.ConflictTracker;
import dev.sengi.access.IndexCleaner;
import dev.sengi.access.Snapshots;
import dev.sengi.access.TableReader;
import dev.sengi.buffer.PageFiles;
import dev.sengi.buffer.PageWriter;
import dev.sengi.catalog.Catalog;
import dev.sengi.catalog.Entry;
import dev.sengi.catalog.SchemaEntry;
import dev.sengi.codec.ByteWriter;
import dev.sengi.constraint.ConstraintChecks;
import dev.sengi.constraint.PendingChecks;
import dev.sengi.ddl.CommitActions;
import dev.sengi.ddl.Editors;
import dev.sengi.ddl.IndexBuilder;
import dev.sengi.ddl.MaintenanceRunner;
import dev.sengi.ddl.ObjectChanges;
import dev.sengi.ddl.RowValidator;
import dev.sengi.ddl.SchemaChanges;
import dev.sengi.error.SengiException;
import dev.sengi.expression.SessionSequences;
import dev.sengi.guard.CallGuard;
import dev.sengi.guard.Pacer;
import dev.sengi.heap.HeapWriter;
import dev.sengi.lock.Locker;
import dev.sengi.session.Commands;
import dev.sengi.session.OpenCommands;
import dev.sengi.session.SequenceCalls;
import dev.sengi.session.SessionContext;
import dev.sengi.session.SessionTransaction;
import dev.sengi.spi.Finding;
import dev.sengi.spi.MaintenanceOperations;
import dev.sengi.spi.ObjectEditor;
import dev.sengi.spi.SchemaEditor;
import dev.sengi.statistics.AutoAnalyze;
import dev.sengi.statistics.BackendAnalyzer;
import dev.sengi.table.SchemaView;
import dev.sengi.trace.Activity;
import dev.sengi.txn.Sequences;
import dev.sengi.txn.TransactionState;
import dev.sengi.txn.Transactions;
import dev.sengi.vacuum.AutoVacuum;
import dev.sengi.vacuum.Vacuum;
import dev.sengi.verify.CheckScope;
import dev.sengi.verify.Verifier;
import dev.sengi.write.IndexWriter;
import dev.sengi.write.InsertTally;
import dev.sengi.write.RowLocker;
import dev.sengi.write.RowPatcher;
import dev.sengi.write.RowWriter;
import dev.sengi.write.TriggeredWriter;
import dev.sengi.write.TupleWriter;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Everything that one session works with, put together: each part is handed the parts that it uses. Used by one thread
 * at a time, and by one session after another.
 */
public final class Backend {
    public final Locker locker;
    public final CallGuard guard;
    public final SchemaView tables;
    public final SessionContext context;
    public final SessionTransaction transaction;
    public final Commands commands;

    final SequenceCalls sequences;
    final BackendAnalyzer analyzer;
    final CommitActions commitActions;
    private final SharedState shared;
    final TransactionState state;
    private final Pacer pacer;
    private final PageWriter pages;
    private final HeapWriter heaps;
    private final ConflictTracker conflicts;
    private final Snapshots snapshots;
    private final TableReader reader;
    private final IndexWriter indexes;
    private final RowLocker rowLocks;
    private final PendingChecks checks = new PendingChecks();
    private final ConstraintChecks constraints;
    private final InsertTally inserted = new InsertTally();
    private final ByteWriter rowBytes = new ByteWriter();
    private final RowPatcher patcher = new RowPatcher();

    Backend(SharedState shared) {
        this.shared = shared;
        state = shared.transactions.register();
        locker = shared.locks.addLocker(state);
        guard = new CallGuard(shared.lifecycle, shared.pool.reclaimer(), state, this::rollback);
        pacer = new Pacer(locker, shared.boundLog);

        context = new SessionContext(state, this::sequences, locker, guard, shared.archive);
        pages = new PageWriter(shared.log, shared.pool);
        heaps = new HeapWriter(state, pages);

        conflicts = new ConflictTracker(shared.conflicts, shared.transactions, state, locker, context);
        tables = new SchemaView(
                shared.catalog, shared.relations, shared.tables, locker, heaps, context::notice, conflicts::wroteAllOf);

        commitActions = new CommitActions(tables);
        sequences = new SequenceCalls(tables, shared.relations.sequences(), guard, this::requireWritable);

        snapshots = new Snapshots(state, locker, conflicts);
        analyzer = new BackendAnalyzer(shared.samples, snapshots, guard, locker);
        OpenCommands open = new OpenCommands();
        tables.watchWrites(open::isWriting);
        IndexCleaner cleaner =
                new IndexCleaner(shared.transactions, state, open::settledCommand, locker, pages, shared.lifecycle);
        reader = new TableReader(guard, locker, snapshots, shared.keys, cleaner, conflicts);
        indexes = new IndexWriter(state, locker, pages, cleaner, context, conflicts);
        rowLocks = new RowLocker(heaps, locker, snapshots);
        constraints = new ConstraintChecks(checks, tables, reader, snapshots, state, locker, context);
        transaction = new SessionTransaction(
                state,
                locker,
                snapshots,
                tables,
                checks,
                this::runDeferredChecks,
                open,
                inserted,
                shared.commits,
                guard,
                shared.lifecycle);
        commands = new Commands(
                transaction, state, open, snapshots, reader, this::rowWriter, constraints, guard, locker, conflicts);
    }

    private void requireWritable() {
        transaction.requireActive();
        transaction.requireWritable();
    }

    private SessionSequences sequences() {
        return sequences;
    }

    private void rollback() {
        transaction.rollback();
    }

    private void runDeferredChecks(boolean committing) {
        constraints.runNoLongerDeferred(committing, new TriggeredWriter(rowWriter(state.nextCommand()), checks));
    }

    private TupleWriter tupleWriter(int command) {
        return new TupleWriter(heaps, inserted, rowBytes, patcher, pacer, command);
    }

    private RowWriter rowWriter(int command) {
        return new RowWriter(
                tupleWriter(command), indexes, rowLocks, checks, state, locker, snapshots, pacer, context, conflicts);
    }

    private Editors editors() {
        IndexBuilder builder =
                new IndexBuilder(reader, snapshots, shared.transactions, indexes, pages, pacer, context, shared.builds);
        return new Editors(
                tables, checks, builder, new RowValidator(reader, snapshots, context), tupleWriter(0), guard);
    }

    /** Stores the entries that an upgrade made, and drops the temporary schemas that were left. */
    boolean finishOpening(List<Entry> upgraded, List<Entry> temporary) {
        return transaction.run(() -> {
            upgraded.forEach(entry -> tables.set(entry.id(), entry));
            editors().drops.drop(temporary, true);
            return true;
        });
    }

    /** For the end of a session. What cannot be dropped now stays out of sight until the next opening. */
    void dropTemporaryObjects() {
        SchemaEntry temporary = tables.temporarySchema();
        if (temporary == null) return;
        locker.startClock(Duration.ZERO);
        try {
            guard.call(() -> transaction.run(() -> {
                transaction.requireWritable();
                editors().drops.drop(List.of(temporary), true);
                return true;
            }));
        } catch (SengiException e) {
            Activity.note("A session's temporary tables are left until the database is next opened", e);
        }
    }

    ObjectEditor objectEditor(Runnable requireOwner) {
        return new ObjectChanges(
                editors(), new SchemaChanges(editors(), transaction, guard, requireOwner), commitActions);
    }

    /** Drops and empties the temporary tables that ask for it, once the checks that were put off have run. */
    void runCommitActions() {
        transaction.setConstraints(List.of(), false);
        commitActions.run(editors());
    }

    private Vacuum vacuum() {
        return new Vacuum(shared.relations, shared.transactions, shared.files, pages, locker, pacer, shared.vacuums);
    }

    public SchemaEditor schemaEditor(Runnable requireOwner) {
        return new SchemaChanges(editors(), transaction, guard, requireOwner);
    }

    MaintenanceOperations maintenance(Runnable requireOwner) {
        return new MaintenanceRunner(editors(), vacuum(), analyzer, transaction, tables, locker, guard, requireOwner);
    }

    AutoVacuum autoVacuum() {
        LongSupplier progress =
                () -> shared.log.endLsn() + shared.transactions.lastCsn() + shared.commits.rollbackCount();
        return new AutoVacuum(
                vacuum(),
                transaction,
                tables,
                locker,
                guard,
                shared.relations,
                shared.transactions,
                shared.lifecycle,
                progress);
    }

    AutoAnalyze autoAnalyze() {
        return new AutoAnalyze(
                shared.samples, analyzer, transaction, tables, locker, guard, shared.transactions::lastCsn);
    }

    long verify(Consumer<Finding> findings) {
        shared.pool.recheckPages();
        CheckScope scope =
                new CheckScope(shared.transactions.statuses(), shared.log::endLsn, locker::checkCancelled, context);
        return new Verifier(transaction, tables, snapshots, reader, shared.catalog, scope, findings).run();
    }

    boolean isHalted() {
        return shared.lifecycle.isHalted();
    }

    /** The database's own parts, for inspecting and salvage, which go around the tables' definitions. */
    public Internals internals() {
        return new Internals(shared.catalog, shared.files, shared.transactions, shared.relations.sequences());
    }

    /** See {@link #internals}. */
    public record Internals(Catalog catalog, PageFiles files, Transactions transactions, Sequences sequences) {}

    /** Takes it out of everything shared. Nothing may be running in it. */
    void retire() {
        shared.locks.remove(locker);
        shared.transactions.unregister(state);
        guard.retire();
    }

    /** Aborts its transaction from another thread, once its guard is shut and empty. Its own thread tidies up later. */
    void revoke() {
        shared.transactions.revoke(state);
        tables.dropCreatedFiles();
        conflicts.revoke();
        shared.locks.remove(locker);
    }
}
