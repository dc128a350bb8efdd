package dev.sengi.recovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.wal.Log;
import dev.sengi.wal.LogEnd;
import dev.sengi.wal.LogReader;
import dev.sengi.wal.LogRecord;
import dev.sengi.wal.Segments;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The log on a disk that loses and tears what was not synced. */
class LogTest {
    private static final int SEGMENT_BYTES = 16 << 10;
    private static final long SALT = 77;

    private SimulatedDisk disk = new SimulatedDisk(1);

    private Segments segments() throws IOException {
        return new Segments(disk, SEGMENT_BYTES);
    }

    private static long append(Log log, long xid, int bytes) {
        byte[] payload = new byte[bytes];
        Arrays.fill(payload, (byte) xid);
        return log.append(1, xid, payload, bytes, Log.ANY_REDO_POINT);
    }

    /** Returns where each record ends. */
    private List<Long> writeSynced(int records, int bytes) throws IOException {
        List<Long> ends = new ArrayList<>();
        try (Log log = new Log(segments(), SALT, 0)) {
            for (int xid = 1; xid <= records; xid++) {
                ends.add(append(log, xid, bytes));
                log.flush(log.endLsn());
            }
        }
        return ends;
    }

    private List<Long> xidsFrom(long lsn, long salt) throws IOException {
        List<Long> xids = new ArrayList<>();
        LogReader reader = new LogReader(segments(), salt, lsn);
        for (LogRecord record = reader.next(); record != null; record = reader.next()) xids.add(record.xid());
        return xids;
    }

    @Test
    void aPowerCutAtAnyStepKeepsEverySyncedRecordAndIsNeverTakenForDamage() throws IOException {
        for (int seed = 1; seed <= 150; seed++) {
            disk = new SimulatedDisk(seed);
            SplittableRandom random = new SplittableRandom(seed);
            Log log = new Log(segments(), SALT, 0);
            disk.cutPowerAt(seed);
            long synced = 0;
            for (long xid = 1; disk.hasPower(); xid++) {
                try {
                    long end = append(log, xid, random.nextInt(random.nextBoolean() ? 100 : 40_000));
                    if (random.nextInt(3) > 0) continue;
                    log.flush(end);
                    synced = xid;
                } catch (UncheckedIOException powerIsOff) {
                    assertThat(disk.hasPower()).isFalse();
                }
            }
            disk = disk.crash();
            List<Long> xids = xidsFrom(0, SALT);
            assertThat(xids)
                    .as("seed %d", seed)
                    .hasSizeGreaterThanOrEqualTo((int) synced)
                    .isEqualTo(LongStream.rangeClosed(1, xids.size()).boxed().toList());
            assertThat(LogEnd.find(segments(), SALT, 0, 0).damage())
                    .as("seed %d", seed)
                    .isNull();
        }
    }

    @Test
    void damageThatALaterRecordShowsToHaveBeenDurableIsAnError() throws IOException {
        List<Long> ends = writeSynced(10, 3000);
        disk.flipBit(segments().nameAt(0), ends.get(2) + 500, 3);
        assertThat(LogEnd.find(segments(), SALT, 0, 0).damage())
                .contains("LSN " + ends.get(2), segments().nameAt(0));
    }

    @Test
    void aMissingSegmentIsAnErrorEvenIfItWasTheLast() throws IOException {
        List<Long> ends = writeSynced(10, 3000);
        String last = segments().nameAt(ends.get(9));
        disk.remove(last);
        assertThat(LogEnd.find(segments(), SALT, 0, 0).damage()).contains(last, "missing");
    }

    @Test
    void recordsOfAnotherOpeningOrPlaceAreNotRead() throws IOException {
        writeSynced(20, 4096 - 21);
        assertThat(xidsFrom(0, SALT)).hasSize(20);
        assertThat(xidsFrom(0, SALT + (1 << 16))).isEmpty();
        Segments segments = segments();
        segments.recycleBefore(SEGMENT_BYTES, Long.MAX_VALUE);
        assertThat(new LogReader(segments, SALT, 20 * 4096).search()).isNull();
    }

    @Test
    void aFailedSyncIsNeverRetried() throws IOException {
        Log log = new Log(segments(), SALT, 0);
        long end = append(log, 1, 10);
        disk.failSyncAt(1);
        assertThatThrownBy(() -> log.flush(end)).isInstanceOf(UncheckedIOException.class);
        long syncs = disk.syncCount();
        assertThatThrownBy(() -> log.flush(end)).isInstanceOf(UncheckedIOException.class);
        assertThatThrownBy(() -> append(log, 2, 10)).isInstanceOf(UncheckedIOException.class);
        assertThat(disk.syncCount()).isEqualTo(syncs);
    }

    @Test
    void recoveryWritesAgainWhatAFailedSyncDropped() throws IOException {
        Log log = new Log(segments(), SALT, 0);
        long end = append(log, 1, 2000);
        disk.failSyncAt(1);
        assertThatThrownBy(() -> log.flush(end)).isInstanceOf(UncheckedIOException.class);
        disk = disk.kill();
        assertThat(Recovery.begin(disk, new ControlFile(SEGMENT_BYTES, SALT, 0, 0, false, new byte[0]), false)
                        .bytesToRedo())
                .isEqualTo(end);
        disk = disk.crash();
        assertThat(xidsFrom(0, SALT)).containsExactly(1L);
    }

    @Test
    void aBacklogIsAnnouncedOnceAndSyncedWhileAFewRecordsAreLeftToTheirCommit() throws IOException {
        Log log = new Log(new Segments(disk, 1 << 20), SALT, 0);
        AtomicInteger wakes = new AtomicInteger();
        log.onBacklog(wakes::incrementAndGet);
        append(log, 1, 1000);
        log.flushBacklog();
        assertThat(wakes).hasValue(0);
        assertThat(log.syncs()).isZero();
        for (int i = 0; i < 300; i++) append(log, 1, 1000);
        assertThat(wakes).hasValue(1);
        log.flushBacklog();
        disk = disk.crash();
        assertThat(LogEnd.find(new Segments(disk, 1 << 20), SALT, 0, 0).lsn()).isEqualTo(log.endLsn());
    }

    @Test
    void aRecordMadeForAnEarlierRedoPointIsRefused() throws IOException {
        Log log = new Log(segments(), SALT, 0);
        long redoLsn = log.redoLsn();
        long end = log.append(1, 1, new byte[1], 1, redoLsn);
        log.beginCheckpoint();
        assertThat(log.append(1, 2, new byte[1], 1, redoLsn)).isEqualTo(Log.STALE);
        assertThat(log.endLsn()).isEqualTo(end);
    }

    @Test
    @Timeout(120)
    void everyThreadsRecordIsDurableWhenItsFlushReturnsAndItsInterruptIsKept() throws Exception {
        disk.yieldInSyncs(true);
        Log log = new Log(segments(), SALT, 0);
        ExecutorService threads = Executors.newFixedThreadPool(16);
        Callable<Boolean> committer = () -> {
            Thread.currentThread().interrupt();
            for (int i = 0; i < 100; i++) log.flush(append(log, 1, 50));
            return Thread.interrupted();
        };
        for (Future<Boolean> stillInterrupted : threads.invokeAll(Collections.nCopies(16, committer)))
            assertThat(stillInterrupted.get()).isTrue();
        threads.shutdown();
        disk = disk.crash();
        assertThat(xidsFrom(0, SALT)).hasSize(1600);
    }
}
