package dev.sengi.bench.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.sengi.bench.report.Figure;
import dev.sengi.bench.report.Results;
import dev.sengi.bench.report.RunReport;
import dev.sengi.bench.report.TargetResult;
import dev.sengi.bench.store.Contender;
import java.util.List;
import org.junit.jupiter.api.Test;

class TargetsTest {
    private final Results results = new Results();

    @Test
    void eachMedianIsHeldAgainstTheBestOfItsOwnRivals() {
        add(ComparedWork.GET, Contender.SENGI, 900.0, 10.0, 300.0);
        add(ComparedWork.GET, Contender.SENGI_API, 500.0);
        add(ComparedWork.GET, Contender.LMDB, 400.0);
        add(ComparedWork.GET, Contender.H2, 50.0);
        add(ComparedWork.GET, Contender.JE, 90.0, 110.0);
        add(ComparedWork.SCAN, Contender.SENGI, 100.0);

        Targets.judgeComparison(results);

        assertThat(results.verdicts())
                .extracting(TargetResult::measure, TargetResult::value, TargetResult::met)
                .containsExactly(tuple("Sengi / JE", 3.0, true), tuple("Sengi API / LMDB", 1.25, false));
    }

    @Test
    void aRivalThatDidNothingMeetsNoTarget() {
        add(ComparedWork.SCAN, Contender.SENGI, 100.0);
        add(ComparedWork.SCAN, Contender.H2, 0.0);

        Targets.judgeComparison(results);

        assertThat(RunReport.text("", results)).contains("MISSED");
    }

    private void add(ComparedWork workload, Contender contender, Double... rounds) {
        results.add(Figure.median(workload.title, contender.title(), workload.unit, List.of(rounds)));
    }
}
