package dev.sengi.tools.torture;

import java.util.function.Consumer;

/** Puts the events of all workers in one order. Thread-safe. */
final class Journal {
    private final Consumer<Event> sink;
    private int size;
    private boolean hasReopening;

    Journal(Consumer<Event> sink) {
        this.sink = sink;
    }

    synchronized void add(Event event) {
        sink.accept(event);
        size++;
        hasReopening |= event instanceof Event.Reopening;
    }

    synchronized boolean hasReopening() {
        return hasReopening;
    }

    /** Where the next event will stand. */
    synchronized int position() {
        return size;
    }
}
