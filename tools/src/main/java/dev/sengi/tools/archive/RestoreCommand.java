package dev.sengi.tools.archive;

import dev.sengi.archive.restore.Restore;
import dev.sengi.archive.store.ObjectStore;
import dev.sengi.archive.store.ObjectStores;
import dev.sengi.disk.Disk;
import dev.sengi.engine.Engine;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.ExitStatus;
import dev.sengi.tools.cli.FaultException;
import dev.sengi.tools.cli.ProgressBar;
import dev.sengi.tools.cli.Subcommand;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.cli.UsageException;
import dev.sengi.tools.cli.WrongCalls;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sengi restore}. */
@Command(
        name = "restore",
        description = {
            "Brings back an archive's database as it was at some moment, and verifies it.",
            "The result writes to no archive until it is opened with one."
        },
        footer = "%nExample:%n  sengi restore s3://backups/shop shop.db --to 2026-03-01T14:30:00Z")
public final class RestoreCommand implements Subcommand {
    private static final int BAR_STEPS = 10_000;

    @Parameters(index = "0", paramLabel = "ARCHIVE", description = "A directory, or s3://BUCKET/PREFIX.")
    String archive = "";

    @Parameters(index = "1", paramLabel = "TARGET", description = "A new or empty directory.")
    Path target = Path.of("");

    @Option(
            names = "--to",
            paramLabel = "TIME",
            description = "Keep the commits up to this ISO time, with Z or an offset. By default, all.")
    @Nullable
    String to;

    @Option(
            names = "--timeline",
            paramLabel = "N",
            description = "Which history, as `sengi archive` numbers them. By default, the one in use at that time.")
    @Nullable
    Integer timeline;

    @Option(names = "--keep-faulty", description = "Keep the result even if verifying it finds faults.")
    boolean keepFaulty;

    @Override
    public int run(Console console) throws IOException {
        Instant moment = to == null ? null : timeIn(to);
        if (timeline != null && timeline < 1) throw new UsageException("--timeline must be at least 1.");
        Restore.Restored restored;
        Verdict verdict;
        try (ObjectStore store = WrongCalls.blame(() -> ObjectStores.open(archive));
                RestoreTarget place = new RestoreTarget(target)) {
            try (ProgressBar bar = new ProgressBar(console, "Restoring", "megabyte", BAR_STEPS)) {
                Restore.Progress progress =
                        (done, total) -> bar.update(BAR_STEPS * done / Math.max(1, total), done >> 20);
                restored = new Restore(store, StoreOptions.DEFAULTS, progress)
                        .into(place.disk(), moment, timeline == null ? 0 : timeline);
            }
            verdict = verify(place.disk(), console);
            if (verdict.faults == 0 || keepFaulty) place.publish();
        }
        if (verdict.faults > 0) {
            throw new FaultException("The database as of %s has %s. %s"
                    .formatted(
                            restored.moment(),
                            Text.count(verdict.faults, "fault"),
                            keepFaulty
                                    ? "It is in " + target + "; see `sengi verify` and `sengi salvage`."
                                    : "Nothing was kept. Restore an earlier moment, or give --keep-faulty."));
        }
        console.out()
                .println(Text.printable("Restored %s as of %s (timeline %d, %s), and verified it."
                        .formatted(
                                target, restored.moment(), restored.timeline(), Text.count(verdict.tables, "table"))));
        return ExitStatus.DONE;
    }

    private record Verdict(long faults, int tables) {}

    /** The opening also ends what was running at that moment, and the closing leaves nothing to redo. */
    private static Verdict verify(Disk disk, Console console) {
        StoreOptions usual = StoreOptions.DEFAULTS;
        StoreOptions quiet = new StoreOptions(
                false, false, usual.poolBytes(), usual.segmentBytes(), usual.checkpointBytes(), true, false);
        try (Store store = Engine.openLocked(disk, quiet)) {
            long faults = store.verify(finding -> console.warn(finding.place() + ": " + finding.problem()));
            try (Session session = store.openSession()) {
                return new Verdict(faults, session.tables().size());
            }
        }
    }

    /** Also as SQL shows a time, with a space and an offset in hours. */
    private static Instant timeIn(String text) {
        try {
            return OffsetDateTime.parse(text.strip().replaceFirst(" ", "T")).toInstant();
        } catch (DateTimeParseException e) {
            throw new UsageException("\"" + text + "\" is not a time with its zone. Write it as in 2026-03-01T14:30:00Z"
                    + " or 2026-03-01T15:30:00+01:00.");
        }
    }
}
