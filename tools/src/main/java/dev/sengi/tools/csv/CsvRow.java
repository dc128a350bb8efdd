package dev.sengi.tools.csv;

import dev.sengi.tools.cli.Spool;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One record of a file. A cell with nothing in it is null, and {@code ""} in the file is the empty string. */
public final class CsvRow {
    /** Some DOS programs end a file with it. */
    private static final String CONTROL_Z = "\u001A";

    private final long line;
    private final @Nullable String[] cells;
    private final int quotedCells;
    private final Map<Integer, Spool.Value> longCells;

    CsvRow(long line, @Nullable String[] cells, int quotedCells, Map<Integer, Spool.Value> longCells) {
        this.longCells = longCells;
        this.line = line;
        this.cells = cells;
        this.quotedCells = quotedCells;
    }

    /** The line on which it starts, from 1. */
    public long line() {
        return line;
    }

    /** How many cells it has. */
    public int width() {
        return cells.length;
    }

    /** The whole of a cell that was too long to keep in the heap, or null if {@link #cell} has all of it. */
    Spool.@Nullable Value longCell(int index) {
        return longCells.isEmpty() ? null : longCells.get(index);
    }

    /** Null past the last cell, too. Of a {@linkplain #longCell long cell}, only the beginning. */
    public @Nullable String cell(int index) {
        return index < cells.length ? cells[index] : null;
    }

    /** The cell without surrounding spaces, and empty for null. */
    public String trimmed(int index) {
        String cell = cell(index);
        return cell == null ? "" : Cells.trim(cell);
    }

    /** Whether it has only spaces and separators. */
    public boolean isBlank() {
        return quotedCells == 0
                && longCells.isEmpty()
                && (filledWidth() == 0 || (cells.length == 1 && CONTROL_Z.equals(cells[0])));
    }

    /** Whether each cell stands in quotes. */
    boolean isAllQuoted() {
        return quotedCells == cells.length;
    }

    /** Whether some cell is {@code ""}. */
    boolean hasEmptyString() {
        return Arrays.asList(cells).contains("");
    }

    /** How many cells there are up to the last that holds more than spaces. */
    public int filledWidth() {
        int width = cells.length;
        while (width > 0 && trimmed(width - 1).isEmpty()) width--;
        return width;
    }

    /** The trimmed cells up to {@link #filledWidth}. */
    public List<String> texts() {
        return IntStream.range(0, filledWidth()).mapToObj(this::trimmed).toList();
    }
}
