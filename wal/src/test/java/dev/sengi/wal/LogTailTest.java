package dev.sengi.wal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.disk.RealDisk;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LogTailTest {
    @TempDir
    Path directory;

    /** Each record holds its writer and its number, and the redo point that it was appended under. */
    @Test
    void recordsThatAreFilledSideBySideAreReadBackWholeAndInOrder() throws Exception {
        Segments segments = new Segments(RealDisk.open(directory, true), 256 << 10);
        int writers = 4;
        int each = 3000;
        TreeSet<Long> redoPoints = new TreeSet<>(List.of(0L));
        try (Log log = new Log(segments, 7, 0)) {
            List<CompletableFuture<Void>> running = IntStream.range(0, writers)
                    .mapToObj(writer -> CompletableFuture.runAsync(
                            () -> append(log, writer, each), work -> new Thread(work).start()))
                    .toList();
            while (!running.stream().allMatch(CompletableFuture::isDone)) {
                redoPoints.add(log.beginCheckpoint());
                log.flush(log.endLsn());
                log.shrinkBuffers();
            }
            running.forEach(CompletableFuture::join);
            log.flush(log.endLsn());
        }
        int[] next = new int[writers];
        LogReader reader = new LogReader(segments, 7, 0);
        for (LogRecord record = reader.next(); record != null; record = reader.next()) {
            assertThat(record.xid()).isEqualTo(next[record.kind()]++);
            assertThat(record.payload().getLong(0)).isEqualTo(redoPoints.floor(record.lsn()));
            assertThat(record.durableLsn()).isBetween(0L, record.lsn());
        }
        assertThat(next).containsOnly(each);
    }

    private static void append(Log log, int writer, int count) {
        for (int i = 0; i < count; ) {
            long redoLsn = log.redoLsn();
            byte[] payload = ByteBuffer.allocate(Long.BYTES + i * 37 % 900)
                    .putLong(redoLsn)
                    .array();
            if (log.append(writer, i, payload, payload.length, redoLsn) != Log.STALE) i++;
        }
    }
}
