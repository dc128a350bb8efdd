package dev.sengi.tools.archive;

import dev.sengi.archive.format.ArchiveReader;
import dev.sengi.archive.restore.ArchiveCheck;
import dev.sengi.archive.restore.Reach;
import dev.sengi.archive.restore.Span;
import dev.sengi.archive.restore.Survey;
import dev.sengi.archive.store.ObjectStore;
import dev.sengi.archive.store.ObjectStores;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.ExitStatus;
import dev.sengi.tools.cli.FaultException;
import dev.sengi.tools.cli.ProgressBar;
import dev.sengi.tools.cli.Subcommand;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.cli.TextTable;
import dev.sengi.tools.cli.WrongCalls;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sengi archive}. */
@Command(
        name = "archive",
        description = "Lists the moments that an archive can bring back. It changes nothing.",
        footer = "%nExample:%n  sengi archive s3://backups/shop --check")
public final class ArchiveCommand implements Subcommand {
    @Parameters(paramLabel = "ARCHIVE", description = "A directory, or s3://BUCKET/PREFIX.")
    String archive = "";

    @Option(names = "--check", description = "Read and check every object, but for the bases that have expired.")
    boolean check;

    private long problems;

    @Override
    public int run(Console console) {
        try (ObjectStore store = WrongCalls.blame(() -> ObjectStores.open(archive))) {
            ArchiveReader reader = new ArchiveReader(store);
            try {
                describe(reader, console);
            } catch (IOException e) {
                throw Survey.unreachable(reader, e);
            }
        }
        return ExitStatus.DONE;
    }

    private void describe(ArchiveReader reader, Console console) throws IOException {
        Survey survey = Survey.of(reader, damaged -> report(damaged.getMessage() + ".", console));
        List<String> unsound = List.of();
        long objects = 0;
        if (check) {
            try (ProgressBar bar = new ProgressBar(console, "Checking", "object", ProgressBar.UNKNOWN)) {
                ArchiveCheck checking =
                        new ArchiveCheck(reader, problem -> report(problem, console), read -> bar.update(0, read));
                unsound = checking.run(survey);
                objects = checking.objects();
            }
        }
        List<Span> spans = Reach.spans(reader, survey, unsound);
        if (!spans.isEmpty()) {
            try (TextTable table = new TextTable(console.out(), "Timeline", "From", "To", "Bases")) {
                for (Span span : spans) table.row(span.timeline(), span.from(), span.to(), span.bases());
            }
        }
        if (problems > 0)
            throw new FaultException("The archive has " + Text.count(problems, "fault") + ". "
                    + (spans.isEmpty() ? "No moment is within reach." : "Only the moments listed are within reach."));
        if (spans.isEmpty())
            throw new FaultException("No moment is within reach, because the archive has no whole base.");
        if (check) console.out().println("Checked " + Text.count(objects, "object") + ", and found no fault.");
    }

    private void report(String problem, Console console) {
        problems++;
        console.warn(problem);
    }
}
