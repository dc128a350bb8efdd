package dev.sengi.archive.work;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Numbered objects, given in order, while the next few are being fetched. Not thread-safe. */
public final class ReadAhead<T> implements AutoCloseable {
    private static final int TRIES = 3;
    /** What one object takes of the heap while it is being fetched and expanded. */
    private static final long BYTES_EACH = 16 << 20;

    private final Fetch<T> fetch;
    private final long end;
    private final int window;
    private final @Nullable ExecutorService threads;
    private final Deque<Future<T>> fetching = new ArrayDeque<>();
    private long nextToGive;
    private long nextToFetch;

    /** Must be thread-safe. */
    @FunctionalInterface
    public interface Fetch<T> {
        T get(long number) throws IOException;
    }

    /** From one number up to, but without, another. If not parallel, all happens on the caller's thread. */
    public ReadAhead(long from, long end, boolean parallel, Fetch<T> fetch) {
        this.fetch = fetch;
        this.end = end;
        this.nextToGive = from;
        this.nextToFetch = from;
        this.window = (int) Math.max(1, Math.min(8, Runtime.getRuntime().maxMemory() / 4 / BYTES_EACH));
        this.threads = parallel
                ? Executors.newFixedThreadPool(window, work -> WorkLoop.daemon("sengi-archive-read", work))
                : null;
    }

    public boolean hasNext() {
        return nextToGive < end;
    }

    /** After a failure, the next call gives the next object. */
    public T next() throws IOException {
        long number = nextToGive++;
        if (threads == null) return fetchWithRetries(number);
        while (nextToFetch < end && fetching.size() < window) {
            long wanted = nextToFetch++;
            fetching.add(threads.submit(() -> fetchWithRetries(wanted)));
        }
        try {
            return fetching.remove().get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the thread was interrupted");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof IOException failure) throw failure;
            if (e.getCause() instanceof RuntimeException failure) throw failure;
            if (e.getCause() instanceof Error failure) throw failure;
            throw new IOException(e);
        }
    }

    /** Even damage may have happened on the way. */
    private T fetchWithRetries(long number) throws IOException {
        for (int tries = 1; ; tries++) {
            try {
                return fetch.get(number);
            } catch (IOException e) {
                if (tries == TRIES || Thread.currentThread().isInterrupted()) throw e;
            }
        }
    }

    @Override
    public void close() {
        if (threads != null) threads.shutdownNow();
    }
}
