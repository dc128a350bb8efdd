package dev.sengi.tools.csv;

import dev.sengi.tools.cli.FaultException;
import dev.sengi.tools.cli.Spool;
import dev.sengi.tools.cli.Text;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Splits text into rows, keeping null apart from the empty string, and gives each failure its place. The long cells of a
 * very long row go to a spool as they are read; CSV libraries gather a cell in several times its size of heap.
 */
final class RowParser {
    private static final int MAX_CELLS = 20_000;
    private static final int LONG_ROW_CHARS = 512 * 1024;
    private static final int PIECE_CHARS = 8 * 1024;
    private static final int END = -1;

    private final Reader text;
    private final Dialect dialect;
    private final Spool spool;
    private final char[] buffer = new char[PIECE_CHARS];
    private final StringBuilder cell = new StringBuilder();
    private final List<@Nullable String> cells = new ArrayList<>();
    private final Map<Integer, Spool.Value> longCells = new HashMap<>();
    private int position;
    private int limit;
    private int previous;
    private long line;
    private long rowLine;
    private long rowChars;
    private int quotedCells;
    /** The first piece of the cell being read, if that is going to the spool. */
    private @Nullable String beginning;

    /** Parses text that begins on line {@code firstLine} of its file. */
    RowParser(Reader text, Dialect dialect, long firstLine, Spool spool) {
        this.text = text;
        this.dialect = dialect;
        this.spool = spool;
        line = firstLine;
    }

    /** The next row, blank or not, or null at the end. Its long cells are good until the next call. */
    @Nullable
    CsvRow next() {
        spool.clear();
        cells.clear();
        longCells.clear();
        rowLine = line;
        rowChars = 0;
        quotedCells = 0;
        boolean afterReturn = previous == '\r';
        int c = read();
        if (afterReturn && c == '\n') c = read();
        if (c == END) return null;
        while (readCell(c) == dialect.separator()) {
            if (cells.size() == MAX_CELLS) {
                throw new FaultException("Line %d has more than %s cells, which no table can hold. Is the file CSV?"
                        .formatted(rowLine, Text.number(MAX_CELLS)));
            }
            c = read();
        }
        return new CsvRow(rowLine, cells.toArray(new @Nullable String[0]), quotedCells, Map.copyOf(longCells));
    }

    /** Takes the cell's first character, and returns the one that ends it. */
    private int readCell(int first) {
        cell.setLength(0);
        beginning = null;
        int c = skipSpaces(first);
        boolean quoted = c == '"';
        if (quoted) {
            quotedCells++;
            c = skipSpaces(readQuoted());
            if (!endsCell(c))
                throw failure(
                        "text follows a closing quote. Write a quote within a cell as \"\", or give the right --separator");
        }
        for (; !endsCell(c); c = read()) add((char) c);
        if (beginning == null) {
            cells.add(quoted || !cell.isEmpty() ? cell.toString() : null);
        } else {
            spoolPiece();
            longCells.put(cells.size(), spool.finish());
            cells.add(beginning);
        }
        return c;
    }

    /** Returns the character after the closing quote. */
    private int readQuoted() {
        while (true) {
            int c = read();
            if (c == END) {
                throw failure(
                        "a quote opens here and never closes. The file may be cut short; a quote within a cell is written \"\"");
            }
            if (c == '"') {
                c = read();
                if (c != '"') return c;
            }
            add((char) c);
        }
    }

    private int skipSpaces(int first) {
        int c = first;
        while (dialect.spaced() && c == ' ' && !endsCell(c)) c = read();
        return c;
    }

    private boolean endsCell(int c) {
        return c == dialect.separator() || c == '\n' || c == '\r' || c == END;
    }

    private void add(char c) {
        cell.append(c);
        if (++rowChars > LONG_ROW_CHARS && cell.length() >= PIECE_CHARS && !Character.isHighSurrogate(c)) spoolPiece();
    }

    private void spoolPiece() {
        if (beginning == null) beginning = cell.toString();
        spool.append(cell.toString());
        cell.setLength(0);
        if (spool.isOverfull()) throw failure("the cell is longer than any value can be. Look for a quote left open");
    }

    private int read() {
        if (position == limit && !refill()) return END;
        char c = buffer[position++];
        if (c == '\r' || (c == '\n' && previous != '\r')) line++;
        previous = c;
        return c;
    }

    private boolean refill() {
        try {
            position = 0;
            limit = Math.max(0, text.read(buffer));
            return limit > 0;
        } catch (IOException e) {
            throw new FaultException("Line %d, column %d: %s.".formatted(line, cells.size() + 1, e.getMessage()), e);
        }
    }

    private FaultException failure(String problem) {
        return new FaultException("Line %d, column %d: %s.".formatted(rowLine, cells.size() + 1, problem));
    }
}
