package dev.sengi.tools.transfer;

import dev.sengi.schema.Column;
import dev.sengi.spi.TableView;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.ExitStatus;
import dev.sengi.tools.cli.Subcommand;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.csv.FileOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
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

    @Override
    public int run(Console console) throws IOException {
        char separator = FileOptions.separatorNamed(separatorName);
        boolean toTerminal = console.isTerminal(Console.Stream.OUT);
        long blankRows;
        try (ConsistentRead reader = new ConsistentRead(database, console)) {
            TableView table = Databases.require(reader.session(), tableName);
            if (spreadsheet && !toTerminal) console.out().write('\uFEFF');
            CsvOutput csv =
                    new CsvOutput(console.out(), separator, table.columns().size(), spreadsheet, toTerminal);
            csv.write(table.columns().stream().map(Column::name).toArray());
            long[] blanks = {0};
            reader.forEachRow(table, row -> {
                csv.write(row);
                if (Arrays.stream(row).allMatch(Objects::isNull)) blanks[0]++;
            });
            blankRows = blanks[0];
        }
        if (blankRows > 0) {
            console.warn("The output has " + Text.count(blankRows, "row")
                    + " with nothing but nulls. To import such rows, give --keep-blank-rows.");
        }
        return ExitStatus.DONE;
    }
}
