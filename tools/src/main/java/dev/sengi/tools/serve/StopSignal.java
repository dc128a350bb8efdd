package dev.sengi.tools.serve;

import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.ExitStatus;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Turns SIGTERM and Ctrl-C into an orderly end. The JVM runs its shutdown hooks for both. This one wakes the command, waits
 * until that has closed everything, and exits with its status in place of the signal's.
 */
final class StopSignal implements AutoCloseable {
    private static final long LAST_WORDS_MILLIS = 2000;

    private final CompletableFuture<Boolean> asked = new CompletableFuture<>();
    private final CompletableFuture<Boolean> endedCleanly = new CompletableFuture<>();
    private final Thread hook = new Thread(this::stop, "sengi-stop");
    private final Console console;

    StopSignal(Console console) {
        this.console = console;
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /** Returns at a signal, or when this thread is interrupted. */
    void await() {
        try {
            asked.get();
        } catch (InterruptedException | ExecutionException e) {
            // Either is a request to stop, and closing must not be disturbed by it.
        }
    }

    void noteCleanEnd() {
        console.flush();
        endedCleanly.complete(true);
    }

    private void stop() {
        asked.complete(true);
        if (endedCleanly.join()) Runtime.getRuntime().halt(ExitStatus.DONE);
        // The command is on its way to report the failure.
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(LAST_WORDS_MILLIS));
        Runtime.getRuntime().halt(ExitStatus.FAULT);
    }

    @Override
    public void close() {
        endedCleanly.complete(false);
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException exiting) {
            // The hook is running, and ends the process.
        }
    }
}
