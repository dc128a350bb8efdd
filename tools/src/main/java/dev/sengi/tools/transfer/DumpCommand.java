package dev.sengi.tools.transfer;

import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.ExitStatus;
import dev.sengi.tools.cli.Subcommand;
import java.nio.file.Path;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

/** {@code sengi dump}. */
@CommandLine.Command(
        name = "dump",
        description = "Prints the database as a SQL script that loads into Sengi or PostgreSQL.",
        footer = "%nExamples:%n  sengi dump shop.db > shop.sql%n  sengi dump shop.db | psql -v ON_ERROR_STOP=1 shop")
@SuppressWarnings("NullAway.Init") // picocli fills in the parameters.
public final class DumpCommand implements Subcommand {
    @Parameters(index = "0", paramLabel = "DB", description = "The database's directory.")
    Path database;

    @Override
    public int run(Console console) {
        try (ConsistentRead reader = new ConsistentRead(database, console)) {
            new Dump(reader, console).write();
        }
        return ExitStatus.DONE;
    }
}
