package dev.sengi.tools.salvage;

import static java.util.Objects.requireNonNull;

import dev.sengi.engine.Engine;
import dev.sengi.spi.Finding;
import dev.sengi.spi.StoreOptions;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.Destinations;
import dev.sengi.tools.cli.ExitStatus;
import dev.sengi.tools.cli.FaultException;
import dev.sengi.tools.cli.JsonWriter;
import dev.sengi.tools.cli.Subcommand;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.cli.TextTable;
import dev.sengi.tools.inspect.Findings;
import dev.sengi.tools.inspect.Inspection;
import dev.sengi.tools.inspect.Output;
import dev.sengi.wal.LogEnd;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code sengi salvage}. */
@Command(
        name = "salvage",
        description = {
            "Copy every committed row that can still be read into a new database.",
            "Builds its indexes anew, and lists what was lost; the status is 1 if anything was. DB is not changed."
        },
        footer = "%nExample:%n  sengi salvage shop.db rescued.db")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class SalvageCommand implements Subcommand {
    @Parameters(index = "0", paramLabel = "DB", description = "The damaged database.")
    Path database;

    @Parameters(index = "1", paramLabel = "NEW_DB", description = "A new or empty directory.")
    Path target;

    @Mixin
    Output output;

    @Override
    public int run(Console console) throws IOException {
        try (Inspection inspection = Inspection.of(database)) {
            Destinations.requireFreshDirectory(target, database);
            Engine source = inspection.engine();
            if (source == null)
                throw new FaultException(
                        "Nothing can be salvaged safely; the damage is in " + String.join(" ", inspection.warnings()));
            JsonWriter json = output.begin(console);
            if (json != null) json.name("losses").beginArray();
            Findings losses = new Findings(console.out(), json);
            LostCommits lostCommits = new LostCommits(inspection);
            reportLostCommits(inspection, lostCommits.count(), losses);
            List<String> notes = new ArrayList<>();
            Map<String, Long> rows;
            try (Engine fresh = (Engine) Engine.open(target, StoreOptions.DEFAULTS)) {
                rows = source.withWorkspace(from ->
                        fresh.withWorkspace(to -> new Salvage(inspection, lostCommits, from, to, losses, notes).run()));
            }
            notes.addAll(inspection.notes());
            if (json != null)
                json.end().field("rows", rows).field("notes", notes).end();
            else print(rows, losses.count(), notes, console);
            return losses.count() == 0 ? ExitStatus.DONE : ExitStatus.FAULT;
        }
    }

    private static void reportLostCommits(Inspection inspection, long commits, Findings losses) throws IOException {
        LogEnd end = requireNonNull(inspection.logEnd());
        if (end.damage() == null) return;
        losses.accept(
                new Finding(
                        "the log",
                        inspection.segments().nameAt(end.lsn()),
                        -1,
                        end.damage() + " All that committed after that point is lost"
                                + (commits == 0 ? "" : " (at least " + Text.count(commits, "transaction") + ")"),
                        "Rows that those commits deleted may be back in the new database, and so may tables that they dropped or"
                                + " emptied. Rows that they changed have their older values or are missing, as are rows that they added."));
    }

    private void print(Map<String, Long> rows, long losses, List<String> notes, Console console) {
        Output.end(console, null, notes, List.of());
        try (TextTable table = new TextTable(console.out(), "table", "rows")) {
            rows.forEach((name, count) -> table.row(name, count));
        }
        console.out()
                .println(Text.printable("Copied %s into %s; %s."
                        .formatted(
                                Text.count(
                                        rows.values().stream()
                                                .mapToLong(Long::longValue)
                                                .sum(),
                                        "row"),
                                target,
                                losses == 0
                                        ? "nothing was lost"
                                        : Text.count(losses, "loss is", "losses are") + " listed above")));
    }
}
