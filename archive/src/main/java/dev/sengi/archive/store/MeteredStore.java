package dev.sengi.archive.store;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Counts a store's requests, and knows which are still waiting for their answers. */
public final class MeteredStore implements ObjectStore {
    private final ObjectStore store;
    private final AtomicLong requests = new AtomicLong();
    private final Map<Long, Long> startNanos = new ConcurrentHashMap<>();

    private interface Call<T extends @Nullable Object> {
        T run() throws IOException;
    }

    public MeteredStore(ObjectStore store) {
        this.store = store;
    }

    public long requests() {
        return requests.get();
    }

    /** For how long the oldest open request has had no answer. */
    public Duration longestWait() {
        long now = System.nanoTime();
        return Duration.ofNanos(startNanos.values().stream()
                .mapToLong(start -> now - start)
                .max()
                .orElse(0));
    }

    private <T extends @Nullable Object> T meter(Call<T> call) throws IOException {
        long request = requests.incrementAndGet();
        startNanos.put(request, System.nanoTime());
        try {
            return call.run();
        } finally {
            startNanos.remove(request);
        }
    }

    @Override
    public String location() {
        return store.location();
    }

    @Override
    public boolean create(String name, byte[] bytes) throws IOException {
        return meter(() -> store.create(name, bytes));
    }

    @Override
    public byte @Nullable [] read(String name) throws IOException {
        return this.<byte @Nullable []>meter(() -> store.read(name));
    }

    @Override
    public List<String> list(String folder, String after) throws IOException {
        return meter(() -> store.list(folder, after));
    }

    @Override
    public void delete(List<String> names) throws IOException {
        if (names.isEmpty()) return;
        meter(() -> {
            store.delete(names);
            return true;
        });
    }

    @Override
    public void close() {
        store.close();
    }
}
