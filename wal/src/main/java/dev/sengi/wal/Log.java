package dev.sengi.wal;

import dev.sengi.disk.DiskFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.SyncFailedException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Appends records and makes them durable. Thread-safe.
 *
 * <p>Whoever needs a sync while none is running does it on its own thread, for all that has been appended; those who
 * come meanwhile share the next. A failed write fails the caller, and the records stay for the next try. A failed sync
 * is never retried, since the kernel may have dropped the data: the log halts, and takes nothing more.
 */
@SuppressWarnings("ByteBufferBackingArray") // Its buffers are whole arrays.
public final class Log implements Closeable {
    /** What {@link #append} returns when a checkpoint has begun since the caller looked. */
    public static final long STALE = -1;
    /** For a record whose content does not depend on the redo point. */
    public static final long ANY_REDO_POINT = -1;

    /** The kind of the log's own, empty record; see {@link #flushConfirmed}. */
    public static final int MARK = 0;

    private static final int MIN_BUFFER_BYTES = 8 << 10;
    private static final int MAX_BUFFER_BYTES = 1 << 20;
    /** About as long to write as a sync takes anyway. */
    private static final int BACKLOG_BYTES = 96 << 10;

    private final Segments segments;
    private final SegmentWriter files;
    private final int maxBufferBytes;
    private final long salt;

    /** For whoever has the turn. */
    private final Seal seal;

    private final long openingLsn;

    private final LogTail tail;

    /** How far some record in the tail says that the log is durable. A race can only lower it. */
    private volatile long claimedLsn;

    private volatile long redoLsn;
    private volatile Runnable onBacklog = () -> {};

    /** Whoever has the turn owns the fields below it. */
    private final SyncTurns turns = new SyncTurns(Duration.ofMillis(20));

    /** The records from {@link #durableLsn} on, if a write of them is running or has failed; else empty. */
    private ByteBuffer draining = ByteBuffer.allocate(MIN_BUFFER_BYTES);

    private long drainingClaim;
    private volatile long durableLsn;
    private volatile long confirmedLsn;
    private volatile boolean writeFailing;
    /** Where the last record that was revoked ends. */
    private volatile long revokedLsn;

    private final AtomicLong syncs = new AtomicLong();
    private final AtomicLong imageBytes = new AtomicLong();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private volatile boolean syncsForbidden;

    /** Goes on from {@code lsn}, up to which the log must be durable. */
    public Log(Segments segments, long salt, long lsn) throws IOException {
        segments.prepare(lsn, lsn);
        this.files = new SegmentWriter(segments, lsn);
        this.maxBufferBytes = Math.max(LogRecord.MAX_BYTES, Math.min(MAX_BUFFER_BYTES, segments.segmentBytes()));
        this.segments = segments;
        this.salt = salt;
        this.seal = new Seal(salt);

        this.openingLsn = lsn;
        this.tail = new LogTail(ByteBuffer.allocate(MIN_BUFFER_BYTES), lsn);
        this.redoLsn = lsn;
        this.durableLsn = lsn;
        this.confirmedLsn = lsn;
    }

    /**
     * Returns where the record ends, or {@link #STALE}, having appended nothing, if {@link #redoLsn} is not the one
     * expected. That makes the choice to log a page's image atomic with taking the LSN. If it throws, as it does when there is no
     * room for the next segment, nothing was appended.
     */
    public long append(int kind, long xid, byte[] payload, int payloadBytes, long expectedRedoLsn) {
        int length = LogRecord.HEADER_BYTES + payloadBytes;
        if (length > LogRecord.MAX_BYTES) throw new IllegalArgumentException("A log record of " + length + " bytes");
        // Made first, since a shortage of heap must not strike once bytes are reserved.
        Seal own = new Seal(salt);
        while (true) {
            reserve(length);
            long state = tail.openState();
            if (expectedRedoLsn != ANY_REDO_POINT && expectedRedoLsn != redoLsn) return STALE;
            int at = LogTail.lengthIn(state);
            long lsn = tail.endLsnIn(state);
            ByteBuffer bytes = tail.bytes();
            if (length > bytes.capacity() - at) {
                if (!tryGrow(length)) flush(endLsn());
            } else if (files.isReserved(lsn + length) && tail.tryReserve(state, length)) {
                try {
                    System.arraycopy(payload, 0, bytes.array(), at + LogRecord.HEADER_BYTES, payloadBytes);
                    long claim = durableLsn;
                    LogRecord.seal(bytes, at, length, own, lsn, claim, kind, xid);
                    if (claim > claimedLsn) claimedLsn = claim;
                } catch (RuntimeException | Error e) {
                    // Recovery would stop at these bytes, so nothing after them may count as durable.
                    syncsForbidden = true;
                    halt(e);
                    throw e;
                } finally {
                    tail.noteFilled(length);
                }
                if (at < BACKLOG_BYTES && at + length >= BACKLOG_BYTES) onBacklog.run();
                return lsn + length;
            }
        }
    }

    /** Fails now if so many more bytes could not be appended for want of disk space or descriptors. */
    public void reserve(int bytes) {
        requireRunning();
        long lsn = endLsn() + bytes;
        try {
            if (!files.isReserved(lsn)) files.reserve(lsn);
        } catch (IOException e) {
            throw failed(e);
        }
    }

    /** Returns whether the tail now has room for so many more bytes. */
    private boolean tryGrow(int moreBytes) {
        int length = tail.close();
        try {
            ByteBuffer bytes = tail.bytes();
            if (length + moreBytes <= bytes.capacity()) return true;
            if (length + moreBytes > maxBufferBytes) return false;
            byte[] grown = Arrays.copyOf(bytes.array(), Math.min(maxBufferBytes, 2 * (length + moreBytes)));
            tail.replace(ByteBuffer.wrap(grown), tail.endLsn() - length, length);
            return true;
        } finally {
            tail.reopen();
        }
    }

    /**
     * Turns a record whose flush has failed into a {@link #MARK}, unless another's flush has made it durable. Part of the
     * old bytes may be in the file, so a crash can still bring the record back, but never together with one that was
     * appended after this call: those are written only once the new bytes are synced.
     *
     * @return false if the record is durable
     */
    public boolean revoke(long recordEndLsn, int payloadBytes) {
        if (!turns.awaitTurn(recordEndLsn)) return false;
        try {
            if (durableLsn >= recordEndLsn) return false;
            requireRunning();
            tail.close();
            try {
                int length = LogRecord.HEADER_BYTES + payloadBytes;
                long lsn = recordEndLsn - length;
                int at = (int) (lsn - durableLsn);
                if (at < draining.position()) LogRecord.changeKind(draining, at, length, seal, lsn, MARK);
                else LogRecord.changeKind(tail.bytes(), at - draining.position(), length, seal, lsn, MARK);
                revokedLsn = Math.max(revokedLsn, recordEndLsn);
                return true;
            } finally {
                tail.reopen();
            }
        } finally {
            turns.endTurn(durableLsn);
        }
    }

    /** Whether a crash now could bring back a record that was {@link #revoke revoked}. */
    public boolean mayReviveRevoked() {
        return durableLsn < revokedLsn;
    }

    /** Returns once the log is durable up to {@code lsn}. An interrupt neither ends the wait nor is lost. */
    public void flush(long lsn) {
        while (durableLsn < lsn) {
            if (syncsForbidden) requireRunning();
            if (turns.awaitTurn(lsn)) lead(lsn);
        }
    }

    /**
     * As {@link #flush}, and then until a durable record says so. Pages wait for this: damage to the log's last records
     * passes for a torn tail, and a page that had their changes would then be ahead of the log unnoticed.
     */
    public void flushConfirmed(long lsn) {
        flush(lsn);
        if (confirmedLsn < lsn) flush(append(MARK, 0, new byte[0], 0, ANY_REDO_POINT));
    }

    /** Names whom to wake once it {@link #hasBacklog}. That runs under a writer's latches, so it must neither wait nor fail. */
    public void onBacklog(Runnable wake) {
        onBacklog = wake;
    }

    /** Whether so much is waiting that a large transaction's commit would find much left to write. */
    public boolean hasBacklog() {
        return endLsn() - durableLsn >= BACKLOG_BYTES;
    }

    public void flushBacklog() {
        if (hasBacklog()) flush(endLsn());
    }

    private void lead(long lsn) {
        try {
            if (syncsForbidden) requireRunning();
            while (durableLsn < lsn) {
                if (draining.position() == 0) swapBuffers();
                if (syncsForbidden) requireRunning();
                writeAndSync();
            }
        } catch (IOException e) {
            writeFailing = true;
            throw failed(e);
        } finally {
            turns.endTurn(durableLsn);
        }
    }

    private void swapBuffers() {
        int length = tail.close();
        ByteBuffer full = tail.bytes();
        tail.replace(draining, tail.endLsn(), 0);
        draining = full.position(length);
        drainingClaim = claimedLsn;
        tail.reopen();
    }

    private void writeAndSync() throws IOException {
        long start = durableLsn;
        int length = draining.position();
        for (int done = 0; done < length; ) {
            long at = start + done;
            int piece = Math.min(length - done, segments.bytesLeftAt(at));
            DiskFile segment = files.fileAt(at);
            segment.write(at % segments.segmentBytes(), draining.array(), done, piece);
            sync(segment);
            done += piece;
        }
        syncs.incrementAndGet();
        draining.clear();
        confirmedLsn = Math.max(confirmedLsn, drainingClaim);
        durableLsn = start + length;
        if (writeFailing) writeFailing = false;
        files.finish(start, start + length);
    }

    /** Syncs one of the database's files. Any failure halts, since it leaves open what the kernel has dropped. */
    public void sync(DiskFile file) throws IOException {
        try {
            file.sync();
        } catch (IOException | RuntimeException | Error e) {
            halt(e);
            syncsForbidden = true;
            throw e;
        }
    }

    /** Halts if it is a sync that failed, and returns the failure to throw. */
    public UncheckedIOException failed(IOException failure) {
        if (failure instanceof SyncFailedException) halt(failure);
        return new UncheckedIOException(failure);
    }

    /** Gives back the memory that a burst of records took. */
    public void shrinkBuffers() {
        ByteBuffer first = ByteBuffer.allocate(MIN_BUFFER_BYTES);
        ByteBuffer second = ByteBuffer.allocate(MIN_BUFFER_BYTES);
        boolean unused = turns.awaitTurn(Long.MAX_VALUE);
        try {
            if (draining.position() == 0) draining = first;
            if (tail.close() == 0) tail.replace(second, tail.endLsn(), 0);
            tail.reopen();
        } finally {
            turns.endTurn(durableLsn);
        }
    }

    /**
     * For a log that takes no records of its own, but stands for one that is replayed: says that it is durable up to there,
     * so that pages with those changes may be written and read.
     */
    public void advanceTo(long lsn) {
        tail.close();
        confirmedLsn = lsn;
        durableLsn = lsn;
        tail.replace(tail.bytes(), lsn, 0);
        tail.reopen();
    }

    /** Fixes the point from which the checkpoint now starting would be redone. */
    public long beginCheckpoint() {
        tail.close();
        long lsn = tail.endLsn();
        redoLsn = lsn;
        tail.reopen();
        return lsn;
    }

    /**
     * Stops all appending, and all writing of pages, until the database is reopened. The first cause is kept. A shortage
     * of heap casts no doubt on the records, so after one the commits that did not wait can still be flushed.
     */
    public void halt(Throwable cause) {
        failure.compareAndSet(null, cause);
        if (!(cause instanceof OutOfMemoryError)) syncsForbidden = true;
    }

    /** Whether the last try to write records failed. */
    public boolean isWriteFailing() {
        return writeFailing;
    }

    public long durableLsn() {
        return durableLsn;
    }

    public boolean isHalted() {
        return failure.get() != null;
    }

    public @Nullable Throwable haltCause() {
        return failure.get();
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
        return tail.endLsn();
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
        return endLsn() - openingLsn;
    }

    /** Closes the open segments, without flushing. */
    @Override
    public void close() throws IOException {
        files.close();
    }
}
