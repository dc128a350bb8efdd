package dev.sengi.bench.part;

import dev.sengi.bench.compare.ComparedWork;
import dev.sengi.bench.compare.Comparison;
import dev.sengi.bench.compare.Targets;
import dev.sengi.bench.fork.Fixture;
import dev.sengi.bench.fork.Fork;
import dev.sengi.bench.fork.Plan;
import dev.sengi.bench.fork.Task;
import dev.sengi.bench.report.Results;
import dev.sengi.bench.store.Contender;
import java.io.IOException;
import java.util.EnumSet;
import java.util.Set;

/** The parts of a run that can be chosen. */
public enum Part {
    COMPARE,
    LARGE,
    LATENCY,
    RECOVERY,
    OPEN,
    IN_MEMORY,
    ALLOCATION,
    ONLINE_INDEX,
    SPACE,
    HOT_ROW,
    TRIGGER,
    BIG_TRANSACTION,
    BESIDE_REPORT,
    ARCHIVE,
    TRANSFERS,
    PGBENCH;

    /** Adds to the results. The workloads matter to the first two parts alone, and the contenders to those and the last. */
    public void run(Plan plan, Set<ComparedWork> workloads, Set<Contender> contenders, Results results)
            throws IOException {
        switch (this) {
            case COMPARE -> {
                results.addAll(Comparison.run(plan, workloads, contenders, ""));
                Targets.judgeComparison(results);
            }
            case LARGE -> runLarge(plan, workloads, contenders, results);
            case LATENCY -> results.addAll(inFork(Contender.SENGI_API, plan, CommitLatency::measure));
            case RECOVERY -> Restarts.afterKill(plan, results);
            case OPEN -> Restarts.afterClose(plan, results);
            case IN_MEMORY -> FreshDatabases.run(plan, results);
            case ALLOCATION -> results.addAll(inFork(Contender.SENGI_API, plan, Allocation::measure));
            case ONLINE_INDEX -> results.addAll(inFork(Contender.SENGI, plan.timesRows(2), OnlineIndex::measure));
            case SPACE -> results.addAll(inFork(Contender.SENGI, plan, Space::measure));
            case TRANSFERS -> Transfers.run(plan, contenders, results);
            case PGBENCH -> Pgbench.run(plan, contenders, results);
            case BESIDE_REPORT -> results.addAll(inFork(Contender.SENGI, plan, BesideReport::measure));
            case TRIGGER -> results.addAll(inFork(Contender.SENGI, plan, TriggerCost::measure));
            case ARCHIVE -> results.addAll(inFork(Contender.SENGI, plan, Archiving::measure));
            case HOT_ROW -> results.addAll(inFork(Contender.SENGI, plan, HotRow::measure));
            case BIG_TRANSACTION ->
                results.addAll(inFork(Contender.SENGI, plan.timesRows(10).inLittleMemory(), BigTransaction::measure));
        }
    }

    private static void runLarge(Plan plan, Set<ComparedWork> workloads, Set<Contender> contenders, Results results)
            throws IOException {
        Set<Contender> chosen = EnumSet.of(Contender.SENGI, Contender.SQLITE);
        chosen.retainAll(contenders);
        if (chosen.contains(Contender.SENGI) && results.figures().isEmpty()) {
            // The comparison has not supplied the usual rates, to which the large ones are held.
            results.addAll(Comparison.run(plan, workloads, Set.of(Contender.SENGI), ""));
        }
        results.addAll(Comparison.run(plan.timesRows(10).inLittleMemory(), workloads, chosen, Targets.LARGE));
        Targets.judgeLarge(results);
    }

    private Results inFork(Contender contender, Plan plan, Task<Results> task) throws IOException {
        try (var fork = new Fork(contender, plan)) {
            fork.run(fixture -> fixture.startProfile(name()));
            Results results = fork.call(task);
            fork.run(Fixture::stopProfile);
            return results;
        }
    }
}
