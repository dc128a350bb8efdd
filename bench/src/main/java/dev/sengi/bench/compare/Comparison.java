package dev.sengi.bench.compare;

import dev.sengi.bench.fork.Fixture;
import dev.sengi.bench.fork.Fork;
import dev.sengi.bench.fork.Plan;
import dev.sengi.bench.report.Figure;
import dev.sengi.bench.report.Numbers;
import dev.sengi.bench.report.Results;
import dev.sengi.bench.store.Contender;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;

/** Runs workloads, the contenders taking turns within each round. One that fails drops out, and the rest go on. */
public final class Comparison {
    private final Plan plan;
    private final Set<ComparedWork> workloads;
    private final String prefix;
    private final Map<Contender, Fork> forks = new EnumMap<>(Contender.class);
    private final Results results = new Results();

    private Comparison(Plan plan, Set<ComparedWork> workloads, String prefix) {
        this.plan = plan;
        this.workloads = workloads;
        this.prefix = prefix;
    }

    /** Returns figures and failures; {@link Targets} judges them. Each line's name starts with the prefix. */
    public static Results run(Plan plan, Set<ComparedWork> workloads, Set<Contender> contenders, String prefix)
            throws IOException {
        var comparison = new Comparison(plan, workloads, prefix);
        try {
            for (Contender contender : contenders) {
                if (workloads.stream().anyMatch(workload -> workload.suits(contender))) {
                    comparison.forks.put(contender, new Fork(contender, plan));
                }
            }
            comparison.runWorkloads();
        } finally {
            for (Fork fork : comparison.forks.values()) {
                fork.close();
            }
        }
        return comparison.results;
    }

    private void runWorkloads() throws IOException {
        // Waiting for every JVM to be up keeps the start of one out of another's measurement.
        forEach(ComparedWork.COMMIT, (contender, fork) -> fork.run(Fixture::awaitIdle));
        if (!workloads.stream().allMatch(ComparedWork::isOrderEntry)) {
            runOnAccounts();
        }
        if (workloads.stream().anyMatch(ComparedWork::isOrderEntry)) {
            runOrderEntry();
        }
    }

    private void runOnAccounts() throws IOException {
        if (workloads.contains(ComparedWork.LOAD)) {
            measure(ComparedWork.LOAD);
        }
        forEach(
                ComparedWork.LOAD,
                (contender, fork) -> fork.run(fixture -> {
                    fixture.load();
                    fixture.awaitIdle();
                }));
        measureChosen(workload -> workload != ComparedWork.LOAD && !workload.isOrderEntry());
        forEach(ComparedWork.LOAD, (contender, fork) -> fork.run(Fixture::audit));
    }

    private void runOrderEntry() throws IOException {
        forEach(
                ComparedWork.ORDERS,
                (contender, fork) -> fork.run(fixture -> {
                    fixture.reset();
                    fixture.orderEntry();
                    fixture.awaitIdle();
                }));
        measureChosen(ComparedWork::isOrderEntry);
        forEach(
                ComparedWork.ORDERS,
                (contender, fork) -> fork.run(fixture -> fixture.orderEntry().check()));
    }

    private void measureChosen(Predicate<ComparedWork> kind) throws IOException {
        for (ComparedWork workload : ComparedWork.values()) {
            if (kind.test(workload) && workloads.contains(workload)) {
                measure(workload);
            }
        }
    }

    private void measure(ComparedWork workload) throws IOException {
        String line = prefix + workload.title;
        String profile = prefix + workload;
        long start = System.nanoTime();
        forEach(
                workload,
                (contender, fork) -> fork.run(fixture -> {
                    workload.warmUp(fixture, contender);
                    fixture.startProfile(profile);
                    fixture.awaitIdle();
                }));
        var values = new EnumMap<Contender, List<Double>>(Contender.class);
        for (int i = 0; i < workload.rounds(plan); i++) {
            int round = i;
            forEach(workload, round, (contender, fork) -> {
                double value = fork.call(fixture -> workload.measure(fixture, contender, round));
                values.computeIfAbsent(contender, unused -> new ArrayList<>()).add(value);
                fork.run(Fixture::awaitIdle);
            });
        }
        var progress = new StringJoiner(", ");
        forEach(workload, (contender, fork) -> {
            fork.run(Fixture::stopProfile);
            Figure figure = workload.summarize(line, contender, plan, Objects.requireNonNull(values.get(contender)));
            results.add(figure);
            progress.add(figure.contender() + " " + Numbers.rounded(figure.value()));
        });
        System.err.printf("%s (%.0f s): %s%n", line, (System.nanoTime() - start) / 1e9, progress);
    }

    private interface Turn {
        void take(Contender contender, Fork fork) throws IOException;
    }

    private void forEach(ComparedWork workload, Turn turn) throws IOException {
        forEach(workload, 0, turn);
    }

    /** Odd rounds go backwards, so that a drift in the machine's speed favours nobody. */
    private void forEach(ComparedWork workload, int round, Turn turn) throws IOException {
        var order = new ArrayList<>(Map.copyOf(forks).entrySet());
        order.removeIf(entry -> !workload.suits(entry.getKey()));
        order.sort(Map.Entry.comparingByKey());
        if (round % 2 == 1) {
            Collections.reverse(order);
        }
        for (Map.Entry<Contender, Fork> entry : order) {
            Contender contender = entry.getKey();
            try {
                turn.take(contender, entry.getValue());
            } catch (IOException e) {
                // A contender that failed, or gave a wrong answer, keeps none of its figures.
                results.figures().removeIf(figure -> figure.contender().equals(contender.title()));
                results.failures().add(prefix + e.getMessage());
                forks.remove(contender);
                entry.getValue().close();
            }
        }
    }
}
