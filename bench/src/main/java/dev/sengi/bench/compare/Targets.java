package dev.sengi.bench.compare;

import dev.sengi.bench.report.Figure;
import dev.sengi.bench.report.Results;
import dev.sengi.bench.report.TargetResult;
import dev.sengi.bench.report.TargetResult.Bound;
import dev.sengi.bench.store.Contender;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** What Sengi aims for on each line. A target is judged when Sengi and at least one of its rivals were measured. */
public final class Targets {
    /** Starts the names of the lines that were measured with ten times the rows in little memory. */
    public static final String LARGE = "Large: ";

    private final Results results;

    private Targets(Results results) {
        this.results = results;
    }

    public static void judgeComparison(Results results) {
        var targets = new Targets(results);
        for (ComparedWork workload : ComparedWork.values()) {
            targets.judge(workload);
        }
    }

    public static void judgeLarge(Results results) {
        var targets = new Targets(results);
        for (ComparedWork workload : ComparedWork.values()) {
            if (workload != ComparedWork.SIZE) {
                targets.against(LARGE + workload.title, Contender.SENGI, Contender.SQLITE::equals, Bound.ABOVE, 1);
                targets.againstUsualRate(workload);
            }
        }
    }

    private void judge(ComparedWork workload) {
        String line = workload.title;
        switch (workload) {
            case LOAD, UPDATE, ORDERS -> againstBestPeer(line, Bound.AT_LEAST, 3);
            case ORDERS_8 -> againstBestPeer(line, Bound.AT_LEAST, 5);
            case SIZE -> against(line, Contender.SENGI, Contender.SQLITE::equals, Bound.AT_MOST, 1.2);
            case GET, GET_2 -> {
                against(line, Contender.SENGI, rival -> rival.isPeer() && rival != Contender.LMDB, Bound.AT_LEAST, 3);
                against(line, Contender.SENGI_API, Contender.LMDB::equals, Bound.AT_LEAST, 2);
            }
            case SCAN -> {
                against(line, Contender.SENGI, rival -> rival.isPeer() && rival.speaksSql(), Bound.AT_LEAST, 2);
                against(line, Contender.SENGI, Contender.LMDB::equals, Bound.ABOVE, 1);
            }
            case INDEX ->
                against(
                        line,
                        Contender.SENGI,
                        Set.of(Contender.SQLITE, Contender.POSTGRES)::contains,
                        Bound.AT_LEAST,
                        2);
            case COMMIT_16 -> againstBestPeer(line, Bound.AT_LEAST, 2.5);
            case COMMIT -> {
                againstBestPeer(line, Bound.ABOVE, 1);
                against(line, Contender.SENGI, Contender.BARE::equals, Bound.AT_LEAST, 0.9);
            }
        }
    }

    private void againstBestPeer(String line, Bound bound, double target) {
        against(line, Contender.SENGI, Contender::isPeer, bound, target);
    }

    private void against(String line, Contender subject, Predicate<Contender> rivals, Bound bound, double target) {
        Optional<Figure> ours = results.find(line, subject.title());
        Optional<Figure> best = Arrays.stream(Contender.values())
                .filter(rivals)
                .flatMap(rival -> results.find(line, rival.title()).stream())
                .max(Comparator.comparingDouble(Figure::value));
        if (ours.isPresent() && best.isPresent()) {
            results.add(TargetResult.ratio(ours.get(), best.get(), bound, target));
        }
    }

    private void againstUsualRate(ComparedWork workload) {
        Optional<Figure> large = results.find(LARGE + workload.title, Contender.SENGI.title());
        Optional<Figure> usual = results.find(workload.title, Contender.SENGI.title());
        if (large.isPresent() && usual.isPresent()) {
            double ratio = large.get().value() / usual.get().value();
            results.add(new TargetResult(large.get().line(), "large / usual", ratio, Bound.AT_LEAST, 1 / 3.0));
        }
    }
}
