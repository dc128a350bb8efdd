package dev.sengi.tools.csv;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import dev.sengi.tools.cli.FaultException;
import dev.sengi.tools.cli.Text;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Splits text into rows with FastCSV, keeping null apart from the empty string, and gives each failure its place. */
final class RowParser {
    private static final int MAX_CELLS = 20_000;

    /** A quote left open would otherwise gather the rest of the file, until the heap ran out. */
    private static final int MAX_CELL_CHARS =
            (int) Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 16);

    private final RowBuilder builder;
    private final Iterator<Row> rows;

    /** Parses text that begins on line {@code firstLine} of its file. */
    RowParser(Reader text, Dialect dialect, long firstLine) {
        builder = new RowBuilder(dialect.spaced(), firstLine - 1);
        rows = CsvReader.builder()
                .fieldSeparator(dialect.separator())
                .trimWhitespacesAroundQuotes(dialect.spaced())
                .skipEmptyLines(false)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .allowUnclosedQuote(false)
                .maxBufferSize(MAX_CELL_CHARS)
                .build(builder, text)
                .iterator();
    }

    /** The next row, blank or not, or null at the end. */
    @Nullable
    Row next() {
        try {
            return rows.hasNext() ? rows.next() : null;
        } catch (UncheckedIOException e) {
            throw failure(String.valueOf(requireNonNull(e.getCause()).getMessage()), e);
        } catch (CsvParseException e) {
            if (e.getCause() instanceof Error error) throw error;
            if (e.getCause() instanceof RuntimeException ours) throw ours;
            throw failure(explain(String.valueOf(e.getMessage())), e);
        }
    }

    /** FastCSV tells its failures apart only by their words. */
    private static String explain(String message) {
        if (message.startsWith("Unclosed")) {
            return "a quote opens here and never closes. The file may be cut short; a quote within a cell is written \"\"";
        }
        if (message.startsWith("Unexpected character")) {
            return "text follows a closing quote. Write a quote within a cell as \"\", or give the right --separator";
        }
        if (message.startsWith("The maximum buffer size")) {
            return "the cell is longer than " + Text.number(MAX_CELL_CHARS) + " characters. Look for a quote left open,"
                    + " or allow more with a larger heap, as in JAVA_OPTS=-Xmx4g";
        }
        return message;
    }

    private FaultException failure(String problem, Exception cause) {
        return new FaultException(
                "Line %d, column %d: %s.".formatted(builder.line(), builder.count + 1, problem), cause);
    }

    private static final class RowBuilder extends AbstractBaseCsvCallbackHandler<Row> {
        private final boolean spaced;
        private final long linesBefore;
        private @Nullable String[] cells = new String[16];
        private int count;
        private int quotedCells;

        RowBuilder(boolean spaced, long linesBefore) {
            this.spaced = spaced;
            this.linesBefore = linesBefore;
        }

        long line() {
            return linesBefore + getStartingLineNumber();
        }

        @Override
        protected void handleBegin(long startingLine) {
            count = 0;
            quotedCells = 0;
        }

        @Override
        protected void handleField(int index, char[] buffer, int offset, int length, boolean quoted) {
            if (count == MAX_CELLS) {
                throw new FaultException("Line %d has more than %s cells, which no table can hold. Is the file CSV?"
                        .formatted(line(), Text.number(MAX_CELLS)));
            }
            int start = offset;
            int end = offset + length;
            while (spaced && !quoted && start < end && buffer[start] == ' ') start++;
            if (count == cells.length) cells = Arrays.copyOf(cells, 2 * count);
            cells[count++] = start == end && !quoted ? null : new String(buffer, start, end - start);
            if (quoted) quotedCells++;
        }

        @Override
        protected Row buildRecord() {
            return new Row(line(), Arrays.copyOf(cells, count), quotedCells);
        }
    }
}
