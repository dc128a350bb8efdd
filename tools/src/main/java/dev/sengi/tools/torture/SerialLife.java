package dev.sengi.tools.torture;

import dev.sengi.engine.Engine;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import dev.sengi.sql.SqlSession;
import dev.sengi.tools.torture.SerialTally.Figure;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One database under the serializable workload. It is never crashed. No transaction outlasts its round, so no cycle can
 * span two, and each round is checked and then forgotten.
 */
final class SerialLife implements Life {
    private static final int STEPS = 600;
    /** Enough commits for the engine to summarize the reads that it keeps for an idle transaction. */
    private static final int IDLE_STEPS = 9000;

    private static final int ONE_LONG_ROUND_IN = 60;

    private final String level;
    private final boolean threaded;
    private final SplittableRandom random;
    private final SerialTally tally;
    private final int keyCount;
    private final Store store;
    private final List<SqlSession> sessions = new ArrayList<>();
    private final AtomicLong lastStamp = new AtomicLong();
    private Map<Integer, StampedRow> rows = Map.of();

    /** The level is an isolation level, as SQL names it. */
    SerialLife(long seed, String level, SerialTally tally) {
        this.level = level;
        this.threaded = SimulatedLife.isThreaded(seed);
        this.random = new SplittableRandom(seed);
        this.tally = tally;
        this.keyCount = 6 << random.nextInt(3);
        this.store = Engine.open(
                new SimulatedDisk(seed), new StoreOptions(true, false, 2 << 20, 256 << 10, 1 << 20, true, threaded));
    }

    @Override
    public void round(int number) throws InterruptedException {
        if (number == 0) setUp();
        CommitOrder order = new CommitOrder();
        int idleSteps = !threaded && random.nextInt(ONE_LONG_ROUND_IN) == 0 ? IDLE_STEPS : 0;
        SerialRound round = new SerialRound(workers(order), order, idleSteps + STEPS, random, tally);
        if (threaded) round.runThreaded();
        else round.runInterleaved(idleSteps);
        DependencyGraph graph = new DependencyGraph(rows, order.committed());
        graph.requireNoCycle();
        tally.add(Figure.DEPENDENCIES, graph.edgeCount());
        rows = graph.rowsAtEnd();
        requireRowsAsCommitted();
        if (store.statistics().rememberedSerializables() > 0
                || store.statistics().oldestSerializable().isPresent())
            throw new TortureFailure("the engine still tracks a transaction, though none is running");
    }

    private void setUp() {
        tally.add(Figure.DATABASES, 1);
        for (int count = random.nextInt(3, 7); count > 0; count--) {
            SqlSession session = new SqlSession(store);
            // On one thread a wait can only time out, so it may as well do so at once.
            if (!threaded) session.engine().setLockTimeout(Duration.ofNanos(1));
            sessions.add(session);
        }
        sessions.get(0).execute(SerialStatements.SCHEMA).close();
    }

    private List<SerialWorker> workers(CommitOrder order) {
        SerialWorker.Mix mix = new SerialWorker.Mix(
                level,
                someOf(SerialStatements.READS, 4),
                someOf(SerialStatements.WRITES, 3).stream()
                        .flatMap(List::stream)
                        .toList());
        List<SerialWorker> workers = new ArrayList<>();
        for (SqlSession sql : sessions) {
            RecordingSession session = new RecordingSession(sql, order);
            SplittableRandom own = random.split();
            SerialStatements statements = new SerialStatements(session, own, keyCount, lastStamp::incrementAndGet);
            String name = Character.toString('a' + workers.size());
            workers.add(new SerialWorker(
                    name,
                    session,
                    statements,
                    mix,
                    own,
                    tally,
                    () -> sessions.stream().allMatch(each -> each.status() == SqlSession.Status.IDLE)));
        }
        return workers;
    }

    /** Each round leaves out most statements, since one that records much would hide another that records too little. */
    private <T> List<T> someOf(List<T> all, int most) {
        return random.ints(random.nextInt(1, most + 1), 0, all.size())
                .mapToObj(all::get)
                .toList();
    }

    private void requireRowsAsCommitted() {
        Map<Integer, StampedRow> found = new TreeMap<>();
        for (String table : List.of("items", "owners")) {
            for (StampedRow row : RecordingSession.rowsOf(sessions.get(0).execute("select * from " + table))) {
                if (found.put(row.id(), row) != null) throw new TortureFailure("row " + row.id() + " is there twice");
            }
        }
        if (!found.equals(rows))
            throw new TortureFailure("the tables hold %s, but the commits left %s".formatted(found, rows));
    }

    @Override
    public void end() {
        sessions.forEach(SqlSession::close);
        store.close();
    }

    /** The failure's message is the evidence, since the rows do not show a cycle. */
    @Override
    public Optional<Path> keepEvidence() {
        end();
        return Optional.empty();
    }
}
