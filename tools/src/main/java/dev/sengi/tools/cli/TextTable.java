package dev.sengi.tools.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Prints rows in aligned columns under their headings, a batch at a time, so any number of rows takes bounded memory.
 * Columns widen from batch to batch and never narrow. Cells are made {@link Text#printable printable}.
 */
public final class TextTable implements AutoCloseable {
    private static final int BATCH_ROWS = 1000;

    /** A longer cell pushes its own row aside, instead of widening all the others. */
    private static final int MAX_ALIGNED_WIDTH = 60;

    private final PrintWriter out;
    private final int[] widths;
    private final boolean[] numeric;
    private final List<String[]> waiting = new ArrayList<>();

    /** A table whose headings are printed with its first rows, or on closing. */
    public TextTable(PrintWriter out, String... headings) {
        this.out = out;
        widths = new int[headings.length];
        numeric = new boolean[headings.length];
        row((Object[]) headings);
    }

    /** Adds a cell for each column. A null is blank, and a column that holds a {@code Number} is set to the right. */
    public void row(@Nullable Object... cells) {
        if (cells.length != widths.length) {
            throw new IllegalArgumentException(cells.length + " cells for " + widths.length + " columns");
        }
        String[] texts = new String[cells.length];
        for (int i = 0; i < cells.length; i++) {
            Object cell = cells[i];
            texts[i] = cell == null ? "" : Text.printable(cell.toString());
            numeric[i] |= cell instanceof Number;
            widths[i] = Math.max(widths[i], Math.min(MAX_ALIGNED_WIDTH, Text.width(texts[i])));
        }
        waiting.add(texts);
        if (waiting.size() == BATCH_ROWS) printWaiting();
    }

    private void printWaiting() {
        List<String[]> rows = List.copyOf(waiting);
        waiting.clear();
        for (String[] cells : rows) {
            StringBuilder line = new StringBuilder();
            int end = 0;
            for (int i = 0; i < cells.length; i++) {
                String padding = " ".repeat(Math.max(0, widths[i] - Text.width(cells[i])));
                line.append(numeric[i] ? padding : "").append(cells[i]);
                if (!cells[i].isEmpty()) end = line.length();
                line.append(numeric[i] ? "" : padding).append("  ");
            }
            out.println(line.substring(0, end));
        }
    }

    /** Prints the rows that are still waiting. */
    @Override
    public void close() {
        printWaiting();
    }
}
