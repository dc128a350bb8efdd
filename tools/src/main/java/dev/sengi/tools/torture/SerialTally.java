package dev.sengi.tools.torture;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** What a run of the serializable workload has done so far. Thread-safe. */
final class SerialTally {
    enum Figure {
        COMMITTED("transactions committed"),
        READ_ONLY("of them read-only, and not deferrable"),
        DEFERRABLE("of them deferrable"),
        SERIALIZATION_FAILURES("serialization failures"),
        SAVEPOINT_ROLLBACKS("rollbacks to a savepoint"),
        PAUSES("pauses inside the engine"),
        DEPENDENCIES("dependencies checked"),
        DATABASES("databases");

        private final String label;

        Figure(String label) {
            this.label = label;
        }
    }

    private final Map<Figure, Long> counts = new ConcurrentHashMap<>();

    void add(Figure figure, long amount) {
        counts.merge(figure, amount, Long::sum);
    }

    long get(Figure figure) {
        return counts.getOrDefault(figure, 0L);
    }

    /** A line for each figure. */
    List<String> lines() {
        return Arrays.stream(Figure.values())
                .map(figure -> String.format(Locale.ROOT, "%,13d  %s", get(figure), figure.label))
                .toList();
    }
}
