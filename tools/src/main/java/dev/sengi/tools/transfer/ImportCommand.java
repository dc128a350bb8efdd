package dev.sengi.tools.transfer;

import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.ExitStatus;
import dev.sengi.tools.cli.ProgressBar;
import dev.sengi.tools.cli.Subcommand;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.cli.UsageException;
import dev.sengi.tools.csv.CellOptions;
import dev.sengi.tools.csv.CsvFile;
import dev.sengi.tools.csv.FileOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code sengi import}. */
@CommandLine.Command(
        name = "import",
        sortOptions = false,
        abbreviateSynopsis = true,
        description = {
            "Loads a CSV file into a table: all of it, or nothing.",
            "Creates the database and the table if they are missing, with columns named after the header."
        },
        footer = {
            "%nExamples:",
            "  sengi import shop.db customers customers.csv --unique email --on-duplicate skip",
            "  zcat orders.csv.gz | sengi import shop.db orders - --type total=numeric --type day=date"
        })
@SuppressWarnings("NullAway.Init") // picocli fills in the parameters.
public final class ImportCommand implements Subcommand {
    @Parameters(index = "0", paramLabel = "DB", description = "The database's directory.")
    Path database;

    @Parameters(index = "1", paramLabel = "TABLE", description = "The table.")
    String table;

    @Parameters(
            index = "2",
            paramLabel = "FILE",
            arity = "0..1",
            description = "The file; - or none for standard input.")
    @Nullable
    Path file;

    @Mixin
    TableOptions tableOptions = new TableOptions();

    @Mixin
    FileOptions fileOptions = new FileOptions();

    @Mixin
    CellOptions cellOptions = new CellOptions();

    @Override
    public int run(Console console) throws IOException {
        if (file == null && console.isTerminal(Console.Stream.IN)) {
            throw new UsageException("Give the FILE to import, or pipe it in. See `sengi import --help`.");
        }
        if (file == null || file.toString().equals("-")) return load(console.in(), ProgressBar.UNKNOWN, console);
        if (Files.isDirectory(file)) throw new UsageException(file + " is a directory, not a CSV file.");
        try (InputStream in = Files.newInputStream(file)) {
            return load(in, Files.isRegularFile(file) ? Files.size(file) : ProgressBar.UNKNOWN, console);
        }
    }

    private int load(InputStream in, long bytes, Console console) throws IOException {
        try (ProgressBar progress = new ProgressBar(console, table, "record", bytes)) {
            Consumer<String> notes = note -> {
                progress.clear();
                console.warn(note);
            };
            List<String> summary;
            try (CsvFile csv = new CsvFile(in, fileOptions, notes)) {
                summary = new Import(csv, table, tableOptions, cellOptions, notes).run(database, progress);
            }
            progress.clear();
            summary.forEach(line -> console.out().println(Text.printable(line)));
        }
        return ExitStatus.DONE;
    }
}
