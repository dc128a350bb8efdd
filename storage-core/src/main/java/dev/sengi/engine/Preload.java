package dev.sengi.engine;

import dev.sengi.catalog.Catalog;
import dev.sengi.type.RowCodec;
import dev.sengi.wal.Lz4;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Loads, on a second core, the classes that the end of an opening needs, while the caller's thread is still busy with the
 * files. It does so once in a JVM, whose first opening is nearly all class loading.
 */
public final class Preload implements Runnable {
    private static final AtomicBoolean STARTED = new AtomicBoolean();

    private final Class<?>[] more;
    private @Nullable Thread thread;

    private Preload(Class<?>[] more) {
        this.more = more;
    }

    /** Takes the caller's own classes. Their initializers must not form a cycle, in which two threads would deadlock. */
    public static Preload start(Class<?>... more) {
        Preload preload = new Preload(more);
        if (Runtime.getRuntime().availableProcessors() == 1 || STARTED.getAndSet(true)) return preload;
        try {
            Thread started = new Thread(null, preload, "sengi-preload", 0, false);
            started.setDaemon(true);
            started.start();
            preload.thread = started;
        } catch (OutOfMemoryError noThread) {
            // The caller loads the classes as it meets them.
        }
        return preload;
    }

    @Override
    public void run() {
        initialize(Lz4.class, RowCodec.class, Catalog.class, Backend.class);
        initialize(more);
    }

    private static void initialize(Class<?>... classes) {
        for (Class<?> each : classes) {
            try {
                Class.forName(each.getName(), true, each.getClassLoader());
            } catch (ClassNotFoundException | LinkageError | OutOfMemoryError e) {
                // The caller meets the same failure, and reports it.
                return;
            }
        }
    }

    /** Leaves no thread behind. An interrupt only ends the wait. */
    public void finish() {
        try {
            if (thread != null) thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
