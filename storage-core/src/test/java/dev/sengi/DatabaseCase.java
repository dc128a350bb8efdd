package dev.sengi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.sengi.error.SengiException;
import dev.sengi.error.StorageException;
import dev.sengi.schema.Isolation;
import dev.sengi.schema.TableDefinition;
import dev.sengi.simdisk.SimulatedDisk;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** A database on a simulated disk with a small pool, which the integrity checker examines after each test. */
@Timeout(value = 40, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class DatabaseCase {
    static final long SEED = Long.getLong("sengi.seed", 20_240_229);
    static final TransactionOptions REPEATABLE = TransactionOptions.DEFAULTS.withIsolation(Isolation.REPEATABLE_READ);

    private final ExecutorService threads = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work);
        thread.setDaemon(true);
        return thread;
    });

    SimulatedDisk disk = new SimulatedDisk(SEED);
    Database db = Sengi.open(disk, options());

    record Item(int id, String name, int count) {
        Item plus(int more) {
            return new Item(id, name, count + more);
        }

        Item named(String newName) {
            return new Item(id, newName, count);
        }
    }

    static Options options() {
        return Options.DEFAULTS.withPoolBytes(64 * 8192).withCheckpointBytes(2 << 20);
    }

    @AfterEach
    void verifyAndClose() {
        try {
            assertSound();
        } finally {
            db.close();
            threads.shutdownNow();
        }
    }

    void assertSound() {
        List<String> problems = new ArrayList<>();
        long count = db.verify(problems::add);
        assertThat(problems).as("seed %d", SEED).isEmpty();
        assertThat(count).isZero();
    }

    /** Cuts the power and opens what survived. Handles stay usable. */
    void crash() {
        SimulatedDisk survivor = disk.crash();
        try {
            db.close();
        } catch (StorageException withoutPower) {
            assertThat(disk.hasPower()).isFalse();
        }
        disk = survivor;
        db = Sengi.open(disk, options());
    }

    /** Items with a primary key, a unique name, and the given rows, numbered from 1. */
    Table<Item> items(String... names) {
        return items(table -> table.unique("name"), names);
    }

    Table<Item> items(UnaryOperator<TableDefinition> refine, String... names) {
        Table<Item> items = db.createTableIfAbsent("items", Item.class, table -> refine.apply(table.primaryKey("id")));
        db.run(tx -> {
            for (int i = 0; i < names.length; i++) tx.insert(items, new Item(i + 1, names[i], 0));
        });
        return items;
    }

    static String[] names(int count) {
        return IntStream.rangeClosed(1, count).mapToObj(i -> "name " + i).toArray(String[]::new);
    }

    <R> List<R> all(Table<R> table) {
        return db.transact(tx -> tx.scan(table.primaryKey()).toList());
    }

    <T> Future<T> start(Callable<T> work) {
        return threads.submit(work);
    }

    /** Starts work on another thread, and returns once it waits for a lock or a transaction. */
    <T> Future<T> blocked(Callable<T> work) {
        int before = db.statistics().waits().size();
        Future<T> future = start(work);
        until(() -> future.isDone() || db.statistics().waits().size() > before);
        assertThat(future).as("the work should be waiting").isNotDone();
        return future;
    }

    static void until(BooleanSupplier condition) {
        while (!condition.getAsBoolean()) {
            assertThat(Thread.currentThread().isInterrupted()).as("timed out").isFalse();
            LockSupport.parkNanos(200_000);
        }
    }

    /** Runs the work on so many threads, starting together, and returns their results. */
    <T> List<T> race(int count, IntFunction<T> work) {
        CyclicBarrier guard = new CyclicBarrier(count);
        List<Future<T>> futures = IntStream.range(0, count)
                .mapToObj(number -> start(() -> {
                    guard.await();
                    return work.apply(number);
                }))
                .toList();
        return futures.stream().map(DatabaseCase::await).toList();
    }

    static <T> T await(Future<T> future) {
        try {
            return future.get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof SengiException failure) throw failure;
            throw new AssertionError("seed " + SEED, e.getCause());
        } catch (InterruptedException e) {
            throw new AssertionError("timed out; seed " + SEED, e);
        }
    }

    static SengiException assertFails(String sqlState, Runnable work) {
        SengiException failure = catchThrowableOfType(SengiException.class, work::run);
        assertThat(failure).as("a failure with %s", sqlState).isNotNull();
        if (!failure.sqlState().equals(sqlState))
            throw new AssertionError("expected " + sqlState + " but got " + failure.sqlState(), failure);
        return failure;
    }
}
