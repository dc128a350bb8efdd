package dev.sengi.tools.torture;

import static java.util.Objects.requireNonNull;

import dev.sengi.disk.RealDisk;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.ExitStatus;
import dev.sengi.tools.cli.FaultException;
import dev.sengi.tools.cli.Subcommand;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.cli.UsageException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sengi torture}. */
@Command(
        name = "torture",
        description = "Crashes a busy database again and again, and checks that nothing is lost.",
        sortOptions = false,
        footer = "%nExample:%n  sengi torture --duration 5m")
public final class TortureCommand implements Subcommand {
    private static final Duration DEFAULT_DURATION = Duration.ofMinutes(1);
    private static final Duration PROGRESS_INTERVAL = Duration.ofSeconds(10);
    private static final Pattern DURATION = Pattern.compile("([0-9]{1,6})([smh]?)");
    private static final int MAX_JOBS = 256;
    private static final long MAX_DRAWN_SEED = 1_000_000_000_000L;

    enum Mode {
        SIMULATED,
        KILL,
        SERIALIZABLE,
        ARCHIVE
    }

    @Option(
            names = "--mode",
            paramLabel = "MODE",
            description =
                    "simulated (the default): power cuts and faults of a disk in memory. kill: child processes on the real disk, killed. serializable: no crashes, but a check that the committed transactions fit a serial order. archive: crashes of a writer, its archive, restores and a follower, in memory.")
    Mode mode = Mode.SIMULATED;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "The first database's seed; the next have N+1, N+2 and so on. Random by default.")
    long seed = ThreadLocalRandom.current().nextLong(MAX_DRAWN_SEED);

    @Option(
            names = "--duration",
            paramLabel = "T",
            description =
                    "Stop after this long, as in 30s, 10m or 2h. One minute by default, unless --crashes or --transactions is given.")
    @Nullable
    String duration;

    @Option(names = "--crashes", paramLabel = "N", description = "Stop after this many crashes.")
    long crashes = Long.MAX_VALUE;

    @Option(
            names = "--transactions",
            paramLabel = "N",
            description = "In serializable mode, stop after this many have committed.")
    long transactions = Long.MAX_VALUE;

    @Option(
            names = "--jobs",
            paramLabel = "N",
            description = "How many databases to work on at once. One for each processor by default.")
    int jobs = Math.min(MAX_JOBS, Runtime.getRuntime().availableProcessors());

    @Parameters(
            arity = "0..1",
            paramLabel = "DIR",
            description =
                    "A new or empty directory. Kill mode works in it, and both modes leave a failed database in it.")
    @Nullable
    Path directory;

    private final Tally tally = new Tally();
    private final SerialTally serialTally = new SerialTally();
    private long startNanos;
    private Duration nextProgress = PROGRESS_INTERVAL;

    @Override
    public int run(Console console) throws IOException {
        Duration limit = timeLimit();
        checkCounts();
        if (jobs < 1 || jobs > MAX_JOBS) {
            throw new UsageException("--jobs must be from 1 to " + MAX_JOBS + ".");
        }
        Path workplace = workplace();
        console.out().println("Mode %s, seed %s, %s.".formatted(modeName(), seed, Text.count(jobs, "job")));
        console.flush();
        startNanos = System.nanoTime();
        Rig rig = new Rig(
                seed,
                lifeSeed -> newLife(lifeSeed, workplace),
                tally,
                () -> tally.crashes() >= crashes
                        || serialCommits() >= transactions
                        || elapsed().compareTo(limit) >= 0);
        Optional<Rig.Failure> failure;
        // The engine rightly warns of each fault that its background work meets, but here they are all intended.
        Logger engineLog = Logger.getLogger("dev.sengi");
        Level usualLevel = engineLog.getLevel();
        engineLog.setLevel(Level.SEVERE);
        try {
            failure = rig.run(jobs, () -> showProgress(console));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("The run was interrupted.");
        } finally {
            engineLog.setLevel(usualLevel);
        }
        (mode == Mode.SERIALIZABLE ? serialTally.lines() : tally.lines(mode == Mode.ARCHIVE))
                .forEach(console.out()::println);
        if (failure.isPresent()) {
            console.flush();
            failure.get().cause().printStackTrace(console.err());
            throw new FaultException(describe(failure.get()));
        }
        if (directory == null && workplace != null) {
            Files.delete(workplace);
        }
        String verdict = mode == Mode.SERIALIZABLE ? "they form no cycle" : "nothing was lost";
        console.out().println("Passed: " + progress() + ", and " + verdict + ".");
        return ExitStatus.DONE;
    }

    private void checkCounts() {
        if (crashes < 1 || transactions < 1) {
            throw new UsageException((crashes < 1 ? "--crashes" : "--transactions") + " must be at least 1.");
        }
        if (mode != Mode.SERIALIZABLE && transactions != Long.MAX_VALUE) {
            throw new UsageException("--transactions needs --mode serializable. In the other modes, give --crashes.");
        }
        if (mode == Mode.ARCHIVE && directory != null) {
            throw new UsageException("Archive mode works in memory. Leave out the directory.");
        }
        if (mode == Mode.SERIALIZABLE && (crashes != Long.MAX_VALUE || directory != null)) {
            throw new UsageException(
                    "Serializable mode crashes nothing and works in memory. Leave out --crashes and the directory.");
        }
    }

    private Duration timeLimit() {
        if (duration == null) {
            return Math.min(crashes, transactions) == Long.MAX_VALUE
                    ? DEFAULT_DURATION
                    : ChronoUnit.FOREVER.getDuration();
        }
        Matcher parts = DURATION.matcher(duration);
        long amount = parts.matches() ? Long.parseLong(parts.group(1)) : 0;
        if (amount == 0) {
            throw new UsageException("\"" + duration + "\" is not a duration. Write it as in 30s, 10m or 2h.");
        }
        return switch (parts.group(2)) {
            case "h" -> Duration.ofHours(amount);
            case "m" -> Duration.ofMinutes(amount);
            default -> Duration.ofSeconds(amount);
        };
    }

    private @Nullable Path workplace() throws IOException {
        if (directory == null) {
            return mode == Mode.KILL ? Files.createTempDirectory("sengi-torture-") : null;
        }
        if (Files.isRegularFile(directory)
                || !RealDisk.open(directory, true).list().isEmpty()) {
            throw new UsageException(directory + " is not an empty directory. Give a new or empty one.");
        }
        return directory;
    }

    private Life newLife(long lifeSeed, @Nullable Path workplace) {
        Path own = workplace == null ? null : workplace.resolve("seed-" + lifeSeed);
        return switch (mode) {
            case SIMULATED -> new SimulatedLife(lifeSeed, new SimulatedDisk(lifeSeed), tally, own);
            case KILL -> new KilledLife(lifeSeed, requireNonNull(own), tally);
            case ARCHIVE -> new ArchiveLife(lifeSeed, tally);
            case SERIALIZABLE -> new SerialLife(lifeSeed, "serializable", serialTally);
        };
    }

    private long serialCommits() {
        return serialTally.get(SerialTally.Figure.COMMITTED);
    }

    private String modeName() {
        return mode.name().toLowerCase(Locale.ROOT);
    }

    private Duration elapsed() {
        return Duration.ofNanos(System.nanoTime() - startNanos);
    }

    private String progress() {
        String done = mode == Mode.SERIALIZABLE
                ? Text.count(serialCommits(), "transaction")
                : Text.count(tally.crashes(), "crash", "crashes");
        return done + " in " + Text.count(elapsed().toSeconds(), "second");
    }

    private void showProgress(Console console) {
        if (elapsed().compareTo(nextProgress) >= 0) {
            nextProgress = nextProgress.plus(PROGRESS_INTERVAL);
            String commits = ", " + Text.count(tally.get(Tally.Count.COMMITS), "commit");
            console.err().println(progress() + (mode == Mode.SERIALIZABLE ? "" : commits));
        }
    }

    private String describe(Rig.Failure failure) {
        boolean exact = mode == Mode.ARCHIVE || (mode != Mode.KILL && !SimulatedLife.isThreaded(failure.seed()));
        return "Seed %s failed in round %s: %s. %s `sengi torture --mode %s --seed %s --jobs 1`.%s"
                .formatted(
                        failure.seed(),
                        failure.round(),
                        failure.cause() instanceof TortureFailure
                                ? failure.cause().getMessage()
                                : failure.cause(),
                        exact
                                ? "Replay it with"
                                : "It ran on several threads, so it may take many tries to see it again with",
                        modeName(),
                        failure.seed(),
                        failure.evidence()
                                .map(path -> " The database is in " + path + ".")
                                .orElse(""));
    }
}
