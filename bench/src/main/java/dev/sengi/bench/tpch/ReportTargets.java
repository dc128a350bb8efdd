package dev.sengi.bench.tpch;

import dev.sengi.bench.report.Figure;
import dev.sengi.bench.report.Results;
import dev.sengi.bench.report.TargetResult;
import dev.sengi.bench.report.TargetResult.Bound;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns the outcomes into figures, checks Sengi's answers against every peer's, and judges its times. */
final class ReportTargets {
    static final String MEAN = "TPC-H, geometric mean";
    private static final List<String> NEAR_DUCKDB = List.of("count", "group", "top-ten", "join");

    private final Map<ReportEngine, Map<String, QueryOutcome>> outcomes;
    private final Results results;

    ReportTargets(Map<ReportEngine, Map<String, QueryOutcome>> outcomes, Results results) {
        this.outcomes = outcomes;
        this.results = results;
    }

    void judge(List<String> queries) {
        for (String query : queries) {
            outcomes.keySet().forEach(engine -> addFigure(query, engine));
            if (outcomes.containsKey(ReportEngine.SENGI)) checkAnswer(query);
            judgeTime(query, ReportQueries.TPCH.contains(query) ? 1 : 2);
        }
        if (!queries.containsAll(ReportQueries.TPCH)) return;
        outcomes.keySet().forEach(this::addMean);
        judgeTime(MEAN, 3);
    }

    private QueryOutcome outcome(String query, ReportEngine engine) {
        return Objects.requireNonNull(
                Objects.requireNonNull(outcomes.get(engine)).get(query));
    }

    private void addFigure(String query, ReportEngine engine) {
        QueryOutcome outcome = outcome(query, engine);
        if (outcome.failure() != null) results.failures().add(query + ", " + engine.title + ": " + outcome.failure());
        else
            results.add(Figure.median(
                    query, engine.title, outcome.rows() == null ? "ms, cancelled" : "ms", outcome.millis()));
    }

    private void checkAnswer(String query) {
        QueryOutcome ours = outcome(query, ReportEngine.SENGI);
        if (ours.rows() == null) {
            if (ours.failure() == null) results.failures().add(query + ": Sengi ran out of time");
            return;
        }
        boolean checked = outcomes.size() == 1;
        for (ReportEngine peer : outcomes.keySet()) {
            List<List<Object>> theirs = outcome(query, peer).rows();
            if (peer == ReportEngine.SENGI || theirs == null) continue;
            checked = true;
            String difference = QueryOutcome.difference(ours.rows(), theirs);
            if (difference != null) results.failures().add(query + ", Sengi against " + peer.title + ": " + difference);
        }
        if (!checked) results.failures().add(query + ": no peer gave an answer to check Sengi's against");
    }

    /** A cancelled query counts with the time limit. */
    private void addMean(ReportEngine engine) {
        List<Double> logarithms = new ArrayList<>();
        for (String query : ReportQueries.TPCH)
            results.find(query, engine.title).ifPresent(figure -> logarithms.add(Math.log(figure.value())));
        if (logarithms.size() < ReportQueries.TPCH.size()) return;
        double mean = logarithms.stream().mapToDouble(each -> each).average().orElseThrow();
        results.add(Figure.of(MEAN, engine.title, "ms", Math.exp(mean)));
    }

    private void judgeTime(String line, double timesFaster) {
        Optional<Figure> ours = results.find(line, ReportEngine.SENGI.title);
        if (ours.isEmpty()) return;
        Stream.of(ReportEngine.SQLITE, ReportEngine.H2, ReportEngine.POSTGRES)
                .flatMap(peer -> results.find(line, peer.title).stream())
                .min(Comparator.comparingDouble(Figure::value))
                .ifPresent(best -> results.add(TargetResult.ratio(best, ours.get(), Bound.AT_LEAST, timesFaster)));
        results.find(line, ReportEngine.DUCKDB.title)
                .filter(duck -> NEAR_DUCKDB.contains(line))
                .ifPresent(duck -> results.add(TargetResult.ratio(ours.get(), duck, Bound.AT_MOST, 5)));
    }
}
