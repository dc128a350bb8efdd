package dev.sengi.tools.salvage;

import dev.sengi.inspect.Inspection;
import dev.sengi.inspect.Salvage;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.Destinations;
import dev.sengi.tools.cli.ExitStatus;
import dev.sengi.tools.cli.FaultException;
import dev.sengi.tools.cli.JsonWriter;
import dev.sengi.tools.cli.Subcommand;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.cli.TextTable;
import dev.sengi.tools.inspect.Findings;
import dev.sengi.tools.inspect.Output;
import dev.sengi.tools.inspect.Remarks;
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
            if (!inspection.isRecovered())
                throw new FaultException("Nothing can be salvaged safely; the damage is in "
                        + String.join(" ", Remarks.warnings(inspection)));
            JsonWriter json = output.begin(console);
            if (json != null) json.name("losses").beginArray();
            Findings losses = new Findings(console.out(), json);
            List<String> notes = new ArrayList<>();
            Map<String, Long> rows = Salvage.copy(inspection, target, losses, notes);
            notes.addAll(Remarks.notes(inspection));
            if (json != null)
                json.end().field("rows", rows).field("notes", notes).end();
            else print(rows, losses.count(), notes, console);
            return losses.count() == 0 ? ExitStatus.DONE : ExitStatus.FAULT;
        }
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
