package dev.sengi.tools.transfer;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import dev.sengi.tools.cli.Text;
import dev.sengi.type.StreamedValue;
import dev.sengi.type.Values;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes rows as CSV. The library takes only whole cells, so a streamed value is quoted here, by the same rules. */
final class CsvOutput {
    /** What spreadsheets take for the start of a formula, in its full-width forms too. */
    private static final Pattern FORMULA = Pattern.compile("[\t\r\n]|[\\s\\p{Z}]*+[-=+@＝＋－＠]");

    private static final Pattern NOT_SPACE = Pattern.compile("[^\\s\\p{Z}]");

    /** Keeps a streamed value's place in its line. No text holds a NUL. */
    private static final String STAND_IN = "\0";

    private final PrintWriter out;
    private final char separator;
    private final char comment;
    private final boolean spreadsheet;
    private final boolean toTerminal;
    private final Quoting quoting;
    private final CsvWriter csv;

    CsvOutput(PrintWriter out, char separator, int columns, boolean spreadsheet, boolean toTerminal) {
        this.out = out;
        this.separator = separator;
        this.spreadsheet = spreadsheet;
        this.toTerminal = toTerminal;
        comment = separator == '#' ? '%' : '#';
        quoting = new Quoting(spreadsheet || columns == 1);
        csv = writerTo(out);
    }

    private CsvWriter writerTo(Writer target) {
        return CsvWriter.builder()
                .fieldSeparator(separator)
                .commentCharacter(comment)
                .lineDelimiter(LineDelimiter.LF)
                .quoteStrategy(quoting)
                .bufferSize(0)
                .build(target);
    }

    void write(@Nullable Object[] row) {
        @Nullable String[] cells = new String[row.length];
        boolean anyStreamed = false;
        for (int i = 0; i < row.length; i++) {
            Object value = row[i];
            anyStreamed |= value instanceof StreamedValue;
            if (value != null) cells[i] = value instanceof StreamedValue ? STAND_IN : cell(value);
        }
        if (anyStreamed) writeAroundStandIns(cells, row);
        else csv.writeRecord(cells);
    }

    private String cell(Object value) {
        String text = value instanceof Boolean ? value.toString() : Values.toText(value);
        if (spreadsheet && FORMULA.matcher(text).lookingAt() && !Text.isFiniteNumber(value)) text = "'" + text;
        return shown(text);
    }

    private String shown(String text) {
        return toTerminal ? Text.printable(text) : text;
    }

    private void writeAroundStandIns(@Nullable String[] cells, @Nullable Object[] row) {
        StringWriter line = new StringWriter();
        writerTo(line).writeRecord(cells);
        String[] between = line.toString().split('"' + STAND_IN + '"', -1);
        int next = 0;
        for (int i = 0; i < row.length; i++) {
            if (!(row[i] instanceof StreamedValue value)) continue;
            out.write(between[next++]);
            writeCell(TextPieces.of(value), i);
        }
        out.write(between[next]);
    }

    private void writeCell(TextPieces text, int column) {
        boolean formula = spreadsheet && FORMULA.matcher(beginning(text)).lookingAt();
        TextPieces cell = test -> (formula && test.test("'")) || text.anyMatch(piece -> test.test(shown(piece)));
        char first = beginning(cell).charAt(0);
        boolean quoted = Quoting.isSpace(first)
                || (column == 0 && first == comment)
                || cell.anyMatch(piece -> piece.chars().anyMatch(this::needsQuotes));
        if (quoted) out.write('"');
        cell.forEach(piece -> out.write(piece.replace("\"", "\"\"")));
        if (quoted) out.write('"');
    }

    /** The first character, and the first that is no space. */
    private static String beginning(TextPieces text) {
        StringBuilder beginning = new StringBuilder();
        text.anyMatch(piece -> {
            if (beginning.isEmpty()) beginning.append(piece.charAt(0));
            Matcher other = NOT_SPACE.matcher(piece);
            if (!other.find()) return false;
            beginning.append(other.group());
            return true;
        });
        return beginning.toString();
    }

    private boolean needsQuotes(int c) {
        return c == separator || c == '"' || c == '\n' || c == '\r' || quoting.maySeparate(c);
    }

    /**
     * Quotes, beyond what CSV needs, what a reader could take for a null, a blank row or a space after the separator.
     *
     * @param otherSeparators whether a reader might also split the cells at another of the usual separators
     */
    private record Quoting(boolean otherSeparators) implements QuoteStrategy {
        @Override
        public boolean quoteEmpty(int line, int field) {
            return true;
        }

        @Override
        public boolean quoteValue(int line, int field, String value) {
            if (isSpace(value.charAt(0))) return true;
            // PostgreSQL's COPY ends at a line that is just this.
            if (value.equals("\\.")) return true;
            return otherSeparators && value.chars().anyMatch(this::maySeparate);
        }

        static boolean isSpace(char c) {
            return c <= ' ' || Character.isSpaceChar(c) || c == '\uFEFF';
        }

        boolean maySeparate(int c) {
            return otherSeparators && ",;\t|".indexOf(c) >= 0;
        }
    }
}
