package dev.sengi.bench.tpch;

import dev.sengi.bench.report.Results;
import dev.sengi.bench.report.RunReport;
import dev.sengi.bench.store.Directories;
import dev.sengi.bench.tpch.ReportFork.Step;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The command behind {@code bench/run reports}. */
@Command(
        name = "reports",
        sortOptions = false,
        usageHelpWidth = 100,
        description = "Times TPC-H's queries and six simple ones, and checks Sengi's answers against the peers'.")
public final class ReportsCommand implements Callable<Integer> {
    private static final List<String> ROOMY_HEAP = List.of("-Xmx4g");
    private static final String COMPLETE = "complete";

    @Option(
            names = "--scale",
            paramLabel = "S",
            description = "TPC-H's scale; 1 is 6 million order lines (default: ${DEFAULT-VALUE}).")
    private double scale = 0.1;

    @Option(
            names = {"-c", "--contenders"},
            split = ",",
            paramLabel = "NAME",
            description = "Any of sengi, sqlite, h2, postgres and duckdb (default: all, postgres only with its URL).")
    private List<String> contenders = new ArrayList<>();

    @Option(
            names = {"-q", "--queries"},
            split = ",",
            paramLabel = "NAME",
            description =
                    "Any of q1 to q22, count, group, top-ten, join, selective-join and not-in; or tpch, or simple (default: all).")
    private List<String> queries = new ArrayList<>();

    @Option(
            names = "--postgres",
            paramLabel = "URL",
            description = "A PostgreSQL's JDBC URL. The run makes a schema there.")
    private String postgresUrl = "";

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "How long each query is repeated (default: ${DEFAULT-VALUE}).")
    private double seconds = 1;

    @Option(
            names = "--limit",
            paramLabel = "S",
            description = "When a query is cancelled (default: 100 times the scale, and at least 10).")
    private double limitSeconds;

    @Option(names = "--primary-keys-only", description = "Leave out the indexes on the foreign keys.")
    private boolean primaryKeysOnly;

    @Option(
            names = "--heap",
            paramLabel = "SIZE",
            description = "Sengi's heap while it answers (default: ${DEFAULT-VALUE}).")
    private String heap = "256m";

    @Option(names = "--jvm-flag", paramLabel = "FLAG", description = "A flag for Sengi's JVM. May be repeated.")
    private List<String> sengiFlags = new ArrayList<>();

    @Option(names = "--explain", description = "Print what explain analyze says of each query in Sengi.")
    private boolean explains;

    @Option(names = "--keep", description = "Keep the databases, and use those that an earlier run kept.")
    private boolean keeps;

    @Option(names = "--data", paramLabel = "DIR", description = "Where the databases live (default: ${DEFAULT-VALUE}).")
    private Path data = Path.of(System.getProperty("sengi.bench.home", "target"));

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where the report, the CSV files and the chart go (default: ${DEFAULT-VALUE}).")
    private Path out = data.resolve("reports");

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Spec
    private CommandLine.Model.CommandSpec spec = CommandLine.Model.CommandSpec.create();

    @Override
    public Integer call() throws IOException, SQLException {
        require(scale >= 0.001 && scale <= 100, "--scale must be from 0.001 to 100");
        require(seconds >= 0 && seconds <= 600, "--seconds must be from 0 to 600");
        require(limitSeconds >= 0, "--limit must be positive");
        Set<ReportEngine> engines = chosenEngines();
        List<String> names = chosenQueries();
        Path parent = Files.createDirectories(data).toAbsolutePath();
        Path home =
                keeps ? Files.createDirectories(parent.resolve("tpch")) : Files.createTempDirectory(parent, "tpch-");
        double limit = limitSeconds > 0 ? limitSeconds : Math.max(10, 100 * scale);
        var run = new ReportRun(scale, !primaryKeysOnly, home.toString(), postgresUrl, names, seconds, limit, explains);
        try {
            return report(run, engines);
        } finally {
            if (!keeps) remove(run, engines);
        }
    }

    private int report(ReportRun run, Set<ReportEngine> engines) throws IOException {
        Results results = new Results();
        Map<ReportEngine, Map<String, QueryOutcome>> outcomes = new EnumMap<>(ReportEngine.class);
        for (ReportEngine engine : engines) {
            try {
                outcomes.put(engine, measure(run, engine));
            } catch (IOException e) {
                results.failures().add(String.valueOf(e.getMessage()));
            }
        }
        new ReportTargets(outcomes, results).judge(run.queries());
        String heading = "TPC-H at scale %s, with primary keys%s; Sengi under -Xmx%s; %d cores%s"
                .formatted(
                        run.scaleText(),
                        primaryKeysOnly ? " only" : " and indexed foreign keys",
                        heap,
                        Runtime.getRuntime().availableProcessors(),
                        outcomes.size() < 2 ? "; answers not checked" : "");
        RunReport.write(heading, results, Files.createDirectories(out));
        spec.commandLine().getOut().println(RunReport.text(heading, results));
        spec.commandLine().getOut().println("The report, the CSV files and the chart are in " + out);
        return results.failures().isEmpty() ? 0 : 1;
    }

    private Map<String, QueryOutcome> measure(ReportRun run, ReportEngine engine) throws IOException {
        if (!isComplete(run.directoryOf(engine))) {
            if (!isComplete(run.rowsDirectory())) fill(run.rowsDirectory(), Step.GENERATE, run, engine);
            System.err.println("Loading " + engine.title);
            fill(run.directoryOf(engine), Step.LOAD, run, engine);
        }
        System.err.println("Measuring " + engine.title);
        List<String> flags = new ArrayList<>(List.of("-Xmx" + heap));
        flags.addAll(sengiFlags);
        return ReportFork.take(Step.MEASURE, run, engine, engine == ReportEngine.SENGI ? flags : ROOMY_HEAP);
    }

    private static boolean isComplete(Path directory) {
        return Files.exists(directory.resolve(COMPLETE));
    }

    private static void fill(Path directory, Step step, ReportRun run, ReportEngine engine) throws IOException {
        Directories.delete(directory);
        Files.createDirectory(directory);
        ReportFork.take(step, run, engine, ROOMY_HEAP);
        Files.createFile(directory.resolve(COMPLETE));
    }

    private static void remove(ReportRun run, Set<ReportEngine> engines) throws IOException, SQLException {
        Directories.delete(Path.of(run.home()));
        if (!engines.contains(ReportEngine.POSTGRES)) return;
        try (Connection connection = ReportEngine.POSTGRES.connect(run)) {
            ReportEngine.execute(connection, List.of(TpchData.dropSchema(run)));
        }
    }

    private Set<ReportEngine> chosenEngines() {
        Set<ReportEngine> chosen = EnumSet.allOf(ReportEngine.class);
        List<String> known = chosen.stream().map(ReportsCommand::nameOf).toList();
        for (String name : contenders)
            require(known.contains(name), "'" + name + "' is not one of " + String.join(", ", known));
        require(
                !postgresUrl.isEmpty() || !contenders.contains("postgres"),
                "The contender postgres needs --postgres URL");
        if (!contenders.isEmpty()) chosen.removeIf(engine -> !contenders.contains(nameOf(engine)));
        if (postgresUrl.isEmpty()) chosen.remove(ReportEngine.POSTGRES);
        return chosen;
    }

    private static String nameOf(ReportEngine engine) {
        return engine.name().toLowerCase(Locale.ROOT);
    }

    private List<String> chosenQueries() {
        List<String> names = new ArrayList<>();
        for (String name : queries) {
            if (name.equals("tpch")) names.addAll(ReportQueries.TPCH);
            else if (name.equals("simple")) names.addAll(ReportQueries.SIMPLE);
            else names.add(name);
        }
        for (String name : names)
            require(
                    ReportQueries.ALL.contains(name),
                    "'" + name + "' is not one of " + String.join(", ", ReportQueries.ALL));
        return names.isEmpty() ? ReportQueries.ALL : names.stream().distinct().toList();
    }

    private void require(boolean condition, String message) {
        if (!condition) throw new CommandLine.ParameterException(spec.commandLine(), message);
    }
}
