package dev.sengi.buffer;

import dev.sengi.wal.Log;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Syncs a checkpoint's writes in pieces, so that a commit's sync never queues behind much. For one checkpoint. */
final class WritePacer implements Consumer<PageFile> {
    private static final int PAGES_PER_PACED_SYNC = 32;
    private static final int PAGES_PER_HURRIED_SYNC = 512;
    private static final long MAX_REST_NANOS = 10_000_000;

    private final Log log;
    private final BooleanSupplier unhurried;
    private long pieceBeganNanos = System.nanoTime();
    private long syncsAtLastPiece;
    private boolean paced = true;

    WritePacer(Log log, BooleanSupplier unhurried) {
        this.log = log;
        this.unhurried = unhurried;
        this.syncsAtLastPiece = log.syncs();
    }

    /** To be called after each page. While commits go on, it rests after a piece for as long as that took. */
    @Override
    public void accept(PageFile file) {
        paced = paced && unhurried.getAsBoolean();
        if (!file.stored.syncIfWritten(paced ? PAGES_PER_PACED_SYNC : PAGES_PER_HURRIED_SYNC) || !paced) return;
        if (log.syncs() != syncsAtLastPiece)
            LockSupport.parkNanos(Math.min(MAX_REST_NANOS, System.nanoTime() - pieceBeganNanos));
        syncsAtLastPiece = log.syncs();
        pieceBeganNanos = System.nanoTime();
    }
}
