package dev.sengi.tools.torture;

import dev.sengi.trace.PausePoint;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A checkpoint that starts in the midst of a commit, in a deterministic round. It needs a thread, since it has to wait
 * for that commit, but that thread and the caller never run at the same time.
 */
final class OvertakingCheckpoint {
    /** Only a commit that has failed, and whose cleaning up wants a checkpoint too, keeps it waiting so long. */
    private static final long MAX_WAIT_SECONDS = 10;

    private final Semaphore stopped = new Semaphore(0);
    private final CompletableFuture<Boolean> resumed = new CompletableFuture<>();
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

    private OvertakingCheckpoint() {}

    /** Returns when the checkpoint is over, or has to wait for the caller's commit. */
    static OvertakingCheckpoint start(Runnable work) {
        OvertakingCheckpoint checkpoint = new OvertakingCheckpoint();
        Thread thread =
                new Thread(() -> checkpoint.run(work), Thread.currentThread().getName() + "-checkpoint");
        thread.setDaemon(true);
        thread.start();
        checkpoint.stopped.acquireUninterruptibly();
        return checkpoint;
    }

    private void run(Runnable work) {
        try {
            PauseRouter.runWith(this::reached, work);
            ended.complete(true);
        } catch (RuntimeException | Error e) {
            ended.completeExceptionally(e);
        } finally {
            stopped.release();
        }
    }

    private void reached(PausePoint point, boolean own) {
        if (point == PausePoint.CHECKPOINT_WAITING) {
            stopped.release();
            resumed.completeOnTimeout(false, MAX_WAIT_SECONDS, TimeUnit.SECONDS).join();
        }
    }

    /** To be called once the commit is visible, or has failed. Returns what the checkpoint threw. */
    @Nullable
    Throwable finish() {
        resumed.complete(true);
        return ended.handle((done, failure) -> failure).join();
    }
}
