package dev.sengi.tools.transfer;

import dev.sengi.disk.RealDisk;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.Destinations;
import dev.sengi.tools.cli.ExitStatus;
import dev.sengi.tools.cli.FaultException;
import dev.sengi.tools.cli.Subcommand;
import dev.sengi.tools.cli.Text;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

/** {@code sengi backup}. */
@CommandLine.Command(
        name = "backup",
        description = {
            "Copies a database that no program has open, and verifies the copy.",
            "The copy opens like any other database."
        },
        footer = "%nExample:%n  sengi backup shop.db backups/shop-monday.db")
@SuppressWarnings("NullAway.Init") // picocli fills in the parameters.
public final class BackupCommand implements Subcommand {
    @Parameters(index = "0", paramLabel = "DB", description = "The database's directory.")
    Path database;

    @Parameters(index = "1", paramLabel = "TARGET", description = "A new or empty directory.")
    Path target;

    @Override
    public int run(Console console) throws IOException {
        try (Store source = Databases.openForReading(database)) {
            Destinations.requireFreshDirectory(target, database);
            source.backup(RealDisk.open(target, true));
        }
        int tables;
        try (Store copy = Databases.openForReading(target)) {
            long findings = copy.verify(finding -> console.warn(finding.place() + ": " + finding.problem()));
            if (findings > 0) {
                throw new FaultException(("The copy in %s has %s, so do not rely on it. Run `sengi verify %s` to see"
                                + " whether the original has them too.")
                        .formatted(target, Text.count(findings, "fault"), database));
            }
            try (Session session = copy.openSession()) {
                tables = session.tables().size();
            }
        }
        console.out()
                .println(Text.printable("Copied %s to %s (%s), and verified the copy."
                        .formatted(database, target, Text.count(tables, "table"))));
        return ExitStatus.DONE;
    }
}
