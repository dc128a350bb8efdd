package dev.sengi.archive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.archive.restore.Span;
import dev.sengi.schema.Statistics;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.Store;
import dev.sengi.sql.SqlSession;
import dev.sengi.wal.Segments;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ShippingTest extends ArchiveCase {
    private final SimulatedDisk disk = new SimulatedDisk(1);

    private static Statistics.Archive state(Store store) {
        return store.statistics().archive().orElseThrow();
    }

    private Store threaded() {
        return withTable(open(disk, true, options -> options.withArchive("archive")));
    }

    @Test
    void commitsArriveUnaskedAndClosingShipsTheRest() {
        Store store = threaded();
        run(store, "set synchronous_commit = off; insert into t values (0)");
        await(() -> state(store).bytesBehind() == 0);
        assertThat(restoredRows(null)).isEqualTo(1);
        insert(store, 1, 5000);
        store.close();
        assertThat(restoredRows(null)).isEqualTo(5001);
        assertThat(warnings).isEmpty();
    }

    @Test
    void aHangingArchiveHoldsUpNeitherCommitsNorClosing() {
        patience = Duration.ofMillis(50);
        Store store = threaded();
        await(() -> state(store).bytesBehind() == 0);
        archive.hang();
        insert(store, 1, 1);
        await(() -> archive.hanging.get() > 0);
        insert(store, 2, 100);
        assertThat(state(store).bytesBehind()).isPositive();
        assertThat(state(store).behind()).isPositive();
        store.close();
        assertThat(warnings).anyMatch(warning -> warning.contains("closed before its archive"));
        await(() -> archive.hanging.get() == 0);
        archive.release();
        writer(disk).close();
        assertThat(restoredRows(null)).isEqualTo(100);
    }

    @Test
    void theLogIsKeptForAnAbsentArchiveAcrossCrashes() throws IOException {
        Store store = withTable(writer(disk));
        ship();
        archive.down = true;
        SimulatedDisk left = disk;
        for (int opening = 0; opening < 3; opening++) {
            insert(store, 500 * opening + 1, 500 * opening + 500);
            store.checkpoint();
            shipper.shipPiece();
            assertThat(state(store).failure()).contains("the store is down");
            left = left.copy();
            store = writer(left);
        }
        assertThat(warnings).anyMatch(warning -> warning.contains("is failing: the store is down"));
        archive.down = false;
        ship();
        assertThat(spans()).hasSize(1);
        assertThat(restoredRows(null)).isEqualTo(1500);
    }

    @Test
    void pastTheBoundTheLogGoesAndANewBaseFollowsABreak() throws IOException {
        Store store = withTable(
                open(disk, false, options -> options.withArchive("archive").withMaxLogBytes(128 << 10)));
        ship();
        archive.down = true;
        for (int batch = 0; batch < 20; batch++) insert(store, 1000 * batch + 1, 1000 * batch + 1000);
        assertThat(store.statistics().logBytes()).isGreaterThan(100L * SEGMENT_BYTES);
        assertThat(disk.list().stream().filter(Segments::isLogFile).count()).isLessThan(50);
        archive.down = false;
        pass(Duration.ofMinutes(1));
        shipper.shipPiece();
        shipper.tendBases();
        shipper.shipPiece();
        assertThat(warnings).anyMatch(warning -> warning.contains("has a break"));
        Span before = spans().get(0);
        assertThat(refusal("XX001", () -> restoredRows(null))).contains("break", "within reach is " + before.to());
        ship();
        assertThat(spans()).hasSize(2);
        assertThat(restoredRows(null)).isEqualTo(20_000);
        assertThat(restoredRows(before.to())).isZero();
        assertThat(refusal("XX001", () -> restoredRows(before.to().plusSeconds(30))))
                .contains("within reach is " + before.to());
    }

    @Test
    void writesWithoutTheArchiveAreCaughtUpOrGetANewBase() throws IOException {
        withTable(writer(disk)).close();
        for (int rows : new int[] {1, 5000}) {
            try (Store alone = open(disk, false, options -> options)) {
                insert(alone, rows == 1 ? 1 : 2, rows);
            }
            writer(disk).close();
            assertThat(restoredRows(null)).isEqualTo(rows);
            assertThat(spans()).hasSize(rows == 1 ? 1 : 2);
        }
    }

    @Test
    void aPieceWhoseAnswerWasLostIsRecognized() {
        Store store = withTable(writer(disk));
        ship();
        insert(store, 1, 10);
        archive.answersToLose.set(1);
        assertThat(shipper.shipPiece()).isFalse();
        insert(store, 11, 20);
        ship();
        assertThat(restoredRows(null)).isEqualTo(20);
    }

    @Test
    void ofTwoCopiesTheFirstToShipFencesTheOther() {
        Store original = withTable(writer(disk));
        ship();
        SimulatedDisk stale = disk.copy();
        var originalShipper = shipper;
        Store copy = writer(disk.copy());
        insert(copy, 1, 7);
        insert(original, 1, 3);
        try (SqlSession open = new SqlSession(copy)) {
            open.execute("begin; insert into t values (99)");
            assertThat(originalShipper.shipPiece()).isTrue();
            assertThat(shipper.shipPiece()).isFalse();
            assertThat(refusal("25006", () -> open.execute("commit"))).contains("is fenced");
        }
        assertThat(state(copy).failure().orElseThrow()).contains("is fenced");
        refusal("25006", () -> insert(copy, 8, 8));
        assertThat(rows(copy)).isEqualTo(7);
        assertThat(refusal("55000", () -> open(stale, true, options -> options.withArchive("archive"))))
                .contains("is fenced");
        assertThat(restoredRows(null)).isEqualTo(3);
    }

    @Test
    void aWriterWhoseUnshippedLogWasRecycledLearnsThatItIsFenced() {
        Store original = withTable(
                open(disk, false, options -> options.withArchive("archive").withMaxLogBytes(128 << 10)));
        ship();
        var originalShipper = shipper;
        insert(writer(disk.copy()), 1, 7);
        ship();
        for (int batch = 0; batch < 10; batch++) insert(original, 1000 * batch + 1, 1000 * batch + 1000);
        for (int step = 0; step < 3; step++) originalShipper.shipPiece();
        refusal("25006", () -> insert(original, -1, -1));
        assertThat(restoredRows(null)).isEqualTo(7);
    }

    @Test
    void aCopyThatOnlyReadsFencesNobody() {
        Store original = withTable(writer(disk));
        ship();
        var originalShipper = shipper;
        writer(disk.copy()).close();
        insert(original, 1, 3);
        shipper = originalShipper;
        ship();
        assertThat(restoredRows(null)).isEqualTo(3);
    }

    @Test
    void anotherDatabasesArchiveAndAStoreThatOverwritesAreRefused() {
        archive.overwrites = true;
        assertThat(refusal("55000", () -> writer(disk))).contains("If-None-Match");
        archive.overwrites = false;
        writer(disk).close();
        assertThat(refusal("55000", () -> writer(new SimulatedDisk(2)))).contains("another database");
    }

    @Test
    void aCommitThatWaitsReturnsOnlyOnceARestoreHasIt() {
        Store store = withTable(
                open(disk, true, options -> options.withArchive("archive").withCommitsWait(true)));
        assertThat(restoredRows(null)).isZero();
        archive.hang();
        CompletableFuture<Void> commit = CompletableFuture.runAsync(() -> insert(store, 1, 1));
        await(() -> archive.hanging.get() > 0 && rows(store) == 1);
        try (SqlSession impatient = new SqlSession(store)) {
            impatient.execute("set statement_timeout = 2000");
            assertThat(refusal("08007", () -> impatient.execute("insert into t values (2)")))
                    .contains("has committed here");
        }
        assertThat(commit).isNotDone();
        archive.release();
        commit.join();
        assertThat(restoredRows(null)).isPositive();
    }

    @Test
    void anIdleDatabaseMarksTheTimeWithLessThanARequestAMinute() {
        withTable(writer(disk));
        ship();
        int before = archive.requests.get();
        for (int step = 0; step < 6 * 130; step++) {
            pass(Duration.ofSeconds(10));
            ship();
        }
        assertThat(archive.requests.get() - before).isBetween(1, 130);
        assertThat(restoredRows(now().minusSeconds(90))).isZero();
    }

    @Test
    void aStoreThatIsEmptiedUnderABusyWriterIsNoticedWithinAMinute() throws IOException {
        Store store = withTable(writer(disk));
        insert(store, 1, 10);
        ship();
        try (Stream<Path> files = Files.walk(temporary.resolve("archive"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) Files.delete(file);
        }
        Files.createFile(temporary.resolve("archive/so-that-the-volume-counts-as-there"));
        pass(Duration.ofSeconds(30));
        insert(store, 11, 20);
        ship();
        pass(Duration.ofSeconds(31));
        insert(store, 21, 30);
        ship();
        assertThat(warnings).anyMatch(warning -> warning.contains("has lost its base"));
        assertThat(restoredRows(null)).isEqualTo(30);
    }

    @Test
    void aNewBaseIsTakenOnceReplayWouldCostMoreThanACopy() throws IOException {
        Store store = withTable(writer(disk));
        insert(store, 1, 10_000);
        ship();
        run(store, "update t set filler = 'x' where n <= 3000");
        ship();
        assertThat(spans().get(0).bases()).isEqualTo(1);
        for (int i = 0; i < 2; i++) run(store, "update t set filler = md5(filler)");
        ship();
        assertThat(spans()).singleElement().extracting(Span::bases).isEqualTo(2);
    }

    @Test
    void aDirectoryThatGoesAwayIsNotMadeAgainAndOneThatIsEmptiedIsFilledAgain() throws IOException {
        Store store = withTable(writer(disk));
        ship();
        Files.move(temporary.resolve("archive"), temporary.resolve("away"));
        insert(store, 1, 5);
        shipper.shipPiece();
        assertThat(state(store).failure()).contains("the directory has gone away");
        assertThat(temporary.resolve("archive")).doesNotExist();
        Files.createDirectory(temporary.resolve("archive"));
        pass(Duration.ofHours(2));
        ship();
        assertThat(restoredRows(null)).isEqualTo(5);
    }
}
