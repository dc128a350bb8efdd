package dev.sengi.bench.report;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Everything that a run, or a part of it, found. Megabytes are millions of bytes throughout. */
public record Results(List<Figure> figures, List<TargetResult> verdicts, List<SizeSample> sizes, List<String> failures)
        implements Serializable {
    public static final double MEGABYTE = 1e6;

    public Results() {
        this(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }

    public void add(Figure figure) {
        figures.add(figure);
    }

    public void add(TargetResult verdict) {
        verdicts.add(verdict);
    }

    /** Adds a figure and its target. */
    public void add(Figure figure, TargetResult.Bound bound, double target) {
        add(figure);
        add(TargetResult.of(figure, bound, target));
    }

    public void addAll(Results other) {
        figures.addAll(other.figures);
        verdicts.addAll(other.verdicts);
        sizes.addAll(other.sizes);
        failures.addAll(other.failures);
    }

    public Optional<Figure> find(String line, String contender) {
        return figures.stream()
                .filter(figure ->
                        figure.line().equals(line) && figure.contender().equals(contender))
                .findFirst();
    }
}
