package dev.sengi.ddl;

import dev.sengi.schema.Statistics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** How far each running index build has got. Thread-safe. */
public final class BuildProgress {
    private final Map<Object, Statistics.Build> byBuilder = new ConcurrentHashMap<>();

    void report(Object builder, Statistics.Build progress) {
        byBuilder.put(builder, progress);
    }

    void finish(Object builder) {
        byBuilder.remove(builder);
    }

    public List<Statistics.Build> all() {
        return List.copyOf(byBuilder.values());
    }
}
