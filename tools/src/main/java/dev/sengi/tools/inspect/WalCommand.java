package dev.sengi.tools.inspect;

import dev.sengi.inspect.ControlSummary;
import dev.sengi.inspect.Inspection;
import dev.sengi.inspect.LogEntry;
import dev.sengi.inspect.LogWalk;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.FaultException;
import dev.sengi.tools.cli.JsonWriter;
import dev.sengi.tools.cli.Subcommand;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.cli.TextTable;
import dev.sengi.tools.cli.UsageException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sengi wal}. */
@Command(
        name = "wal",
        description = {
            "Show the log's records, where it ends, and why.",
            "The log holds what was written since the database was last opened, until checkpoints recycle it."
        },
        footer = "%nExample:%n  sengi wal shop.db --table customers --from 4096%n  sengi wal shop.db --stats")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class WalCommand implements Subcommand {
    @Parameters(paramLabel = "DB", description = "The database's directory.")
    Path database;

    @Option(names = "--from", paramLabel = "LSN", description = "Only records that start here or later.")
    long from;

    @Option(names = "--to", paramLabel = "LSN", description = "Only records that start before this.")
    long to = Long.MAX_VALUE;

    @Option(
            names = {"--xid", "--transaction"},
            paramLabel = "ID",
            description = "Only records of this transaction or savepoint.")
    @Nullable
    Long xid;

    @Option(
            names = "--table",
            paramLabel = "NAME",
            description = "Only records of this table and its indexes, or of this index.")
    @Nullable
    String table;

    @Option(names = "--stats", description = "Count the records by kind instead of listing them.")
    boolean stats;

    @Mixin
    Output output;

    private final Set<Integer> wantedFiles = new HashSet<>();
    private long endLsn;
    private long pastEnd;
    private long senseless;
    private long gaps;
    private long firstGapLsn;

    @Override
    public int run(Console console) throws IOException {
        if (from < 0 || to < from)
            throw new UsageException("--from must not be negative, and --to must not be below it.");
        try (Inspection inspection = Inspection.of(database)) {
            ControlSummary control = inspection.control();
            if (control == null)
                throw new FaultException(
                        "The log cannot be read without the control file, which is missing or damaged. Restore a backup.");
            endLsn = control.logEndLsn();
            if (table != null)
                wantedFiles.addAll(RelationNames.require(inspection, table).fileIdsWithIndexes());
            JsonWriter json = output.begin(console);
            list(inspection, console.out(), json);
            long checkpoint = control.checkpointLsn();
            String reason = inspection.logEndReason();
            if (json != null)
                json.field("checkpointLsn", checkpoint).field("endLsn", endLsn).field("endReason", reason);
            else
                console.out()
                        .printf(
                                "The checkpoint is at LSN %s. The log ends at LSN %s: %s.%n",
                                checkpoint, endLsn, reason);
            return Output.end(console, json, notes(inspection), damage(inspection));
        }
    }

    private void list(Inspection inspection, PrintWriter out, @Nullable JsonWriter json) throws IOException {
        LogListing listing = new LogListing(inspection.relations(), endLsn);
        if (stats) {
            LogStatistics statistics = new LogStatistics();
            walk(inspection, statistics::add);
            if (json == null) statistics.print(out);
            else statistics.write(json);
        } else if (json != null) {
            json.name("records").beginArray();
            walk(inspection, entry -> listing.write(entry, json));
            json.end();
        } else {
            try (TextTable lines = LogListing.table(out)) {
                walk(inspection, entry -> listing.print(entry, lines));
            }
        }
    }

    private void walk(Inspection inspection, Consumer<LogEntry> sink) throws IOException {

        LogWalk log = new LogWalk(inspection, from);
        long expected = -1;
        for (LogEntry entry = log.next(); entry != null && entry.lsn() < to; entry = log.next()) {
            if (expected >= 0 && entry.lsn() > expected && expected < endLsn && gaps++ == 0) firstGapLsn = expected;
            expected = entry.endLsn();

            if (entry.fault() != null) senseless++;
            if (entry.lsn() >= endLsn) pastEnd++;
            if (isWanted(entry)) sink.accept(entry);
        }
    }

    private boolean isWanted(LogEntry entry) {
        return (xid == null || entry.xid() == xid || entry.savepoints().contains(xid))
                && (table == null || entry.parts().stream().anyMatch(part -> wantedFiles.contains(part.fileId())));
    }

    private List<String> notes(Inspection inspection) throws IOException {
        List<String> notes = Remarks.notes(inspection);
        if (gaps > 0) {
            notes.add("%s in the records before the checkpoint, from LSN %s. Recovery does not need that part."
                    .formatted(Text.count(gaps, "gap"), firstGapLsn));
        }
        if (pastEnd > 0) notes.add("Recovery would not redo the " + Text.count(pastEnd, "record") + " past the end.");
        return notes;
    }

    private List<String> damage(Inspection inspection) {
        List<String> damage = Remarks.warnings(inspection);
        if (senseless > 0) damage.add(Text.count(senseless, "record") + " with a valid checksum could not be decoded.");
        return damage;
    }
}
