package dev.sengi.bench;

import com.sun.management.OperatingSystemMXBean;
import dev.sengi.bench.compare.ComparedWork;
import dev.sengi.bench.fork.Plan;
import dev.sengi.bench.part.Part;
import dev.sengi.bench.report.Numbers;
import dev.sengi.bench.report.Results;
import dev.sengi.bench.report.RunReport;
import dev.sengi.bench.store.Contender;
import dev.sengi.bench.store.Directories;
import dev.sengi.bench.tpch.ReportsCommand;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command behind {@code bench/run}. */
@Command(
        name = "bench/run",
        subcommands = ReportsCommand.class,
        sortOptions = false,
        usageHelpWidth = 100,
        description = "Measures Sengi and its peers on the same work, and holds the results against Sengi's targets.",
        footer =
                "%nExit status: 0 measured, whether or not the targets were met; 1 something failed or gave a wrong answer; 2 a wrong call.")
public final class BenchCommand implements Callable<Integer> {
    private static final int MAX_ROWS = 100_000_000;

    @Option(
            names = {"-p", "--parts"},
            split = ",",
            paramLabel = "PART",
            description = "What to run (default: compare).")
    private List<Part> parts = new ArrayList<>();

    @Option(names = "--all", description = "Run every part.")
    private boolean all;

    @Option(
            names = {"-w", "--workloads"},
            split = ",",
            paramLabel = "WORKLOAD",
            description = "The lines of compare and large (default: all).")
    private List<ComparedWork> workloads = new ArrayList<>();

    @Option(
            names = {"-c", "--contenders"},
            split = ",",
            paramLabel = "CONTENDER",
            description = "Who takes part in compare and large (default: all, postgres only with its URL).")
    private List<Contender> contenders = new ArrayList<>();

    @Option(
            names = "--postgres",
            paramLabel = "URL",
            description = "A PostgreSQL's JDBC URL. The run makes a schema there, and drops it.")
    private @Nullable String postgresUrl;

    @Option(
            names = "--rows",
            paramLabel = "N",
            description =
                    "Rows in the table, in whole thousands; every part scales with it (default: ${DEFAULT-VALUE}).")
    private int rows = 500_000;

    @Option(
            names = "--rounds",
            paramLabel = "N",
            description = "Measurements of each line (default: ${DEFAULT-VALUE}).")
    private int rounds = 3;

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "The length of a measurement (default: ${DEFAULT-VALUE}).")
    private double seconds = 1;

    @Option(
            names = "--warmup",
            paramLabel = "S",
            description = "Unmeasured seconds before each line (default: ${DEFAULT-VALUE}).")
    private double warmupSeconds = 5;

    @Option(names = "--jfr", description = "Put a flight recording of Sengi for each line beside the results.")
    private boolean jfr;

    @Option(
            names = "--jvm-flag",
            paramLabel = "FLAG",
            description = "A flag for Sengi's JVMs, as in --jvm-flag=-Xlog:gc. May be repeated.")
    private List<String> sengiFlags = new ArrayList<>();

    @Option(names = "--no-fork", description = "Run the one contender in this JVM, for a profiler or a debugger.")
    private boolean noFork;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where the report, the CSV files and the chart go (default: ${DEFAULT-VALUE}).")
    private Path out = home().resolve("results");

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Where the databases live during the run, which picks the disk (default: ${DEFAULT-VALUE}).")
    private Path data = home();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    private final CommandLine command = new CommandLine(this);

    private BenchCommand() {}

    public static void main(String[] arguments) {
        System.exit(commandLine().execute(arguments));
    }

    static CommandLine commandLine() {
        CommandLine command = new BenchCommand().command;
        var footer = new ArrayList<>(List.of(""));
        footer.add(offer(command, "Parts", Part.class));
        footer.add(offer(command, "Workloads", ComparedWork.class));
        footer.add(offer(command, "Contenders", Contender.class));
        footer.addAll(List.of(command.getCommandSpec().usageMessage().footer()));
        command.getCommandSpec().usageMessage().footer(footer.toArray(String[]::new));
        return command;
    }

    private static <E extends Enum<E>> String offer(CommandLine command, String title, Class<E> type) {
        var choices = new Choices<>(type);
        command.registerConverter(type, choices);
        return title + ": " + choices.names();
    }

    /** Not the temporary directory, which is often in memory, where a sync costs nothing. */
    private static Path home() {
        return Path.of(System.getProperty("sengi.bench.home", "target"));
    }

    @Override
    public Integer call() throws IOException {
        validate();
        Files.createDirectories(out);
        Path scratch = Files.createTempDirectory(Files.createDirectories(data), "data-")
                .toAbsolutePath();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> abandon(scratch)));
        try {
            return run(new Plan(
                    rows,
                    rounds,
                    seconds,
                    warmupSeconds,
                    scratch.toString(),
                    jfr ? out.toAbsolutePath().toString() : null,
                    postgresUrl,
                    null,
                    List.of("-Xms1g", "-Xmx2g"),
                    sengiFlags,
                    !noFork));
        } finally {
            Directories.delete(scratch);
        }
    }

    private int run(Plan plan) throws IOException {
        Set<Contender> chosen = orAll(contenders, Contender.class);
        if (postgresUrl == null) {
            chosen.remove(Contender.POSTGRES);
        }
        var results = new Results();
        String heading = heading();
        for (Part part :
                all ? EnumSet.allOf(Part.class) : parts.isEmpty() ? Set.of(Part.COMPARE) : EnumSet.copyOf(parts)) {
            System.err.println("Running " + Choices.name(part));
            try {
                part.run(plan, orAll(workloads, ComparedWork.class), chosen, results);
            } catch (IOException e) {
                results.failures().add(Choices.name(part) + ": " + e.getMessage());
            }
            // After each part, so that a run cut short keeps what it has.
            RunReport.write(heading, results, out);
        }
        command.getOut().println(RunReport.text(heading, results));
        command.getOut().println("The report, the CSV files and the chart are in " + out);
        return results.failures().isEmpty() ? 0 : 1;
    }

    private void validate() {
        require(
                rows > 0 && rows <= MAX_ROWS && rows % Plan.ROWS_PER_LOAD_COMMIT == 0,
                "--rows must be a multiple of 1000, from 1000 to " + MAX_ROWS);
        require(!noFork || contenders.size() == 1, "--no-fork needs one contender, as in -c sengi");
        require(rounds > 0, "--rounds must be at least 1");
        require(seconds >= 0.001 && seconds <= 600, "--seconds must be from 0.001 to 600");
        require(warmupSeconds >= 0 && warmupSeconds <= 600, "--warmup must be from 0 to 600");
        require(
                postgresUrl != null || !contenders.contains(Contender.POSTGRES),
                "The contender postgres needs --postgres URL");
        require(
                postgresUrl == null || postgresUrl.startsWith("jdbc:postgresql:"),
                "--postgres takes a JDBC URL, such as jdbc:postgresql://127.0.0.1/postgres?user=postgres");
    }

    private void require(boolean condition, String message) {
        if (!condition) {
            throw new CommandLine.ParameterException(command, message);
        }
    }

    private static <E extends Enum<E>> Set<E> orAll(List<E> chosen, Class<E> type) {
        return chosen.isEmpty() ? EnumSet.allOf(type) : EnumSet.copyOf(chosen);
    }

    private String heading() throws IOException {
        var system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        return String.format(
                Locale.ROOT,
                "%,d rows; rounds: %d of %s s, after %s s of warm-up%s\n%d cores, %d GB, %s on %s, %s, Java %s",
                rows,
                rounds,
                Numbers.rounded(seconds),
                Numbers.rounded(warmupSeconds),
                jfr ? "; under JFR" : "",
                system.getAvailableProcessors(),
                Math.round(system.getTotalMemorySize() / 1e9),
                system.getName(),
                system.getArch(),
                Files.getFileStore(data).type(),
                System.getProperty("java.version"));
    }

    /** After Ctrl-C: the databases may take gigabytes. */
    private static void abandon(Path scratch) {
        if (Files.notExists(scratch)) {
            return;
        }
        List<ProcessHandle> forks = ProcessHandle.current().children().toList();
        forks.forEach(ProcessHandle::destroyForcibly);
        forks.forEach(fork -> fork.onExit().join());
        try {
            Directories.delete(scratch);
        } catch (IOException | UncheckedIOException e) {
            System.err.println("Remove " + scratch + " by hand: " + e);
        }
    }
}
