package dev.sengi.tools.archive;

import dev.sengi.Database;
import dev.sengi.Options;
import dev.sengi.Sengi;
import dev.sengi.archive.follow.FollowerDirectory;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.ExitStatus;
import dev.sengi.tools.cli.FaultException;
import dev.sengi.tools.cli.Subcommand;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.cli.UsageException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code sengi promote}. */
@Command(
        name = "promote",
        description = {
            "Makes a follower a database of its own, and fences the writer that it followed.",
            "If a program has the follower open, that program does it and goes on running."
        },
        footer = "%nExample:%n  sengi promote copy.db")
public final class PromoteCommand implements Subcommand {
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long PATIENCE_NANOS = TimeUnit.MINUTES.toNanos(5);

    @Parameters(paramLabel = "COPY", description = "The follower's directory.")
    Path directory = Path.of("");

    @Override
    public int run(Console console) throws IOException {
        FollowerDirectory copy = new FollowerDirectory(directory);
        if (!copy.isFollower()) throw new UsageException(directory + " is not a follower.");
        String archive = copy.archive();
        try (Database database =
                Sengi.open(directory, Options.DEFAULTS.mustExist().following(archive))) {
            database.promote();
        } catch (SengiException e) {
            if (!e.sqlState().equals(SqlState.OBJECT_IN_USE)) throw e;
            askItsProgram(copy);
        }
        console.out()
                .println(Text.printable("Promoted %s, and fenced the writer of %s.".formatted(directory, archive)));
        return ExitStatus.DONE;
    }

    private void askItsProgram(FollowerDirectory copy) throws IOException {
        copy.askForPromotion();
        long start = System.nanoTime();
        while (copy.isPromotionAsked() && copy.isFollower() && System.nanoTime() - start < PATIENCE_NANOS)
            LockSupport.parkNanos(POLL_NANOS);
        copy.withdrawRequest();
        if (copy.isFollower())
            throw new FaultException("The program that has " + directory
                    + " open has not promoted it. If it is following, its log says why.");
    }
}
