package dev.sengi.bench.fork;

import dev.sengi.bench.store.Contender;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Objects;

/** A fork's main: runs the tasks that arrive on standard input, until that ends. */
final class ForkMain {
    private ForkMain() {}

    public static void main(String[] arguments) throws Exception {
        var in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        var plan = (Plan) Objects.requireNonNull(Wire.receive(in));
        Fixture fixture = Fixture.install(Contender.valueOf(arguments[0]), Path.of(arguments[1]), plan);
        for (Object task = Wire.receive(in); task != null; task = Wire.receive(in)) {
            Wire.send(System.out, answer((Task<?>) task, fixture));
        }
        fixture.closeDatabase();
        System.exit(0);
    }

    @SuppressWarnings("CatchAndPrintStackTrace") // The trace is for whoever watches the run.
    static Object answer(Task<?> task, Fixture fixture) {
        try {
            return task.run(fixture);
        } catch (Throwable e) {
            e.printStackTrace();
            return new Wire.Failure(rootCause(e).toString());
        }
    }

    /** JMH hands on a benchmark's exception as a suppressed one. */
    private static Throwable rootCause(Throwable e) {
        if (e.getCause() != null) {
            return rootCause(e.getCause());
        }
        return e.getClass().getName().startsWith("org.openjdk.jmh.") && e.getSuppressed().length > 0
                ? rootCause(e.getSuppressed()[0])
                : e;
    }
}
