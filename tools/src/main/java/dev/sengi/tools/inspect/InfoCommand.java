package dev.sengi.tools.inspect;

import dev.sengi.inspect.ControlSummary;
import dev.sengi.inspect.Inspection;
import dev.sengi.inspect.ObjectSummary;
import dev.sengi.inspect.RelationFile;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.JsonWriter;
import dev.sengi.tools.cli.Subcommand;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.cli.TextTable;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code sengi info}. */
@Command(
        name = "info",
        description = "Show a database's state, its tables and indexes with their files, and its other objects.",
        footer = "%nExample:%n  sengi info shop.db")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class InfoCommand implements Subcommand {
    @Parameters(paramLabel = "DB", description = "The database's directory.")
    Path database;

    @Mixin
    Output output;

    private record Listed(
            RelationFile relation, long pages, @Nullable Long bytes) {}

    @Override
    public int run(Console console) throws IOException {
        try (Inspection inspection = Inspection.of(database)) {
            List<String> damage = Remarks.warnings(inspection);
            List<Listed> files = new ArrayList<>();
            for (RelationFile relation : inspection.relations()) files.add(measure(inspection, relation, damage));
            JsonWriter json = output.begin(console);
            if (json == null) print(inspection, files, console.out());
            else write(inspection, files, json);
            return Output.end(console, json, Remarks.notes(inspection), damage);
        }
    }

    private Listed measure(Inspection inspection, RelationFile relation, List<String> damage) throws IOException {
        Path file = database.resolve(relation.file());
        Long bytes = Files.isRegularFile(file) ? Files.size(file) : null;
        long stored = bytes == null ? 0 : bytes / inspection.pageBytes();
        Integer recovered = relation.recoveredPageCount();
        long pages = recovered == null ? stored : recovered;
        if (stored < pages && inspection.bytesToRedo() == 0) {
            damage.add("%s (%s): the file has %s of its %s."
                    .formatted(relation.title(), relation.file(), Text.number(stored), Text.count(pages, "page")));
        }
        return new Listed(relation, pages, bytes);
    }

    private void print(Inspection inspection, List<Listed> files, PrintWriter out) throws IOException {
        ControlSummary control = inspection.control();
        out.println("Database:          " + Text.printable(database.toString()));
        out.println("State:             " + inspection.state());
        if (control != null) {
            out.println("Format version:    " + control.formatVersion());
            out.println("Checkpoint:        LSN " + control.checkpointLsn());
            out.println("Log:               ends at LSN "
                    + control.logEndLsn() + "; "
                    + Text.count(inspection.logFileCount(), "file") + " of " + Text.size(control.segmentBytes()));
            out.println("Next transaction:  " + inspection.nextTransaction());
        }
        out.println();
        try (TextTable table = new TextTable(out, "name", "kind", "file", "pages", "size", "state", "definition")) {
            for (Listed listed : files) {
                RelationFile relation = listed.relation;
                table.row(
                        relation.table() == null ? null : relation.name(),
                        RelationFile.word(relation.kind()),
                        relation.file(),
                        listed.pages,
                        listed.bytes == null ? "missing" : Text.size(listed.bytes),
                        relation.state(),
                        relation.definition());
            }
        }
        if (inspection.objects().isEmpty()) return;
        out.println();
        try (TextTable table = new TextTable(out, "name", "kind", "definition")) {
            inspection.objects().forEach(object -> table.row(object.name(), object.kind(), object.definition()));
        }
    }

    private void write(Inspection inspection, List<Listed> files, JsonWriter json) throws IOException {
        ControlSummary control = inspection.control();
        json.field("database", database).field("state", inspection.state());
        if (control != null) {
            json.field("formatVersion", control.formatVersion())
                    .field("checkpointLsn", control.checkpointLsn())
                    .field("logEndLsn", control.logEndLsn())
                    .field("logFiles", inspection.logFileCount())
                    .field("segmentBytes", control.segmentBytes())
                    .field("nextTransaction", inspection.nextTransaction());
        }
        json.name("files").beginArray();
        for (Listed listed : files) {
            RelationFile relation = listed.relation;
            json.beginObject()
                    .field("name", relation.table() == null ? null : relation.name())
                    .field("kind", RelationFile.word(relation.kind()))
                    .field("file", relation.file())
                    .field("pages", listed.pages)
                    .field("bytes", listed.bytes)
                    .field("state", relation.state())
                    .field("definition", relation.definition())
                    .end();
        }
        json.end();
        json.name("objects").beginArray();
        for (ObjectSummary object : inspection.objects())
            json.beginObject()
                    .field("name", object.name())
                    .field("kind", object.kind())
                    .field("definition", object.definition())
                    .end();
        json.end();
    }
}
