package dev.sengi.bench.report;

import java.io.Serializable;
import java.util.List;

/** A measured value, with the lowest and the highest of the rounds behind it. */
public record Figure(String line, String contender, String unit, double value, double low, double high)
        implements Serializable {
    public static Figure of(String line, String contender, String unit, double value) {
        return new Figure(line, contender, unit, value, value, value);
    }

    public static Figure median(String line, String contender, String unit, List<Double> rounds) {
        List<Double> sorted = rounds.stream().sorted().toList();
        int last = sorted.size() - 1;
        double median = (sorted.get(last / 2) + sorted.get((last + 1) / 2)) / 2;
        return new Figure(line, contender, unit, median, sorted.get(0), sorted.get(last));
    }

    public Figure withValue(double other) {
        return new Figure(line, contender, unit, other, low, high);
    }
}
