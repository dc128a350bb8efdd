package dev.sengi.tools.inspect;

import dev.sengi.inspect.Inspection;
import dev.sengi.inspect.PageReader;
import dev.sengi.inspect.RelationFile;
import dev.sengi.schema.IndexState;
import dev.sengi.spi.Finding;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.ExitStatus;
import dev.sengi.tools.cli.JsonWriter;
import dev.sengi.tools.cli.Subcommand;
import dev.sengi.tools.cli.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code sengi verify}. */
@Command(
        name = "verify",
        description = {
            "Check every page, index, constraint and large value, and list what is wrong.",
            "A crashed database is judged as recovery would leave it. Nothing in it is changed."
        },
        footer = "%nExample:%n  sengi verify shop.db")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class VerifyCommand implements Subcommand {
    @Parameters(paramLabel = "DB", description = "The database's directory.")
    Path database;

    @Mixin
    Output output;

    @Override
    public int run(Console console) throws IOException {
        try (Inspection inspection = Inspection.of(database)) {
            JsonWriter json = output.begin(console);
            if (json != null) json.name("findings").beginArray();
            Findings findings = new Findings(console.out(), json);
            inspection.faults().forEach(findings);
            inspection.verify(findings);
            long pages = 0;
            for (RelationFile relation : inspection.relations()) {
                Integer recovered = relation.recoveredPageCount();
                pages += recovered == null || relation.kind() == RelationFile.Kind.UNKNOWN
                        ? checkPagesAlone(inspection, relation, findings)
                        : recovered;
            }
            long tables = count(inspection, RelationFile.Kind.TABLE);
            long indexes = count(inspection, RelationFile.Kind.INDEX);
            List<String> notes = notes(inspection);
            if (json != null) {
                json.end()
                        .field("tables", tables)
                        .field("indexes", indexes)
                        .field("pages", pages)
                        .field("notes", notes)
                        .end();
            } else {
                Output.end(console, null, notes, List.of());
                console.out()
                        .printf(
                                "Checked %s and %s in %s: %s.%n",
                                Text.count(tables, "table"),
                                Text.count(indexes, "index", "indexes"),
                                Text.count(pages, "page"),
                                findings.count() == 0 ? "no damage found" : Text.count(findings.count(), "finding"));
            }
            return findings.count() == 0 ? ExitStatus.DONE : ExitStatus.FAULT;
        }
    }

    /** Without a definition there are still checksums and layouts. Returns how many pages there are. */
    private static int checkPagesAlone(Inspection inspection, RelationFile relation, Findings findings)
            throws IOException {
        try (PageReader reader = new PageReader(inspection, relation, relation.recoveredPageCount() != null)) {
            for (int number = 0; number < reader.pageCount(); number++) {
                String fault = reader.read(number).fault();
                if (fault != null)
                    findings.accept(new Finding(relation.title(), relation.file(), number, fault, "Restore a backup."));
            }
            return reader.pageCount();
        }
    }

    private static List<String> notes(Inspection inspection) throws IOException {
        List<String> notes = Remarks.notes(inspection);
        if (inspection.bytesToRedo() > 0 && inspection.isRecovered())
            notes.add("What was checked is the state that recovery would give.");
        for (RelationFile relation : inspection.relations()) {
            if (relation.index() != null && relation.index().state() != IndexState.VALID)
                notes.add("Index " + relation.name() + " is not valid, so nothing reads it. Reindex it or drop it.");
        }
        return notes;
    }

    private static long count(Inspection inspection, RelationFile.Kind kind) {
        return inspection.relations().stream()
                .filter(relation -> relation.kind() == kind)
                .count();
    }
}
