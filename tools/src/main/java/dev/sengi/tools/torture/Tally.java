package dev.sengi.tools.torture;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;

/** What a run has done so far. Thread-safe. */
final class Tally {
    enum Count {
        POWER_CUTS("power cuts"),
        KILLS("kills"),
        IN_CREATION("crashes during creation"),
        IN_RECOVERY("crashes during recovery"),
        DISK_FAULTS("failed calls of the disk"),
        SHORTAGES("shortages that passed"),
        REOPENINGS("tries to reopen after a halt"),
        PAUSES("pauses inside the engine"),
        BACKUPS("backups restored"),
        CHECKS("checks against the model"),
        COMMITS("commits acknowledged"),
        READS("reads checked"),
        ONLINE("online builds and drops"),
        LIVES("databases"),
        // Of the archive mode alone.
        RESTORES("restores checked"),
        REFUSED_RESTORES("restores that rightly failed"),
        STORE_FAULTS("failed requests of the store"),
        DAMAGED_OBJECTS("damaged objects"),
        FENCINGS("writers fenced"),
        PROMOTIONS("followers promoted");

        private final String label;

        Count(String label) {
            this.label = label;
        }
    }

    private final Map<Count, LongAdder> counts = new EnumMap<>(Count.class);

    Tally() {
        for (Count count : Count.values()) {
            counts.put(count, new LongAdder());
        }
    }

    void add(Count count, long amount) {
        requireNonNull(counts.get(count)).add(amount);
    }

    long get(Count count) {
        return requireNonNull(counts.get(count)).sum();
    }

    void addCheckOf(List<Event> journal) {
        add(Count.CHECKS, 1);
        add(
                Count.REOPENINGS,
                journal.stream().filter(Event.Reopening.class::isInstance).count());
        add(Count.READS, journal.stream().filter(Event.Read.class::isInstance).count());
        add(
                Count.COMMITS,
                journal.stream().filter(Event.Committed.class::isInstance).count());
        add(
                Count.ONLINE,
                journal.stream().filter(Event.OnlineFinished.class::isInstance).count());
    }

    long crashes() {
        return get(Count.POWER_CUTS) + get(Count.KILLS);
    }

    /** A line for each count of the archive mode, or of the others. */
    List<String> lines(boolean archive) {
        return Arrays.stream(Count.values())
                .filter(count -> archive ? get(count) > 0 : count.compareTo(Count.LIVES) <= 0)
                .map(count -> String.format(Locale.ROOT, "%,13d  %s", get(count), count.label))
                .toList();
    }
}
