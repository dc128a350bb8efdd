package dev.sengi.tools.torture;

import dev.sengi.error.ConstraintViolationException;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.tools.torture.SerialTally.Figure;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One client of the serializable workload, which runs random transactions a statement at a time. */
final class SerialWorker {
    private static final int MAX_STATEMENTS = 5;
    private static final List<String> UPKEEP = List.of("vacuum", "reindex table items", "vacuum full items");
    private static final Set<String> CONFLICTS =
            Set.of(SqlState.SERIALIZATION_FAILURE, SqlState.DEADLOCK_DETECTED, SqlState.LOCK_NOT_AVAILABLE);

    /**
     * What a round's workers do.
     *
     * @param level the isolation level, as SQL names it
     */
    record Mix(String level, List<Consumer<SerialStatements>> reads, List<Consumer<SerialStatements>> writes) {}

    final RecordingSession session;
    private final String name;
    private final SerialStatements statements;
    private final Mix mix;
    private final SplittableRandom random;
    private final SerialTally tally;
    private final BooleanSupplier othersAreIdle;

    private int begun;
    private boolean readOnly;
    private boolean deferrable;
    private int statementsLeft;
    private RecordedTransaction.@Nullable Mark savepoint;

    SerialWorker(
            String name,
            RecordingSession session,
            SerialStatements statements,
            Mix mix,
            SplittableRandom random,
            SerialTally tally,
            BooleanSupplier othersAreIdle) {
        this.othersAreIdle = othersAreIdle;
        this.name = name;
        this.session = session;
        this.statements = statements;
        this.mix = mix;
        this.random = random;
        this.tally = tally;
    }

    void step() {
        try {
            if (session.isInTransaction()) goOn();
            else if (oneIn(100)) session.command(pick(UPKEEP));
            else begin();
        } catch (SengiException e) {
            requireExpected(e);
            session.rollback();
        }
    }

    private void begin() {
        // On one thread a deferrable transaction can only time out while others are open, so each chance is taken.
        boolean alone = othersAreIdle.getAsBoolean();
        readOnly = oneIn(5) || (alone && begun == 0);
        deferrable = readOnly && (oneIn(4) || alone);
        statementsLeft = random.nextInt(1, MAX_STATEMENTS + 1);
        savepoint = null;
        session.begin(
                name + ++begun,
                "isolation level " + mix.level + (readOnly ? " read only" : "") + (deferrable ? " deferrable" : ""));
        // With no savepoint yet, a transaction that fails before it has its snapshot goes no further.
        pick(readOnly || random.nextBoolean() ? mix.reads : mix.writes).accept(statements);
    }

    private void goOn() {
        if (statementsLeft-- > 0) {
            runStatement();
        } else if (oneIn(30)) {
            session.rollback();
        } else {
            session.commit();
            tally.add(Figure.COMMITTED, 1);
            if (readOnly) tally.add(deferrable ? Figure.DEFERRABLE : Figure.READ_ONLY, 1);
        }
    }

    private void runStatement() {
        boolean writes = !readOnly && random.nextBoolean();
        if (writes ? !oneIn(4) : oneIn(10)) {
            session.command("savepoint s");
            savepoint = session.record().mark();
        }
        RecordedTransaction.Mark mark = savepoint;
        try {
            pick(writes ? mix.writes : mix.reads).accept(statements);
            if (mark != null && oneIn(8)) rollBackTo(mark);
        } catch (SengiException e) {
            // Some go on after a conflict, as a careless client would. They must not get to commit a cycle.
            if (mark == null || (CONFLICTS.contains(e.sqlState()) && random.nextBoolean())) throw e;
            requireExpected(e);
            rollBackTo(mark);
        }
    }

    private void rollBackTo(RecordedTransaction.Mark mark) {
        session.command("rollback to s");
        session.record().rollBackTo(mark);
        tally.add(Figure.SAVEPOINT_ROLLBACKS, 1);
    }

    private void requireExpected(SengiException e) {
        if (!(e instanceof ConstraintViolationException) && !CONFLICTS.contains(e.sqlState())) throw e;
        if (!e.sqlState().equals(SqlState.SERIALIZATION_FAILURE)) return;
        if (deferrable) throw new TortureFailure("a deferrable transaction failed with 40001", e);
        tally.add(Figure.SERIALIZATION_FAILURES, 1);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private boolean oneIn(int count) {
        return random.nextInt(count) == 0;
    }
}
