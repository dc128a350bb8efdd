package dev.sengi.bench.part;

import dev.sengi.bench.fork.Fork;
import dev.sengi.bench.fork.Plan;
import dev.sengi.bench.report.Figure;
import dev.sengi.bench.report.Results;
import dev.sengi.bench.store.Contender;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** What a test pays for an in-memory database, in Sengi and in H2, which take turns. */
final class FreshDatabases {
    private final Contender contender;
    private final String url;
    private final String classPath;
    private final List<Double> firstQueries = new ArrayList<>();
    private final List<Double> cycles = new ArrayList<>();

    private FreshDatabases(Contender contender, String url, String jars) {
        this.contender = contender;
        this.url = url;
        this.classPath = Restarts.classPathOf(jars);
    }

    static void run(Plan plan, Results results) throws IOException {
        List<FreshDatabases> stores = List.of(
                new FreshDatabases(Contender.SENGI, "jdbc:sengi:mem:fresh?keep=false", "(sengi|agrona|lz4).*"),
                new FreshDatabases(Contender.H2, "jdbc:h2:mem:fresh", "(sengi-bench|h2)-.*"));
        for (int round = 0; round < plan.rounds(); round++) {
            for (FreshDatabases store : stores) store.measure(plan);
        }
        for (FreshDatabases store : stores) {
            String title = store.contender.title();
            results.add(
                    Figure.median("In memory: from a cold JVM to the first query", title, "ms", store.firstQueries));
            results.add(Figure.median("In memory: create, migrate, query and close", title, "ms", store.cycles));
        }
    }

    private void measure(Plan plan) throws IOException {
        long start = System.nanoTime();
        Process probe = Fork.startJava(List.of(
                "-cp",
                classPath,
                FreshDatabaseProbe.class.getName(),
                url,
                String.valueOf(Math.round(plan.warmupSeconds() * 1e3)),
                String.valueOf(Math.round(plan.seconds() * 1e3))));
        try (BufferedReader output = probe.inputReader(StandardCharsets.UTF_8)) {
            output.readLine();
            firstQueries.add((System.nanoTime() - start) / 1e6);
            String nanos = output.readLine();
            if (probe.onExit().join().exitValue() != 0 || nanos == null)
                throw new IOException("A new JVM failed to use " + url);
            cycles.add(Long.parseLong(nanos) / 1e6);
        }
    }
}
