package dev.sengi.archive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.archive.format.ArchiveReader;
import dev.sengi.archive.restore.Survey;
import dev.sengi.error.TransactionConflictException;
import dev.sengi.schema.Statistics;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.Store;
import dev.sengi.sql.SqlSession;
import dev.sengi.wal.Segments;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class FollowerTest extends ArchiveCase {
    private static final Duration FOR_EVER = Duration.ofDays(1);

    private final SimulatedDisk disk = new SimulatedDisk(1);
    private final SimulatedDisk copyDisk = new SimulatedDisk(2);

    private Store started() {
        Store store = withTable(writer(disk));
        insert(store, 1, 100);
        ship();
        return store;
    }

    private Store follow(SimulatedDisk on, boolean background, Duration delay) {
        return open(on, background, options -> options.withFollowed("archive").withMaxReplayDelay(delay));
    }

    private void replay() {
        ship();
        boolean more = true;
        while (more) more = follower.step();
    }

    private static Statistics.Follower state(Store store) {
        return store.statistics().follower().orElseThrow();
    }

    @Test
    void itShowsRowsAndSchemaChangesAndRefusesWrites() {
        Store original = started();
        Store copy = follow(copyDisk, false, FOR_EVER);
        run(original, "alter table t add column extra int default 7; create table u as select 5 as n");
        pass(Duration.ofSeconds(1));
        replay();
        assertThat(value(copy, "select sum(extra) + (select n from u) from t")).isEqualTo(705L);
        assertThat(value(copy, "select pg_is_in_recovery() and pg_last_xact_replay_timestamp() = '" + now() + "'"))
                .isEqualTo(true);
        assertThat(value(copy, "show in_hot_standby")).isEqualTo("on");
        assertThat(value(original, "select pg_is_in_recovery()")).isEqualTo(false);
        for (String write : List.of(
                "delete from t",
                "create table v (n int)",
                "select txid_current()",
                "select * from t for update",
                "vacuum")) refusal("25006", () -> value(copy, write));
        refusal("0A000", () -> run(copy, "begin isolation level serializable; select * from t"));
        copy.close();
        assertThat(refusal("55000", () -> rowsOn(copyDisk))).contains("is a follower");
    }

    @Test
    void itResumesInTheMiddleOfAPieceThatACrashTore() {
        Store original = started();
        follow(copyDisk, false, FOR_EVER).close();
        insert(original, 101, 400);
        ship();
        for (int operation = 1; operation < 30; operation++) {
            SimulatedDisk torn = copyDisk.copy();
            follow(torn, false, FOR_EVER);
            torn.cutPowerAt(operation);
            replay();
            Store resumed = follow(torn.crash(), false, FOR_EVER);
            replay();
            assertThat(state(resumed).failure()).as("operation %d", operation).isEmpty();
            assertThat(rows(resumed)).isEqualTo(400);
        }
    }

    @Test
    void itFetchesAgainWhatTheEndOfItsOwnLogHasLost() throws IOException {
        Store original = started();
        follow(copyDisk, false, FOR_EVER);
        insert(original, 101, 101);
        replay();
        long endLsn = Survey.of(new ArchiveReader(archive), fault -> {})
                .numbered(1)
                .last()
                .toLsn();
        // Pieces that only mark the time say nothing of the loss.
        pass(Duration.ofMinutes(2));
        replay();
        SimulatedDisk damaged = copyDisk.copy();
        Segments log = new Segments(damaged, SEGMENT_BYTES);
        byte[] tail = new byte[64];
        log.write(endLsn - tail.length, tail, 0, tail.length);

        Store reading = follow(damaged.copy(), false, FOR_EVER);
        assertThat(rows(reading)).isEqualTo(100);
        replay();
        assertThat(rows(reading)).isEqualTo(101);

        Store promoted = follow(damaged, false, FOR_EVER);
        promoted.promote();
        assertThat(rows(promoted)).isEqualTo(101);
    }

    @Test
    void itNeverTakesOverADatabaseOfItsOwn() {
        started();
        SimulatedDisk other = disk.copy();
        assertThat(refusal("55000", () -> follow(other, false, FOR_EVER))).contains("a database of its own");
        assertThat(rowsOn(other)).isEqualTo(100);
    }

    @Test
    void droppedTablesGiveTheirSpaceBack() throws IOException {
        Store original = started();
        follow(copyDisk, false, FOR_EVER);
        run(original, "create table u as select g from generate_series(1, 50000) g");
        original.checkpoint();
        replay();
        long files =
                copyDisk.list().stream().filter(name -> name.endsWith(".pages")).count();
        run(original, "drop table u");
        replay();
        assertThat(copyDisk.list()).filteredOn(name -> name.endsWith(".pages")).hasSize((int) files - 1);
    }

    @Test
    void insertsAndDeletesDoNotWaitForASnapshotButTheirCleanupDoes() throws Exception {
        Store original = started();
        Store copy = follow(copyDisk, false, FOR_EVER);
        ExecutorService thread = Executors.newSingleThreadExecutor();
        try (SqlSession old = new SqlSession(copy)) {
            old.execute("begin isolation level repeatable read");
            assertThat(value(old, "select count(*) from t")).isEqualTo(100L);
            insert(original, 101, 3000);
            run(original, "delete from t where n <= 50");
            replay();
            assertThat(rows(copy)).isEqualTo(2950);

            run(original, "vacuum");
            insert(original, 0, 0);
            ship();
            int requests = archive.requests.get();
            Future<?> replaying = thread.submit(this::replay);
            await(() -> archive.requests.get() > requests);
            for (int i = 0; i < 20; i++) assertThat(rows(copy)).isEqualTo(2950);
            assertThat(value(old, "select sum(n) from t where n <= 50")).isEqualTo(1275L);
            assertThat(replaying).isNotDone();
            old.execute("commit");
            replaying.get();
            assertThat(rows(copy)).isEqualTo(2951);
        } finally {
            thread.shutdown();
        }
    }

    @Test
    void aReaderThatOutstaysTheDelayGets40001() {
        Store original = started();
        Store copy = follow(copyDisk, false, Duration.ofMillis(1));
        try (SqlSession old = new SqlSession(copy)) {
            for (String change : List.of("delete from t where n <= 50; vacuum", "truncate t")) {
                old.execute("begin isolation level repeatable read");
                value(old, "select count(*) from t");
                for (String statement : change.split("; ", -1)) run(original, statement);
                replay();
                assertThat(refusal("40001", () -> value(old, "select count(*) from t")))
                        .contains("conflict with recovery");
                old.execute("rollback");
                assertThat(value(old, "select count(*) from t")).isEqualTo(rows(original));
            }
        }
    }

    @Test
    void readersOnOtherThreadsNeverGetAWrongRow() throws Exception {
        long seed = Long.getLong("sengi.seed", 1);
        Store original = open(disk, true, options -> options.withArchive("archive"));
        run(
                original,
                "create table accounts (id int primary key, tag text, balance int); create index on accounts (tag)");
        run(original, "insert into accounts select g, md5(g::text), 100 from generate_series(1, 500) g");
        await(() -> original.statistics().archive().orElseThrow().bytesBehind() == 0);
        Store copy = follow(copyDisk, true, Duration.ofMillis(3));
        AtomicBoolean done = new AtomicBoolean();
        ExecutorService threads = Executors.newCachedThreadPool();
        List<Future<Integer>> readers = new ArrayList<>();
        for (String path : List.of("", " where id > 0", " where tag > ''"))
            readers.add(
                    threads.submit(() -> readUntil(done, copy, "select sum(balance) + count(*) from accounts" + path)));
        try (SqlSession writer = new SqlSession(original)) {
            SplittableRandom random = new SplittableRandom(seed);
            for (int i = 0; i < Integer.getInteger("sengi.transfers", 400); i++) {
                int from = random.nextInt(1, 481);
                int to = random.nextInt(1, 481);
                writer.execute(
                        ("update accounts set balance = balance - 7, tag = md5(tag) where id between %1$s and %1$s + 19;"
                                        + " update accounts set balance = balance + 7 where id between %2$s and %2$s + 19")
                                .formatted(from, to));
                if (i % 50 == 0)
                    writer.execute(List.of("vacuum", "vacuum full", "reindex table accounts")
                            .get(random.nextInt(3)));
            }
            writer.execute("create table finished ()");
            await(() -> hasFinished(copy));
        } finally {
            done.set(true);
            threads.shutdown();
        }
        for (Future<Integer> reader : readers)
            assertThat(reader.get()).as("seed %d", seed).isPositive();
        assertThat(copy.verify(finding -> {})).isZero();
        assertThat(warnings).isEmpty();
    }

    private static boolean hasFinished(Store copy) {
        try {
            return value(copy, "select to_regclass('finished')") != null;
        } catch (TransactionConflictException overtaken) {
            return false;
        }
    }

    private static int readUntil(AtomicBoolean done, Store copy, String sql) {
        int reads = 0;
        try (SqlSession session = new SqlSession(copy)) {
            while (!done.get() || reads == 0) {
                try {
                    assertThat(value(session, sql)).as(sql).isEqualTo(50_500L);
                    reads++;
                } catch (TransactionConflictException overtaken) {
                    // It may be failed, but never misled.
                }
            }
        }
        return reads;
    }

    @Test
    void itSaysHowFarBehindItIsAndWhy() {
        Store original = started();
        Store copy = follow(copyDisk, false, FOR_EVER);
        pass(Duration.ofSeconds(1));
        replay();
        assertThat(state(copy).behind()).isZero();
        insert(original, 101, 101);
        ship();
        archive.down = true;
        pass(Duration.ofMinutes(5));
        follower.step();
        assertThat(state(copy).behind()).isEqualTo(Duration.ofMinutes(5));
        assertThat(value(copy, "select sengi_archive_lag() || ' ' || sengi_archive_failure()"))
                .isEqualTo("00:05:00 the store is down");
        archive.down = false;
        replay();
        assertThat(state(copy))
                .isEqualTo(new Statistics.Follower(archive.location(), now(), Duration.ZERO, Optional.empty()));
    }

    @Test
    void afterABreakItStartsAgainFromTheNewBaseWithoutBeingAsked() {
        started().close();
        Store copy = follow(copyDisk, true, FOR_EVER);
        try (Store alone = open(disk, false, options -> options)) {
            insert(alone, 101, 5000);
        }
        var first = follower;
        writer(disk).close();
        await(() -> follower != first);
        assertThat(rows(copy)).isEqualTo(5000);
    }

    @Test
    void itNoticesAnotherHistoryAtTheSamePosition() throws IOException {
        Store original = started();
        SimulatedDisk twin = disk.copy();
        Store copy = follow(copyDisk, false, FOR_EVER);
        List<String> common = archive.list("000001/log/", "");
        insert(original, 101, 101);
        replay();
        archive.down = true;
        original.close();
        archive.down = false;
        for (String name : archive.list("000001/log/", common.get(common.size() - 1)))
            Files.delete(temporary.resolve("archive").resolve(name));
        Store other = writer(twin);
        for (int n : new int[] {201, 202}) {
            insert(other, n, n);
            replay();
            assertThat(state(copy).failure().orElseThrow()).contains("another history");
        }
        assertThat(value(copy, "select max(n) from t")).isEqualTo(101);
        assertThat(refusal("58030", copy::promote)).contains("another history");
    }

    @Test
    void promotionTakesAllTheLogAndFencesTheWriterAndOtherFollowersMoveOver() {
        Store original = started();
        var oldShipper = shipper;
        Store bystander = follow(new SimulatedDisk(3), false, FOR_EVER);
        var bystanding = follower;
        Store copy =
                open(copyDisk, false, options -> options.withFollowed("archive").withArchive("archive"));
        try (SqlSession session = new SqlSession(copy)) {
            assertThat(value(session, "select count(*) from t")).isEqualTo(100L);
            insert(original, 101, 110);
            ship();
            copy.promote();
            session.execute("insert into t values (0)");
            assertThat(value(session, "show in_hot_standby")).isEqualTo("off");
        }
        ship();
        assertThat(restoredRows(null)).isEqualTo(111);
        refusal("55000", copy::promote);

        insert(original, 500, 500);
        oldShipper.shipPiece();
        assertThat(refusal("25006", () -> insert(original, 501, 501))).contains("a follower has been promoted");

        assertThat(refusal("55000", bystander::promote)).contains("promoted already");
        bystanding.step();
        assertThat(rows(bystander)).isEqualTo(111);
    }

    @Test
    void withoutItsArchiveItStaysAFollowerAndABackupOfItIsADatabase() {
        Store original = started();
        Store copy = follow(copyDisk, false, FOR_EVER);
        insert(original, 101, 110);
        replay();
        archive.down = true;
        assertThat(refusal("58030", copy::promote)).contains("sengi backup");
        refusal("25006", () -> insert(copy, 0, 0));
        SimulatedDisk backup = new SimulatedDisk(4);
        copy.backup(backup);
        assertThat(rowsOn(backup)).isEqualTo(110);
        assertThat(rows(follow(copyDisk.copy(), false, FOR_EVER))).isEqualTo(110);
        archive.down = false;
    }
}
