package dev.sengi.heap;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;

/** How many rows commits have added to a heap and removed from it since the opening. An update is one of each. Thread-safe. */
public final class Turnover {
    private final LongAdder changes = new LongAdder();
    /** Apart from the changes, so that updates leave alone what the readers of prepared plans look at. */
    private final AtomicLong growth = new AtomicLong();

    public void note(long added, long removed) {
        changes.add(Math.max(added, removed));
        if (added != removed) growth.addAndGet(added - removed);
    }

    public long changes() {
        return changes.sum();
    }

    /** Negative if more have gone than come. */
    public long growth() {
        return growth.get();
    }
}
