package dev.sengi.tools.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sengi.inspect.Inspection;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.Destinations;
import dev.sengi.tools.cli.JsonWriter;
import dev.sengi.tools.cli.Subcommand;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.cli.UsageException;
import dev.sengi.tools.inspect.Output;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sengi report}. */
@Command(
        name = "report",
        description = {
            "Write one HTML page that maps every table and index, down to slots and version chains.",
            "It needs no server or network. It holds stored values, so share it as you would the data."
        },
        footer = "%nExample:%n  sengi report shop.db -o shop.html")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class ReportCommand implements Subcommand {
    @Parameters(paramLabel = "DB", description = "The database's directory.")
    Path database;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE.html",
            required = true,
            description = "The file to write, or to replace.")
    Path file;

    @Option(
            names = "--values",
            paramLabel = "PAGES",
            description =
                    "Include the rows and keys of each file's first PAGES pages; 0 for none. Default: ${DEFAULT-VALUE}.")
    int valuePages = 256;

    @Option(names = "--recovered", description = "Show pages as recovery would leave them, if the log is ahead.")
    boolean recovered;

    @Mixin
    Output output;

    @Override
    public int run(Console console) throws IOException {
        if (valuePages < 0) throw new UsageException("--values takes a number of pages, from 0 up.");
        try (Inspection inspection = Inspection.of(database)) {
            if (Files.isDirectory(file))
                throw new UsageException(file + " is a directory. Give a file's name, such as report.html.");
            Destinations.requireOutside(file, database);
            HtmlReport report = new HtmlReport(inspection, valuePages, recovered);
            try (Writer html = Files.newBufferedWriter(file, UTF_8)) {
                report.writeTo(html);
            }
            JsonWriter json = output.begin(console);
            long bytes = Files.size(file);
            if (json != null) json.field("file", file).field("bytes", bytes).field("pages", report.pages());
            else
                console.out()
                        .println(Text.printable(
                                "Wrote " + file + ", a map of " + Text.count(report.pages(), "page") + "."));
            return Output.end(console, json, report.notes(), report.damage());
        }
    }
}
