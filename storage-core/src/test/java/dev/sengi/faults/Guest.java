package dev.sengi.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sengi.Database;
import dev.sengi.Options;
import dev.sengi.Sengi;
import dev.sengi.Table;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** The programs that {@link HostResourcesTest} runs, each in a JVM of its own. They fail by throwing. */
public final class Guest {
    private static final int TABLES = 150;
    private static final int DATABASES = 20;

    record Entry(int id, String text) {}

    private Guest() {}

    public static void main(String[] arguments) throws Exception {
        Path directory = Path.of(arguments[1]);
        switch (arguments[0]) {
            case "exit" -> commitAndLeaveOpen(directory);
            case "write-tables" -> writeTablesAndDie(directory);
            case "read-tables" -> readTables(directory);
            case "no-descriptor" -> writeWithNoDescriptorLeft(directory);
            case "idle" -> keepManyIdle(directory);
            case "pools" -> fillSeveralPools(directory);
            case "no-thread" -> openWithNoThreadLeft(directory);
            default -> throw new IllegalArgumentException(arguments[0]);
        }
    }

    static Table<Entry> entries(Database db, String name) {
        return db.createTableIfAbsent(name, Entry.class, table -> table.primaryKey("id"));
    }

    private static void fill(Database db, int rows) {
        Table<Entry> entries = entries(db, "entries");
        db.run(tx -> IntStream.range(0, rows).forEach(id -> tx.insert(entries, new Entry(id, "x".repeat(500)))));
    }

    private static void commitAndLeaveOpen(Path directory) {
        Database db = Sengi.open(directory, Options.DEFAULTS.withSynchronousCommit(false));
        Table<Entry> entries = entries(db, "entries");
        Runtime.getRuntime().addShutdownHook(new Thread(() -> db.run(tx -> tx.insert(entries, new Entry(-1, "")))));
        for (int id = 0; id < 100; id++) {
            Entry entry = new Entry(id, "");
            db.run(tx -> tx.insert(entries, entry));
        }
    }

    private static void writeTablesAndDie(Path directory) {
        Database db = Sengi.open(directory);
        db.run(tx -> IntStream.range(0, TABLES)
                .forEach(number -> tx.schema()
                        .createTable(
                                Table.definitionOf("t" + number, Entry.class).primaryKey("id"))));
        db.checkpoint();
        db.run(tx -> IntStream.range(0, TABLES)
                .forEach(number -> tx.insert(db.table("t" + number, Entry.class), new Entry(number, ""))));
        Runtime.getRuntime().halt(0);
    }

    private static void readTables(Path directory) {
        try (Database db = Sengi.open(directory)) {
            db.run(tx -> IntStream.range(0, TABLES)
                    .forEach(number -> assertThat(tx.get(db.table("t" + number, Entry.class), number))
                            .isPresent()));
            assertThat(db.verify(System.out::println)).isZero();
        }
    }

    private static void writeWithNoDescriptorLeft(Path directory) throws IOException {
        try (Database db = Sengi.open(directory)) {
            // Loads the classes, which takes descriptors too.
            for (int round = 0; round < 3; round++) addTable(db, "before" + round);
            List<InputStream> hoard = new ArrayList<>();
            assertThrows(FileNotFoundException.class, () -> {
                while (true) hoard.add(new FileInputStream("/dev/null"));
            });
            for (int round = 0; round < 3; round++) addTable(db, "during" + round);
            for (InputStream held : hoard) held.close();
            assertThat(db.verify(System.out::println)).isZero();
        }
    }

    private static void addTable(Database db, String name) {
        Table<Entry> table = entries(db, name);
        db.run(tx -> tx.insert(table, new Entry(1, name)));
        db.checkpoint();
    }

    private static void keepManyIdle(Path directory) {
        try (Database first = Sengi.open(directory.resolve("first"))) {
            fill(first, 500);
        }
        assertThat(threads()).isZero();
        long heap = heapBytes();
        long direct = directBytes();
        int descriptors = descriptors();

        List<Database> open = new ArrayList<>();
        for (int i = 0; i < DATABASES; i++) {
            open.add(Sengi.open(directory.resolve("db" + i)));
            fill(open.get(i), 500);
            assertThat(threads()).isLessThanOrEqualTo(11);
        }
        while (threads() > 1 || directBytes() > direct + (64 << 10)) LockSupport.parkNanos(50_000_000);
        assertThat(heapBytes() - heap).isLessThan(DATABASES * (512L << 10));

        for (Database db : open) db.run(tx -> tx.insert(db.table("entries", Entry.class), new Entry(-1, "")));
        open.forEach(Database::close);
        assertThat(threads()).isZero();
        assertThat(directBytes()).isLessThanOrEqualTo(direct + (64 << 10));
        assertThat(descriptors()).isLessThanOrEqualTo(descriptors + 2);
    }

    /** Runs with 16 MB of direct memory, which any one of the pools would be allowed to fill. */
    private static void fillSeveralPools(Path directory) {
        List<Database> open = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            open.add(Sengi.open(directory.resolve("db" + i)));
            fill(open.get(i), 12_000);
            assertThat(directBytes()).isLessThan(6 << 20);
        }
        assertThat(ByteBuffer.allocateDirect(8 << 20).capacity()).isEqualTo(8 << 20);
        open.forEach(Database::close);
    }

    /** Runs with little address space and stacks of 256 MB, and leaves room for all but such a stack. */
    private static void openWithNoThreadLeft(Path directory) throws InterruptedException {
        CountDownLatch roomWanted = new CountDownLatch(1);
        Thread room = startWaiting(roomWanted, 128 << 20);
        CountDownLatch shortageOver = new CountDownLatch(1);
        List<Thread> hoard = new ArrayList<>();
        assertThrows(OutOfMemoryError.class, () -> {
            while (true) hoard.add(startWaiting(shortageOver, 64 << 20));
        });
        roomWanted.countDown();
        room.join();

        assertThat(assertThrows(OutOfMemoryError.class, () -> Sengi.open(directory)))
                .hasMessageContaining("thread");
        assertThat(threads()).isZero();

        shortageOver.countDown();
        for (Thread thread : hoard) thread.join();
        // The system unmaps a stack a moment after its thread has ended.
        LockSupport.parkNanos(200_000_000);
        try (Database db = Sengi.open(directory)) {
            fill(db, 1);
        }
        assertThat(threads()).isZero();
    }

    private static Thread startWaiting(CountDownLatch end, long stackBytes) {
        Runnable wait = () -> {
            while (end.getCount() > 0) LockSupport.parkNanos(20_000_000);
        };
        Thread thread = new Thread(null, wait, "hoard", stackBytes);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    private static long threads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("sengi"))
                .count();
    }

    private static long heapBytes() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    private static long directBytes() {
        return ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                .filter(pool -> pool.getName().equals("direct"))
                .mapToLong(BufferPoolMXBean::getMemoryUsed)
                .sum();
    }

    private static int descriptors() {
        return new File("/proc/self/fd").list().length;
    }
}
