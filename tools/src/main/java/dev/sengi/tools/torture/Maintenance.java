package dev.sengi.tools.torture;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.Isolation;
import dev.sengi.spi.IndexOptions;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.MaintenanceOperations;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.spi.TypeChange;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Predicate;

/** The work that changes no row of the model: checkpoints, vacuum, samples, rewrites, online builds and drops, sequences and enums. */
final class Maintenance {
    private static final int KINDS = 11;
    private static final IndexOptions GIN = new IndexOptions(IndexOptions.Method.GIN, Map.of());

    private final Store store;
    private final Session session;
    private final SplittableRandom random;
    private final Journal journal;
    private final Predicate<Throwable> excused;

    /** Half of a round's tasks are of one kind, so that some rounds are dense with each. */
    private final int favourite;

    Maintenance(Store store, Session session, SplittableRandom random, Journal journal, Predicate<Throwable> excused) {
        this.store = store;
        this.session = session;
        this.random = random;
        this.journal = journal;
        this.excused = excused;
        this.favourite = random.nextInt(KINDS);
    }

    /** Does one task, first running {@code makeWay} if it is one that waits for open transactions. */
    void step(Runnable makeWay) {
        attempt(() -> {
            switch (random.nextBoolean() ? favourite : random.nextInt(KINDS)) {
                case 0, 1 -> checkpoint();
                case 2, 3 -> session.maintenance().vacuum(Tables.MAIN, false);
                case 4 -> {
                    session.maintenance().vacuum(null, false);
                    session.maintenance().analyze(null);
                }

                case 5 -> {
                    makeWay.run();
                    if (random.nextBoolean()) session.maintenance().vacuum(Tables.MAIN, true);
                    else changeType();
                }
                case 6 -> new Tickets(session, random, journal).draw();
                case 7 -> {
                    if (random.nextBoolean()) new Grades(session, random).change();
                    else Tolls.pay(session, random);
                }
                default -> {
                    makeWay.run();
                    workOnline();
                }
            }
        });
    }

    private void attempt(Runnable task) {
        try {
            task.run();
        } catch (SengiException | OutOfMemoryError e) {
            boolean refused = e instanceof SengiException refusal
                    && Worker.isRefusal(refusal)
                    && !refusal.sqlState().equals(SqlState.UNIQUE_VIOLATION);
            if (!refused && !excused.test(e)) {
                throw e;
            }
        }
    }

    void checkpoint() {
        attempt(() -> {
            Event flushed = new Event.Flushed(journal.position());
            store.checkpoint();
            journal.add(flushed);
        });
    }

    /** Rewrites every version through an expression that gives the value back, so the model need not know. */
    private void changeType() {
        Expression same = Expression.call("+", Expression.column("amount"), 0);
        try {
            session.begin(Isolation.READ_COMMITTED, false);
            session.schema().changeTypes(Tables.MAIN, List.of(new TypeChange("amount", DataType.BIGINT, same)));
            session.commit();
        } finally {
            session.rollback();
        }
    }

    private void workOnline() {
        List<IndexView> indexes = requireNonNull(session.findTable(Tables.MAIN)).indexes();
        Optional<IndexView> leftOver = indexes.stream()
                .filter(index -> index.state() != IndexState.VALID)
                .findFirst();
        MaintenanceOperations upkeep = session.maintenance();
        if (leftOver.isPresent()) {
            journal.add(new Event.OnlineStarted());
            upkeep.dropIndexConcurrently(leftOver.get().name(), true);
        } else if (random.nextInt(4) == 0) {
            upkeep.reindexIndexConcurrently(Tables.MAIN + (random.nextBoolean() ? "_pkey" : "_code_key"));
        } else if (indexes.stream().anyMatch(index -> index.name().equals(Tables.ONLINE_INDEX))) {
            journal.add(new Event.OnlineStarted());
            upkeep.dropIndexConcurrently(Tables.ONLINE_INDEX, false);
            journal.add(new Event.OnlineFinished(false));
        } else {
            IndexDefinition index = IndexDefinition.on("amount", "id").named(Tables.ONLINE_INDEX);
            journal.add(new Event.OnlineStarted());
            if (random.nextInt(3) == 0) upkeep.createIndexConcurrently(Tables.MAIN, Tables.ELEMENTS, GIN, false);
            else upkeep.createIndexConcurrently(Tables.MAIN, random.nextBoolean() ? index.asUnique() : index, false);
            journal.add(new Event.OnlineFinished(true));
        }
    }
}
