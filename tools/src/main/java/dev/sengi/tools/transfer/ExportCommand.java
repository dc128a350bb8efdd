package dev.sengi.tools.transfer;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import dev.sengi.spi.TableView;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.ExitStatus;
import dev.sengi.tools.cli.Subcommand;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.csv.FileOptions;
import dev.sengi.value.Values;
import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sengi export}. */
@CommandLine.Command(
        name = "export",
        description = {"Prints a table as CSV.", "A null is an empty cell, and the empty string is \"\"."},
        footer = "%nExample:%n  sengi export shop.db customers > customers.csv")
@SuppressWarnings("NullAway.Init") // picocli fills in the parameters.
public final class ExportCommand implements Subcommand {
    /** What spreadsheets take for the start of a formula, in its full-width forms too. */
    private static final Pattern FORMULA = Pattern.compile("[\t\r\n]|[\\s\\p{Z}]*+[-=+@＝＋－＠]");

    @Parameters(index = "0", paramLabel = "DB", description = "The database's directory.")
    Path database;

    @Parameters(index = "1", paramLabel = "TABLE", description = "The table.")
    String tableName;

    @Option(
            names = "--spreadsheet",
            description = "Put an apostrophe before text that would run as a formula, and a byte-order mark first.")
    boolean spreadsheet;

    @Option(names = "--separator", paramLabel = "CHAR", description = "A character, or tab. Default: a comma.")
    String separatorName = ",";

    private boolean toTerminal;

    @Override
    public int run(Console console) throws IOException {
        char separator = FileOptions.separatorNamed(separatorName);
        toTerminal = console.isTerminal(Console.Stream.OUT);
        long blankRows;
        try (Snapshot snapshot = new Snapshot(database, console)) {
            TableView table = Databases.require(snapshot.session(), tableName);
            if (spreadsheet && !toTerminal) console.out().write('\uFEFF');
            CsvWriter csv = CsvWriter.builder()
                    .fieldSeparator(separator)
                    .commentCharacter(separator == '#' ? '%' : '#')
                    .lineDelimiter(LineDelimiter.LF)
                    .quoteStrategy(new Quoting(spreadsheet || table.columns().size() == 1))
                    .bufferSize(0)
                    .build(console.out());
            csv.writeRecord(
                    table.columns().stream().map(column -> cell(column.name())).toList());
            long[] blanks = {0};
            snapshot.forEachRow(table, row -> {
                if (!write(row, csv)) blanks[0]++;
            });
            blankRows = blanks[0];
        }
        if (blankRows > 0) {
            console.warn("The output has " + Text.count(blankRows, "row")
                    + " with nothing but nulls. To import such rows, give --keep-blank-rows.");
        }
        return ExitStatus.DONE;
    }

    /** Returns whether the row has any value. */
    private boolean write(@Nullable Object[] row, CsvWriter csv) {
        @Nullable String[] cells = new String[row.length];
        boolean anyValue = false;
        for (int i = 0; i < row.length; i++) {
            Object value = row[i];
            if (value == null) continue;
            cells[i] = cell(value);
            anyValue = true;
        }
        csv.writeRecord(cells);
        return anyValue;
    }

    private String cell(Object value) {
        String text = value instanceof Boolean ? value.toString() : Values.toText(value);
        if (spreadsheet && FORMULA.matcher(text).lookingAt() && !Text.isFiniteNumber(value)) text = "'" + text;
        return toTerminal ? Text.printable(text) : text;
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
            char first = value.charAt(0);
            if (first <= ' ' || Character.isSpaceChar(first) || first == '\uFEFF') return true;
            // PostgreSQL's COPY ends at a line that is just this.
            if (value.equals("\\.")) return true;
            return otherSeparators && value.chars().anyMatch(c -> ",;\t|".indexOf(c) >= 0);
        }
    }
}
