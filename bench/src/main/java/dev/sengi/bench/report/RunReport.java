package dev.sengi.bench.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Writes results out. */
public final class RunReport {
    private RunReport() {}

    /** The figures, the targets and any failures, as Markdown that also reads well in a terminal. */
    public static String text(String heading, Results results) {
        var text = new StringBuilder(heading).append('\n');
        text.append(table(List.of("Work", "Contender", "Median", "Lowest", "Highest", "Unit"), figureRows(results)));
        List<List<String>> verdicts = results.verdicts().stream()
                .map(v -> List.of(
                        v.line(),
                        v.measure(),
                        Numbers.rounded(v.value()),
                        v.bound().symbol + " " + Numbers.rounded(v.target()),
                        v.outcome()))
                .toList();
        text.append(table(List.of("Work", "Measure", "Found", "Target", "Outcome"), verdicts));
        results.failures()
                .forEach(failure -> text.append("\nFAILED: ").append(failure).append('\n'));
        return text.toString();
    }

    /** Replaces the files of an earlier run. */
    public static void write(String heading, Results results, Path directory) throws IOException {
        Files.writeString(directory.resolve("report.md"), text(heading, results));
        csv(
                directory.resolve("figures.csv"),
                "work,contender,unit,median,lowest,highest",
                results.figures(),
                f -> List.of(f.line(), f.contender(), f.unit(), f.value(), f.low(), f.high()));
        csv(
                directory.resolve("targets.csv"),
                "work,measure,found,bound,target,outcome",
                results.verdicts(),
                v -> List.of(v.line(), v.measure(), v.value(), v.bound().symbol, v.target(), v.outcome()));
        csv(
                directory.resolve("space.csv"),
                "work,rows_passed,directory_mb,data_mb",
                results.sizes(),
                s -> List.of(s.line(), s.rowsPassed(), s.directoryMegabytes(), s.dataMegabytes()));
        Files.writeString(directory.resolve("chart.svg"), Chart.draw(heading, results));
    }

    /** Groups the figures, or the sizes, by their line, in the order in which they came. */
    static <T> Map<String, List<T>> byLine(List<T> items, Function<T, String> line) {
        return items.stream().collect(Collectors.groupingBy(line, LinkedHashMap::new, Collectors.toList()));
    }

    private static List<List<String>> figureRows(Results results) {
        var rows = new ArrayList<List<String>>();
        byLine(results.figures(), Figure::line).forEach((line, figures) -> {
            String label = line;
            for (Figure f : figures) {
                boolean spread = f.low() < f.high();
                rows.add(List.of(
                        label,
                        f.contender(),
                        Numbers.rounded(f.value()),
                        spread ? Numbers.rounded(f.low()) : "",
                        spread ? Numbers.rounded(f.high()) : "",
                        f.unit()));
                label = "";
            }
        });
        return rows;
    }

    private static String table(List<String> header, List<List<String>> rows) {
        if (rows.isEmpty()) {
            return "";
        }
        var all = new ArrayList<>(rows);
        all.add(0, header);
        var format = new StringBuilder("|");
        var rule = new StringBuilder("|");
        for (int i = 0; i < header.size(); i++) {
            int column = i;
            int width =
                    all.stream().mapToInt(row -> row.get(column).length()).max().orElseThrow();
            boolean numeric = rows.stream().allMatch(row -> row.get(column).matches("[-0-9,.]*"));
            format.append(numeric ? " %" : " %-").append(width).append("s |");
            rule.append(' ').append("-".repeat(width - 1)).append(numeric ? ": |" : "- |");
        }
        var lines = new ArrayList<String>();
        all.forEach(row -> lines.add(format.toString().formatted(row.toArray())));
        lines.add(1, rule.toString());
        return "\n" + String.join("\n", lines) + "\n";
    }

    private static <T> void csv(Path file, String header, List<T> items, Function<T, List<Object>> fields)
            throws IOException {
        var text = new StringBuilder(header).append('\n');
        for (T item : items) {
            text.append(
                    fields.apply(item).stream().map(RunReport::csvField).collect(Collectors.joining(",", "", "\n")));
        }
        Files.writeString(file, text);
    }

    private static String csvField(Object field) {
        return field instanceof Number number
                ? Numbers.plain(number.doubleValue())
                : '"' + field.toString().replace("\"", "\"\"") + '"';
    }
}
