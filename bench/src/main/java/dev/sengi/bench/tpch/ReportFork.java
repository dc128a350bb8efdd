package dev.sengi.bench.tpch;

import dev.sengi.bench.fork.Fork;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Takes each step in a JVM of its own, so that no database shares a heap or compiled code with another. */
final class ReportFork {
    enum Step {
        GENERATE,
        LOAD,
        MEASURE
    }

    private ReportFork() {}

    /** Returns the outcomes by query; none unless the step is to measure. */
    @SuppressWarnings("unchecked") // The file has what main wrote.
    static Map<String, QueryOutcome> take(Step step, ReportRun run, ReportEngine engine, List<String> flags)
            throws IOException {
        Path exchange = Files.createTempFile(Path.of(run.home()), "step-", "");
        try {
            write(exchange, run);
            List<String> arguments = new ArrayList<>(flags);
            arguments.addAll(List.of("-cp", System.getProperty("java.class.path"), ReportFork.class.getName()));
            arguments.addAll(List.of(step.name(), engine.name(), exchange.toString()));
            Process process = Fork.startJava(arguments);
            process.getInputStream().transferTo(System.err);
            if (process.onExit().join().exitValue() != 0)
                throw new IOException(engine.title + ": its JVM failed, as shown above");
            return (Map<String, QueryOutcome>) read(exchange);
        } finally {
            Files.deleteIfExists(exchange);
        }
    }

    public static void main(String[] arguments) throws IOException, SQLException {
        Step step = Step.valueOf(arguments[0]);
        ReportEngine engine = ReportEngine.valueOf(arguments[1]);
        Path exchange = Path.of(arguments[2]);
        ReportRun run = (ReportRun) read(exchange);
        if (step == Step.GENERATE) TpchData.generate(run);
        if (step == Step.LOAD) TpchData.load(run, engine);
        write(exchange, step == Step.MEASURE ? QueryTimer.measure(run, engine) : Map.of());
    }

    private static void write(Path file, Object message) throws IOException {
        try (var out = new ObjectOutputStream(Files.newOutputStream(file))) {
            out.writeObject(message);
        }
    }

    private static Object read(Path file) throws IOException {
        try (var in = new ObjectInputStream(Files.newInputStream(file))) {
            return in.readObject();
        } catch (ClassNotFoundException e) {
            throw new IOException("The benchmark was rebuilt while it ran", e);
        }
    }
}
