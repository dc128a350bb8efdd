package dev.sengi.bench.part;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.sengi.bench.fork.Fork;
import dev.sengi.bench.fork.Plan;
import dev.sengi.bench.report.Figure;
import dev.sengi.bench.report.Results;
import dev.sengi.bench.report.TargetResult;
import dev.sengi.bench.store.Contender;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** PostgreSQL's own benchmark, against Sengi's server and against PostgreSQL, in rounds that take turns. Commits are durable. */
final class Pgbench {
    private static final int ACCOUNTS_PER_BRANCH = 100_000;
    private static final double TARGET = 1.5;
    private static final Pattern RATE = Pattern.compile("tps = ([\\d.]+)");
    private static final Map<String, String> URL_PARAMETERS = Map.of("user", "PGUSER", "password", "PGPASSWORD");
    private static final String BOOKS_AGREE = """
            select (select coalesce(sum(delta), 0) from pgbench_history) = all (select sum(abalance) from pgbench_accounts
                union all select sum(tbalance) from pgbench_tellers union all select sum(bbalance) from pgbench_branches)""";

    private final Plan plan;
    private final Results results;
    /** The variables by which libpq finds each contender. */
    private final Map<Contender, Map<String, String>> targets = new EnumMap<>(Contender.class);

    private Pgbench(Plan plan, Results results) {
        this.plan = plan;
        this.results = results;
    }

    static void run(Plan plan, Set<Contender> contenders, Results results) throws IOException {
        if (!isInstalled()) {
            System.err.println("Skipped: pgbench is not on the path. Install PostgreSQL.");
            return;
        }
        var arguments = new ArrayList<>(plan.heapFlags());
        arguments.addAll(plan.sengiFlags());
        arguments.addAll(List.of("-cp", System.getProperty("java.class.path"), PgbenchServer.class.getName()));
        arguments.add(
                Files.createTempDirectory(Path.of(plan.scratch()), "pgbench-").toString());
        Process server = Fork.startJava(arguments);
        try {
            String[] wayIn =
                    String.valueOf(server.inputReader(UTF_8).readLine()).split(" ", -1);
            if (wayIn.length != 2) throw new IOException("Sengi's server did not start");
            var pgbench = new Pgbench(plan, results);
            pgbench.targets.put(
                    Contender.SENGI,
                    Map.of("PGHOST", "127.0.0.1", "PGPORT", wayIn[0], "PGUSER", "sengi", "PGPASSWORD", wayIn[1]));
            String postgres = contenders.contains(Contender.POSTGRES) ? plan.postgresUrl() : null;
            if (postgres == null) pgbench.measureAll();
            else pgbench.measureBeside(postgres);
        } finally {
            server.getOutputStream().close();
            server.onExit().join();
        }
    }

    private static boolean isInstalled() {
        return Stream.of(String.valueOf(System.getenv("PATH")).split(File.pathSeparator, -1))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, "pgbench")));
    }

    private void measureBeside(String jdbcUrl) throws IOException {
        String schema = "sengi_pgbench_" + ProcessHandle.current().pid();
        URI url = URI.create(jdbcUrl.substring("jdbc:".length()));
        if (url.getHost() == null) throw new IOException("--postgres must name its host");
        Map<String, String> variables = new HashMap<>(Map.of(
                "PGHOST",
                url.getHost(),
                "PGPORT",
                url.getPort() < 0 ? "5432" : Integer.toString(url.getPort()),
                "PGDATABASE",
                url.getPath().replaceFirst("^/", ""),
                "PGOPTIONS",
                "-c synchronous_commit=on -c search_path=" + schema));
        for (String pair : String.valueOf(url.getRawQuery()).split("&", -1)) {
            String[] parts = pair.split("=", 2);
            String variable = URL_PARAMETERS.get(parts[0]);
            if (variable != null && parts.length == 2) variables.put(variable, URLDecoder.decode(parts[1], UTF_8));
        }
        targets.put(Contender.POSTGRES, variables);
        if (!sql(Contender.POSTGRES, "show fsync").equals("on"))
            throw new IOException("This PostgreSQL runs with fsync off, so its commits are not durable. Turn it on.");
        sql(Contender.POSTGRES, "create schema " + schema);
        try {
            measureAll();
        } finally {
            sql(Contender.POSTGRES, "drop schema " + schema + " cascade");
        }
    }

    private void measureAll() throws IOException {
        int scale = Math.max(1, plan.rows() / ACCOUNTS_PER_BRANCH);
        measure("pgbench -i", "accounts/s", (contender, seconds) -> {
            long start = System.nanoTime();
            command(contender, "pgbench", "-i", "-q", "-s", scale);
            return (double) scale * ACCOUNTS_PER_BRANCH / ((System.nanoTime() - start) / 1e9);
        });
        for (String script : List.of("select-only", "tpcb-like")) {
            for (String mode : List.of("simple", "extended", "prepared")) {
                for (int clients : List.of(1, 8)) {
                    measure(
                            "pgbench " + script + ", " + mode + ", " + clients
                                    + (clients == 1 ? " client" : " clients"),
                            "transactions/s",
                            (contender, seconds) -> rate(contender, script, mode, clients, seconds));
                }
            }
        }
        for (Contender contender : targets.keySet()) {
            if (!sql(contender, BOOKS_AGREE).equals("t"))
                throw new IOException("The balances of " + contender.title() + " do not agree with its history");
        }
    }

    /** One measurement, of about so many seconds. */
    private interface Round {
        double rate(Contender contender, double seconds) throws IOException;
    }

    private void measure(String line, String unit, Round round) throws IOException {
        Map<Contender, List<Double>> rates = new EnumMap<>(Contender.class);
        for (Contender contender : targets.keySet()) {
            long start = System.nanoTime();
            while ((System.nanoTime() - start) / 1e9 < plan.warmupSeconds() - 0.5)
                round.rate(contender, plan.warmupSeconds());
        }
        for (int i = 0; i < plan.rounds(); i++) {
            for (Contender contender : targets.keySet())
                rates.computeIfAbsent(contender, first -> new ArrayList<>()).add(round.rate(contender, plan.seconds()));
        }
        List<Figure> figures = new ArrayList<>();
        rates.forEach((contender, rounds) -> figures.add(Figure.median(line, contender.title(), unit, rounds)));
        figures.forEach(results::add);
        if (figures.size() == 2)
            results.add(TargetResult.ratio(figures.get(0), figures.get(1), TargetResult.Bound.AT_LEAST, TARGET));
    }

    /** pgbench counts time in whole seconds, so a shorter round is a count of transactions. */
    private double rate(Contender contender, String script, String mode, int clients, double seconds)
            throws IOException {
        String length =
                seconds >= 1 ? "--time=" + Math.round(seconds) : "--transactions=" + (int) Math.ceil(1000 * seconds);
        int threads = Math.min(clients, Runtime.getRuntime().availableProcessors());
        String output =
                command(contender, "pgbench", "-n", "-b", script, "-M", mode, "-c", clients, "-j", threads, length);
        Matcher rate = RATE.matcher(output);
        if (!rate.find()) throw new IOException("pgbench gave no rate: " + output);
        return Double.parseDouble(rate.group(1));
    }

    private String sql(Contender contender, String statement) throws IOException {
        return command(contender, "psql", "-XAtc", statement).strip();
    }

    private String command(Contender contender, Object... words) throws IOException {
        var builder = new ProcessBuilder(Stream.of(words).map(Object::toString).toList()).redirectErrorStream(true);
        builder.environment().keySet().removeIf(name -> name.startsWith("PG"));
        builder.environment().putAll(requireNonNull(targets.get(contender)));
        // Debian's PostgreSQL offers TLS, which would cost it time that Sengi does not spend.
        builder.environment().put("PGSSLMODE", "disable");
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.onExit().join().exitValue() != 0)
            throw new IOException(words[0] + " failed on " + contender.title() + ": " + output);
        return output;
    }
}
