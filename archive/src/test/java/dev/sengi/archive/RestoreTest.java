package dev.sengi.archive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.archive.format.ArchiveNames;
import dev.sengi.archive.restore.Restore;
import dev.sengi.archive.restore.Span;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.Store;
import dev.sengi.sql.SqlSession;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RestoreTest extends ArchiveCase {
    private static final Duration MINUTE = Duration.ofMinutes(1);

    private final SimulatedDisk disk = new SimulatedDisk(1);

    /** Commits a row each minute, and returns their times. */
    private List<Instant> commitRows(Store store, int from, int to, boolean pieceEach) {
        List<Instant> times = new ArrayList<>();
        for (int n = from; n <= to; n++) {
            times.add(pass(MINUTE));
            insert(store, n, n);
            if (pieceEach) ship();
        }
        ship();
        return times;
    }

    private Store started(Store store) {
        withTable(store);
        ship();
        return store;
    }

    private Path file(String name) {
        return temporary.resolve("archive").resolve(name);
    }

    @Test
    void aMomentHasTheCommitsUpToItToTheMicrosecond() {
        List<Instant> times = commitRows(started(writer(disk)), 1, 4, false);
        for (int i = 0; i < times.size(); i++) {
            assertThat(restoredRows(times.get(i))).isEqualTo(i + 1);
            assertThat(restoredRows(times.get(i).minusNanos(1000))).isEqualTo(i);
        }
    }

    @Test
    void aMomentOutOfReachNamesTheNearest() throws IOException {
        commitRows(started(writer(disk)), 1, 2, false);
        Span span = spans().get(0);
        assertThat(refusal("22023", () -> restoredRows(span.to().plusMillis(1))))
                .contains("last moment within reach is " + span.to());
        assertThat(refusal("22023", () -> restoredRows(span.from().minusMillis(1))))
                .contains("first moment within reach is " + span.from());
    }

    @Test
    void commitsAfterTheClockWasSetBackKeepTheirOrder() {
        Store store = started(writer(disk));
        Instant latest = commitRows(store, 1, 1, false).get(0);
        pass(Duration.ofHours(-1));
        commitRows(store, 2, 3, false);
        for (int micros = 0; micros < 3; micros++)
            assertThat(restoredRows(latest.plusNanos(1000L * micros))).isEqualTo(1 + micros);
    }

    @Test
    void aPieceThatIsMissingOrDamagedIsNeverAQuietEnd() throws IOException {
        List<Instant> times = commitRows(started(writer(disk)), 1, 3, true);
        List<String> pieces = archive.list(ArchiveNames.log(1), "");
        Path last = file(pieces.get(pieces.size() - 1));
        Files.write(last, new byte[100]);
        assertThat(refusal("XX001", () -> restoredRows(null)))
                .contains("is damaged", "within reach is " + times.get(1));
        Files.delete(file(pieces.get(pieces.size() - 2)));
        assertThat(refusal("XX001", () -> restoredRows(null)))
                .contains("is missing", "within reach is " + times.get(0));
        assertThat(restoredRows(times.get(0))).isEqualTo(1);
        assertThat(spans()).singleElement().extracting(Span::to).isEqualTo(times.get(0));
    }

    @Test
    void aPieceThatCannotBeFetchedIsAnErrorThatLeavesNoDatabase() throws IOException {
        Store store = started(writer(disk));
        Instant first = now();
        commitRows(store, 1, 3, true);
        SimulatedDisk target = new SimulatedDisk(0);
        int[] calls = {0};
        Restore restore = new Restore(archive, small(false), (done, total) -> archive.down = ++calls[0] >= 3);
        assertThat(refusal("58030", () -> restore.into(target, null, 0)))
                .contains(
                        "the store is down",
                        "within reach is " + first.toString().substring(0, 14));
        assertThat(target.list()).doesNotContain("control");
    }

    @Test
    void aDamagedBaseGivesWayToTheOneBefore() throws IOException {
        Store store = started(writer(disk));
        insert(store, 1, 3000);
        for (int i = 0; i < 3; i++) run(store, "update t set filler = md5(filler)");
        ship();
        assertThat(spans().get(0).bases()).isEqualTo(2);
        List<String> parts = archive.list(ArchiveNames.parts(1), "");
        Files.delete(file(parts.get(parts.size() - 1)));
        assertThat(restoredRows(null)).isEqualTo(3000);
    }

    @Test
    void aRestoredDatabaseStartsATimelineAndTheOldOneStaysWithinReach() throws IOException {
        Store original = started(writer(disk));
        List<Instant> times = commitRows(original, 1, 3, false);
        original.close();
        pass(MINUTE);
        commitRows(writer(restore(times.get(0), 0)), 11, 15, true);
        assertThat(spans()).extracting(Span::timeline).containsExactly(1, 2);
        assertThat(restoredRows(null)).isEqualTo(6);
        assertThat(restoredRows(times.get(2))).isEqualTo(3);
        Files.delete(file(ArchiveNames.timeline(2)));
        assertThat(restoredRows(null)).isEqualTo(6);

        commitRows(writer(disk), 4, 4, true);
        assertThat(refusal("55000", () -> restoredRows(null))).contains("two histories", "--timeline");
        assertThat(rowsOn(restore(null, 1))).isEqualTo(4);
    }

    @Test
    void aTimelineThatLacksItsBaseDoesNotGiveWayToAnOlderHistory() throws IOException {
        commitRows(started(writer(disk)), 1, 1, false);
        var idle = shipper;
        pass(MINUTE);
        Instant wanted = commitRows(writer(restore(null, 0)), 2, 3, true).get(1);
        pass(Duration.ofMinutes(5));
        idle.shipPiece();
        archive.delete(archive.list(ArchiveNames.bases(2), ""));
        assertThat(refusal("22023", () -> restoredRows(wanted))).contains("Timeline 2", "no whole base");
        assertThat(rowsOn(restore(wanted, 1))).isEqualTo(1);
    }

    @Test
    void aVolumeThatLeftItsEmptyMountPointBehindConfirmsNothing() throws IOException {
        Store store = started(writer(disk));
        Path mountPoint = file("");
        Path volume = Files.move(mountPoint, temporary.resolve("unmounted"));
        Files.createDirectory(mountPoint);
        insert(store, 1, 1);
        shipper.shipPiece();
        assertThat(shipper.statistics().failure()).isPresent();
        Files.delete(mountPoint);
        Files.move(volume, mountPoint);
        commitRows(store, 2, 2, false);
        assertThat(restoredRows(null)).isEqualTo(2);
    }

    @Test
    void anIdleTimelineNeverOutlivesTheCommitsOfAnOlderOne() {
        Store original = started(writer(disk));
        var originals = shipper;
        Store rehearsal = writer(restore(null, 0));
        ship();
        pass(MINUTE);
        insert(original, 1, 3);
        originals.shipPiece();
        pass(Duration.ofDays(2));
        ship();
        assertThat(refusal("55000", () -> restoredRows(null))).contains("two histories");
        commitRows(rehearsal, 11, 11, false);
        assertThat(restoredRows(null)).isEqualTo(1);
    }

    @Test
    void anIdOfATransactionThatCrashedIsNotTakenForALaterOne() {
        Store store = started(writer(disk));
        SimulatedDisk crashed;
        try (SqlSession session = new SqlSession(store)) {
            session.execute("begin; create sequence lost; select nextval('lost')")
                    .close();
            ship();
            crashed = disk.copy();
        }
        archive.down = true;
        store.close();
        archive.down = false;
        run(writer(crashed), "create sequence fresh start 5000 minvalue 5000");
        ship();
        assertThat(value(open(restore(null, 0), false, options -> options), "select nextval('fresh')"))
                .isEqualTo(5000L);
    }

    @Test
    void expiryKeepsTheRetentionAndWaitsForARestoreThatHasBegun() throws IOException {
        Duration retention = Duration.ofHours(3);
        Store store = started(
                open(disk, false, options -> options.withArchive("archive").withRetention(retention)));
        Instant oldest = commitRows(store, 1, 1, true).get(0);
        int[] hours = {1};
        Runnable anHour = () -> {
            pass(Duration.ofHours(1));
            insert(store, ++hours[0], hours[0]);
            ship();
        };
        SimulatedDisk target = new SimulatedDisk(0);
        new Restore(archive, small(false), (done, total) -> {
                    while (archiveOffers(oldest)) anHour.run();
                })
                .into(target, oldest, 0);
        assertThat(rowsOn(target)).isEqualTo(1);
        refusal("22023", () -> restoredRows(oldest));

        for (int i = 0; i < 12; i++) {
            anHour.run();
            assertThat(restoredRows(now().minus(retention))).isEqualTo(hours[0] - 3);
        }
        assertThat(archive.list(ArchiveNames.bases(1), "")).hasSizeLessThan(4);
        assertThat(archive.list(ArchiveNames.parts(1), "").stream()
                        .map(ArchiveNames::baseKeyIn)
                        .distinct())
                .hasSizeLessThan(4);
        assertThat(archive.read(ArchiveNames.piece(1, 3))).isNull();
    }

    private boolean archiveOffers(Instant moment) {
        try {
            return !spans().get(0).from().isAfter(moment);
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }

    @Test
    void anOldTimelineExpiresButItsWriterStaysFenced() throws IOException {
        SimulatedDisk stale;
        try (Store original = started(writer(disk))) {
            stale = disk.copy();
            commitRows(original, 1, 2, true);
        }
        writer(restore(null, 0));
        for (int day = 0; day < 10; day++) {
            ship();
            pass(Duration.ofDays(1));
        }
        assertThat(spans()).extracting(Span::timeline).containsExactly(2);
        assertThat(archive.list("000001/", "")).hasSize(1);
        refusal("55000", () -> writer(stale));
    }
}
