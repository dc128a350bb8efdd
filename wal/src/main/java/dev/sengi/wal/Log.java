package dev.sengi.wal;

import dev.sengi.disk.DiskFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Appends records and makes them durable. Thread-safe.
 *
 * <p>Whoever needs a sync while none is running does it on its own thread, for all that has been appended; those who
 * come meanwhile share the next. A failed write or sync is never retried, since the kernel may have dropped the data:
 * the log halts, and takes nothing more.
 */
@SuppressWarnings("ByteBufferBackingArray") // Its buffers are whole arrays.
public final class Log implements Closeable {
    /** What {@link #append} returns when a checkpoint has begun since the caller looked. */
    public static final long STALE = -1;
    /** For a record whose content does not depend on the redo point. */
    public static final long ANY_REDO_POINT = -1;

    /** The kind of the log's own, empty record; see {@link #flushVouched}. */
    public static final int MARK = 0;

    private static final int MAX_BUFFER_BYTES = 1 << 20;
    /** About as long to write as a sync takes anyway. */
    private static final int BACKLOG_BYTES = 96 << 10;

    private final Segments segments;
    private final long salt;
    private final Seal seal;
    private final long openingLsn;

    private final ReentrantLock appending = new ReentrantLock();
    private ByteBuffer filling;
    /** How far the last record in {@link #filling} says that the log is durable. */
    private long claimedLsn;

    private volatile long endLsn;
    private volatile long redoLsn;
    private volatile Runnable onBacklog = () -> {};

    /** Whoever has the turn owns the fields below it. */
    private final SyncTurns turns = new SyncTurns(Duration.ofMillis(20));

    private ByteBuffer draining;
    private @Nullable DiskFile segment;
    private long drainingClaim;
    private volatile long durableLsn;
    private volatile long vouchedLsn;

    private final AtomicLong syncs = new AtomicLong();
    private final AtomicLong imageBytes = new AtomicLong();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    /** Goes on from {@code lsn}, up to which the log must be durable. */
    public Log(Segments segments, long salt, long lsn) throws IOException {
        segments.prepare(lsn, lsn);
        int bufferBytes = Math.max(LogRecord.MAX_BYTES, Math.min(MAX_BUFFER_BYTES, segments.segmentBytes()));
        this.segments = segments;
        this.salt = salt;
        this.seal = new Seal(salt);
        this.filling = ByteBuffer.allocate(bufferBytes);
        this.draining = ByteBuffer.allocate(bufferBytes);
        this.openingLsn = lsn;
        this.endLsn = lsn;
        this.redoLsn = lsn;
        this.durableLsn = lsn;
        this.vouchedLsn = lsn;
    }

    /**
     * Returns where the record ends, or {@link #STALE}, having appended nothing, if {@link #redoLsn} is not the one
     * expected. That makes the choice to log a page's image atomic with taking the LSN.
     */
    public long append(int kind, long xid, byte[] payload, int payloadBytes, long expectedRedoLsn) {
        int length = LogRecord.HEADER_BYTES + payloadBytes;
        if (length > LogRecord.MAX_BYTES) throw new IllegalArgumentException("A log record of " + length + " bytes");
        while (true) {
            requireRunning();
            appending.lock();
            try {
                if (expectedRedoLsn != ANY_REDO_POINT && expectedRedoLsn != redoLsn) return STALE;
                if (length <= filling.remaining()) {
                    int at = filling.position();
                    long lsn = endLsn;
                    System.arraycopy(payload, 0, filling.array(), at + LogRecord.HEADER_BYTES, payloadBytes);
                    claimedLsn = durableLsn;
                    LogRecord.seal(filling, at, length, seal, lsn, claimedLsn, kind, xid);
                    filling.position(at + length);
                    endLsn = lsn + length;
                    if (at < BACKLOG_BYTES && at + length >= BACKLOG_BYTES) onBacklog.run();
                    return lsn + length;
                }
            } finally {
                appending.unlock();
            }
            flush(endLsn);
        }
    }

    /** Returns once the log is durable up to {@code lsn}. An interrupt neither ends the wait nor is lost. */
    public void flush(long lsn) {
        while (durableLsn < lsn) {
            requireRunning();
            if (turns.awaitTurn(lsn)) lead(lsn);
        }
    }

    /**
     * As {@link #flush}, and then until a durable record says so. Pages wait for this: damage to the log's last records
     * passes for a torn tail, and a page that had their changes would then be ahead of the log unnoticed.
     */
    public void flushVouched(long lsn) {
        flush(lsn);
        if (vouchedLsn < lsn) flush(append(MARK, 0, new byte[0], 0, ANY_REDO_POINT));
    }

    /** Names whom to wake for {@link #flushBacklog}. That runs under the log's lock, so it must neither wait nor fail. */
    public void onBacklog(Runnable wake) {
        onBacklog = wake;
    }

    /** Syncs if much is waiting, so that a large transaction's commit finds little left to write. */
    public void flushBacklog() {
        long lsn = endLsn;
        if (lsn - durableLsn >= BACKLOG_BYTES) flush(lsn);
    }

    private void lead(long lsn) {
        try {
            requireRunning();
            if (durableLsn < lsn) writeAndSync(swapBuffers());
        } catch (IOException e) {
            halt(e);
        } catch (RuntimeException | Error e) {
            halt(e);
            throw e;
        } finally {
            turns.endTurn(durableLsn);
        }
    }

    private ByteBuffer swapBuffers() {
        appending.lock();
        try {
            ByteBuffer full = filling;
            filling = draining.clear();
            draining = full;
            drainingClaim = claimedLsn;
            return full;
        } finally {
            appending.unlock();
        }
    }

    private void writeAndSync(ByteBuffer records) throws IOException {
        long start = durableLsn;
        int length = records.position();
        for (int done = 0; done < length; ) {
            long at = start + done;
            int left = segments.bytesLeftAt(at);
            int piece = Math.min(length - done, left);
            if (segment == null || piece == left) segments.prepare(start, start + length);
            if (segment == null) segment = segments.open(at);
            segment.write(at % segments.segmentBytes(), records.array(), done, piece);
            segment.sync();
            if (piece == left) close();
            done += piece;
        }
        syncs.incrementAndGet();
        vouchedLsn = drainingClaim;
        durableLsn = start + length;
    }

    /** Fixes the point from which the checkpoint now starting would be redone. */
    public long beginCheckpoint() {
        appending.lock();
        try {
            redoLsn = endLsn;
            return redoLsn;
        } finally {
            appending.unlock();
        }
    }

    /** Stops all writing, to the log and to pages, until the database is reopened. The first cause is kept. */
    public void halt(Throwable cause) {
        failure.compareAndSet(null, cause);
    }

    public boolean isHalted() {
        return failure.get() != null;
    }

    public void requireRunning() {
        Throwable cause = failure.get();
        if (cause != null)
            throw new UncheckedIOException(cause instanceof IOException io ? io : new IOException(cause));
    }

    public Segments segments() {
        return segments;
    }

    public long salt() {
        return salt;
    }

    public long endLsn() {
        return endLsn;
    }

    /** The redo point of the latest checkpoint to have started. */
    public long redoLsn() {
        return redoLsn;
    }

    public long syncs() {
        return syncs.get();
    }

    /** Says that so many of the bytes just appended are images, which redo only has to copy. */
    public void noteImages(int bytes) {
        imageBytes.addAndGet(bytes);
    }

    /** The bytes appended, weighed by the time that they take to redo: images count a quarter. */
    public long redoWork() {
        long images = imageBytes.get();
        return bytesAppended() - images + images / 4;
    }

    public long bytesAppended() {
        return endLsn - openingLsn;
    }

    /** Closes the open segment, without flushing. */
    @Override
    public void close() throws IOException {
        DiskFile open = segment;
        segment = null;
        if (open != null) open.close();
    }
}
