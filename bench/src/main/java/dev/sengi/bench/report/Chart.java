package dev.sengi.bench.report;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.DoubleStream;

/** An SVG in two columns: a panel of bars for each line that compares contenders, and one of curves for each size. */
final class Chart {
    private static final int PANEL_WIDTH = 480;
    private static final int MARGIN = 16;
    private static final int ROW_HEIGHT = 20;
    private static final int LABEL_WIDTH = 90;
    private static final int PLOT_WIDTH = 280;
    private static final int CURVE_HEIGHT = 100;
    private static final String OURS = "#c2571a";
    private static final String THEIRS = "#8a9bab";

    private final StringBuilder body = new StringBuilder();
    private int left = MARGIN;
    private int top = MARGIN;
    private int bottom;

    private Chart(String heading) {
        heading.lines().forEach(line -> {
            top += ROW_HEIGHT;
            text(MARGIN, top - 6, "start", line);
        });
        top += MARGIN;
        bottom = top;
    }

    static String draw(String heading, Results results) {
        var chart = new Chart(heading);
        RunReport.byLine(results.figures(), Figure::line).values().stream()
                .filter(figures -> figures.size() > 1)
                .forEach(chart::bars);
        RunReport.byLine(results.sizes(), SizeSample::line).values().forEach(chart::curves);
        return String.format(Locale.ROOT, """
                <svg xmlns="http://www.w3.org/2000/svg" width="%1$d" height="%2$d" viewBox="0 0 %1$d %2$d" \
                font-family="sans-serif" font-size="12" fill="#222">
                <rect width="%1$d" height="%2$d" fill="#fff"/>
                %3$s</svg>
                """, 2 * (PANEL_WIDTH + MARGIN), chart.bottom, chart.body);
    }

    /** Each bar is a median, and the line across it runs from the lowest round to the highest. */
    private void bars(List<Figure> figures) {
        title(figures.get(0).line() + " (" + figures.get(0).unit() + ")");
        double scale = scale(PLOT_WIDTH, figures.stream().mapToDouble(Figure::high));
        int x = left + LABEL_WIDTH;
        int y = top + ROW_HEIGHT;
        for (Figure figure : figures.stream()
                .sorted(Comparator.comparingDouble(Figure::value).reversed())
                .toList()) {
            String colour = figure.contender().startsWith("Sengi") ? OURS : THEIRS;
            text(x - 6, y + 12, "end", figure.contender());
            element(
                    "<rect x=\"%d\" y=\"%d\" width=\"%.1f\" height=\"15\" fill=\"%s\"/>",
                    x, y, figure.value() * scale, colour);
            element(
                    "<path d=\"M%.1f %dH%.1f\" stroke=\"#222\"/>",
                    x + figure.low() * scale, y + 8, x + figure.high() * scale);
            text(x + figure.high() * scale + 6, y + 12, "start", Numbers.rounded(figure.value()));
            y += ROW_HEIGHT;
        }
        nextPanel(y);
    }

    private void curves(List<SizeSample> sizes) {
        SizeSample last = sizes.get(sizes.size() - 1);
        title(last.line() + ": the directory, and its tables and indexes");
        int x = left + LABEL_WIDTH;
        int base = top + ROW_HEIGHT + CURVE_HEIGHT;
        double perRow = (double) PLOT_WIDTH / last.rowsPassed();
        double perMegabyte = scale(CURVE_HEIGHT, sizes.stream().mapToDouble(SizeSample::directoryMegabytes));
        element("<path d=\"M%d %dV%dh%d\" fill=\"none\" stroke=\"#222\"/>", x, base - CURVE_HEIGHT, base, PLOT_WIDTH);
        for (boolean whole : List.of(true, false)) {
            var points = new StringJoiner(" ");
            for (SizeSample size : sizes) {
                double megabytes = whole ? size.directoryMegabytes() : size.dataMegabytes();
                points.add(String.format(
                        Locale.ROOT, "%.1f,%.1f", x + size.rowsPassed() * perRow, base - megabytes * perMegabyte));
            }
            element(
                    "<polyline points=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"2\"/>",
                    points, whole ? THEIRS : OURS);
        }
        text(x - 6, base - CURVE_HEIGHT + 8, "end", Numbers.rounded(CURVE_HEIGHT / perMegabyte) + " MB");
        text(x - 6, base, "end", "0");
        text(x + PLOT_WIDTH, base + 14, "end", Numbers.rounded((double) last.rowsPassed()) + " rows passed");
        nextPanel(base + ROW_HEIGHT);
    }

    private static double scale(int pixels, DoubleStream values) {
        double largest = values.max().orElseThrow();
        return largest > 0 ? pixels / largest : 1;
    }

    private void nextPanel(int end) {
        bottom = Math.max(bottom, end + MARGIN);
        if (left == MARGIN) {
            left += PANEL_WIDTH;
        } else {
            left = MARGIN;
            top = bottom;
        }
    }

    private void title(String text) {
        element("<text x=\"%d\" y=\"%d\" font-weight=\"bold\">%s</text>", left, top + 12, escape(text));
    }

    private void text(double x, int y, String anchor, String text) {
        element("<text x=\"%.1f\" y=\"%d\" text-anchor=\"%s\">%s</text>", x, y, anchor, escape(text));
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be the module's only use of its library.
    private void element(String format, Object... values) {
        body.append(String.format(Locale.ROOT, format, values)).append('\n');
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }
}
