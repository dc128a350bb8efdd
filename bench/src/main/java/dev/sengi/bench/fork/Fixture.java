package dev.sengi.bench.fork;

import com.sun.management.OperatingSystemMXBean;
import dev.sengi.bench.orders.OrderEntry;
import dev.sengi.bench.orders.OrderScale;
import dev.sengi.bench.store.CheckedScan;
import dev.sengi.bench.store.Client;
import dev.sengi.bench.store.Contender;
import dev.sengi.bench.store.Directories;
import dev.sengi.bench.store.JdbcDatabase;
import dev.sengi.bench.store.StoreSettings;
import dev.sengi.bench.store.StoreUnderTest;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import jdk.jfr.Configuration;
import jdk.jfr.Recording;
import org.jspecify.annotations.Nullable;

/** What lives in a fork between tasks: the database, its clients, and a count of what has been written to it. */
public final class Fixture {
    private static final int AUDIT_ROWS_PER_SCAN = 1000;
    private static final long IDLE_PROBE_MILLIS = 50;
    private static final long IDLE_CPU_NANOS = 10_000_000;
    private static final int MAX_IDLE_PROBES = 60;

    private static @Nullable Fixture current;

    private final Contender contender;
    private final Path directory;
    private final Plan plan;
    private final List<Client> clients = new ArrayList<>();
    private final AtomicLong nextId = new AtomicLong();
    private final AtomicLong credits = new AtomicLong();
    private @Nullable StoreUnderTest database;
    private @Nullable OrderEntry orderEntry;
    private @Nullable Recording recording;

    private Fixture(Contender contender, Path directory, Plan plan) {
        this.contender = contender;
        this.directory = directory;
        this.plan = plan;
    }

    static Fixture install(Contender contender, Path directory, Plan plan) {
        current = new Fixture(contender, directory, plan);
        return current;
    }

    /** For benchmark states, which JMH makes without arguments. */
    public static Fixture current() {
        return Objects.requireNonNull(current, "Start the benchmarks with bench/run, which sets their databases up");
    }

    public Plan plan() {
        return plan;
    }

    public Path directory() {
        return directory;
    }

    /** Opens it at first use. */
    public synchronized StoreUnderTest database() throws Exception {
        if (database == null) {
            database = contender.open(new StoreSettings(directory, plan.cacheMegabytes(), plan.postgresUrl()));
        }
        return database;
    }

    public JdbcDatabase jdbc() throws Exception {
        return (JdbcDatabase) database();
    }

    /** Loads its tables at first use. */
    public synchronized OrderEntry orderEntry() throws Exception {
        if (orderEntry == null) {
            orderEntry = OrderEntry.load(jdbc(), OrderScale.forRows(plan.rows()));
        }
        return orderEntry;
    }

    /** The client of the thread with this number. It is kept, and so are its caches and prepared statements. */
    public synchronized Client client(int thread) throws Exception {
        while (clients.size() <= thread) {
            clients.add(database().connect());
        }
        return clients.get(thread);
    }

    /** Commits new rows. Ids count up from 0, whichever thread takes them. */
    public void insert(Client client, int rows) throws Exception {
        client.insert(nextId.getAndAdd(rows), rows);
    }

    /** Commits a credit to each of as many random loaded rows as the array holds. */
    public void creditRandomRows(Client client, long[] ids) throws Exception {
        Arrays.setAll(ids, i -> ThreadLocalRandom.current().nextInt(plan.rows()));
        credit(client, ids);
    }

    public void credit(Client client, long[] ids) throws Exception {
        client.credit(ids);
        credits.addAndGet(ids.length);
    }

    /** Loads the plan's rows, for work that does not measure the load. */
    public void load() throws Exception {
        while (nextId.get() < plan.rows()) {
            insert(client(0), Plan.ROWS_PER_LOAD_COMMIT);
        }
        database().afterLoad();
    }

    /** How many rows and credits have been committed. */
    public record Written(long rows, long credits) implements Serializable {}

    public Written written() {
        return new Written(nextId.get(), credits.get());
    }

    /** Reads the whole table, and fails unless every insert and every update is there. */
    public void audit() throws Exception {
        audit(client(0), written());
    }

    public static void audit(Client client, Written written) throws Exception {
        var scan = new CheckedScan();
        long found = 0;
        for (long id = 0; id < written.rows(); id += AUDIT_ROWS_PER_SCAN) {
            found += scan.run(client, id, (int) Math.min(AUDIT_ROWS_PER_SCAN, written.rows() - id));
        }
        if (found != written.credits()) {
            throw new IllegalStateException(written.credits() + " updates committed, but the balances show " + found);
        }
    }

    /** Waits, for three seconds at most, until this JVM's background work would not slow the next contender. */
    public void awaitIdle() throws InterruptedException {
        var system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        for (int probe = 0; probe < MAX_IDLE_PROBES; probe++) {
            long before = system.getProcessCpuTime();
            Thread.sleep(IDLE_PROBE_MILLIS);
            if (system.getProcessCpuTime() - before <= IDLE_CPU_NANOS) {
                return;
            }
        }
    }

    /** Starts a flight recording, if this is Sengi and the plan asks for them. */
    public void startProfile(String name) throws Exception {
        if (plan.profiles() == null || !contender.isSengi()) {
            return;
        }
        recording = new Recording(Configuration.getConfiguration("profile"));
        recording.enable("jdk.ExecutionSample").withPeriod(Duration.ofMillis(2));
        String file =
                name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-") + (contender.speaksSql() ? "" : "-api");
        recording.setDestination(Path.of(plan.profiles(), file + ".jfr"));
        recording.start();
    }

    public void stopProfile() {
        if (recording != null) {
            recording.stop();
            recording = null;
        }
    }

    /** Throws the database away, so that the next use finds an empty one. */
    public void reset() throws Exception {
        closeDatabase();
        Directories.delete(directory);
        Files.createDirectory(directory);
        nextId.set(0);
        credits.set(0);
    }

    public synchronized void closeDatabase() throws Exception {
        for (Client client : clients) {
            client.close();
        }
        clients.clear();
        if (orderEntry != null) {
            orderEntry.close();
            orderEntry = null;
        }
        if (database != null) {
            database.close();
            database = null;
        }
    }
}
