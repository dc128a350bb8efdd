package dev.sengi.archive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.Database;
import dev.sengi.Options;
import dev.sengi.Sengi;
import dev.sengi.archive.restore.Restore;
import dev.sengi.archive.store.ObjectStore;
import dev.sengi.archive.store.ObjectStores;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.StoreOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What the archive assumes of a store, and the archive on it as a user would set it up. */
@Timeout(180)
abstract class ObjectStoreContract {
    @TempDir
    Path temporary;

    /** The same for one test, and empty at first. */
    abstract String place();

    @Test
    void anObjectIsCreatedOnceAndReadBackWhole() throws IOException {
        byte[] large = new byte[5 << 20];
        new SplittableRandom(1).nextBytes(large);
        try (ObjectStore store = ObjectStores.open(place())) {
            assertThat(store.read("a/one")).isNull();
            assertThat(store.list("a/", "")).isEmpty();
            assertThat(store.create("a/one", large)).isTrue();
            assertThat(store.create("a/one", new byte[1])).isFalse();
            assertThat(store.claim("a/one", large)).isTrue();
            assertThat(store.claim("a/one", new byte[1])).isFalse();
            assertThat(store.read("a/one")).isEqualTo(large);
        }
    }

    @Test
    void ofRacingCreatesOneWins() throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(6);
        try (ObjectStore store = ObjectStores.open(place())) {
            for (int race = 0; race < 5; race++) {
                String name = "races/" + race;
                List<Callable<Boolean>> racers = new ArrayList<>();
                for (byte racer = 0; racer < 6; racer++) {
                    byte[] own = {racer};
                    racers.add(() -> claimUntilAnswered(store, name, own));
                }
                List<Boolean> won = new ArrayList<>();
                for (Future<Boolean> racer : threads.invokeAll(racers)) won.add(racer.get());
                assertThat(won).containsOnlyOnce(true);
                assertThat(store.read(name)).containsExactly(won.indexOf(true));
            }
        } finally {
            threads.shutdown();
        }
    }

    /** A store may answer a race's losers with an error, which leaves the outcome open. */
    private static boolean claimUntilAnswered(ObjectStore store, String name, byte[] bytes) throws IOException {
        for (int tries = 1; ; tries++) {
            try {
                return store.claim(name, bytes);
            } catch (IOException e) {
                if (tries == 10) throw e;
            }
        }
    }

    @Test
    void listingAndDeletingGoPastOnePage() throws IOException {
        List<String> names = IntStream.range(10_000, 11_030)
                .mapToObj(n -> "log/" + n / 400 + "/" + n)
                .toList();
        try (ObjectStore store = ObjectStores.open(place())) {
            for (String name : names) store.create(name, new byte[1]);
            store.create("logs/other", new byte[1]);
            assertThat(store.list("log/", "")).isEqualTo(names);
            for (int after : new int[] {5, 399, 1029})
                assertThat(store.list("log/", names.get(after))).isEqualTo(names.subList(after + 1, names.size()));
            assertThat(store.list("log/", "log/24/09999")).isEqualTo(names);
            store.delete(names.subList(0, 1029));
            store.delete(List.of("log/never"));
            assertThat(store.list("log/", "")).containsExactly(names.get(1029));
        }
    }

    @Test
    void aUrlShipsAndOptionsFollowAndPromote() throws Exception {
        String url =
                "jdbc:sengi:" + temporary.resolve("db") + "?archive_wait=true&archive_retention=2d&archive=" + place();
        try (Connection connection = DriverManager.getConnection(url);
                Statement sql = connection.createStatement()) {
            sql.execute("create table t (n int primary key, filler text); insert into t values (1)");
            try (Database copy = Sengi.open(
                    temporary.resolve("copy"),
                    Options.DEFAULTS.following(place()).withArchive(place()))) {
                sql.execute("insert into t values (2)");
                ArchiveCase.await(
                        () -> copy.transact(tx -> tx.get(copy.table("t"), 2)).isPresent());
                copy.promote();
                copy.run(tx -> tx.delete(copy.table("t"), 1));
                assertThat(copy.statistics().follower()).isEmpty();
            }
        }
        SimulatedDisk restored = new SimulatedDisk(0);
        try (ObjectStore store = ObjectStores.open(place())) {
            assertThat(new Restore(store, StoreOptions.DEFAULTS, (done, total) -> {})
                            .into(restored, null, 0)
                            .timeline())
                    .isEqualTo(2);
        }
        assertThat(ArchiveCase.rowsOn(restored)).isEqualTo(1);
    }
}
