package dev.sengi.engine;

import dev.sengi.guard.Lifecycle;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** What must be closed before its owner is, such as a server on a database. Thread-safe. */
public final class Dependents {
    private final Map<Object, Runnable> closers = new LinkedHashMap<>();
    private boolean closed;

    /** Unless there is one under that key, starts a dependent, and keeps what that returns to close it with. */
    public synchronized void addIfAbsent(Object key, Supplier<Runnable> start) {
        if (closed) throw Lifecycle.closed();
        if (!closers.containsKey(key)) closers.put(key, start.get());
    }

    /** For one that has been closed by itself. */
    public synchronized void remove(Object key) {
        closers.remove(key);
    }

    void close() {
        List<Runnable> all;
        synchronized (this) {
            closed = true;
            all = List.copyOf(closers.values());
        }
        all.forEach(Runnable::run);
    }
}
