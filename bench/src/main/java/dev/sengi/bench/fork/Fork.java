package dev.sengi.bench.fork;

import dev.sengi.bench.store.Contender;
import dev.sengi.bench.store.Directories;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** One contender's JVM and directory, as the JVM that leads the run sees them. Closing removes both. */
public final class Fork implements Closeable {
    private static final long EXIT_SECONDS = 60;

    private final Contender contender;
    private final Path directory;
    private final Process process;
    private final PrintStream requests;
    private final BufferedReader replies;

    public Fork(Contender contender, Plan plan) throws IOException {
        this.contender = contender;
        directory = Files.createTempDirectory(
                Path.of(plan.scratch()), contender.name().toLowerCase(Locale.ROOT));
        var arguments = new ArrayList<>(plan.heapFlags());
        // JMH's lock keeps two JVMs from measuring at once; here they take turns anyway.
        arguments.add("-Djmh.ignoreLock=true");
        arguments.addAll(contender.jvmFlags());
        if (contender.isSengi()) {
            if (plan.profiles() != null) {
                arguments.addAll(List.of("-XX:+UnlockDiagnosticVMOptions", "-XX:+DebugNonSafepoints"));
            }
            arguments.addAll(plan.sengiFlags());
        }
        arguments.addAll(List.of("-cp", System.getProperty("java.class.path")));
        arguments.addAll(List.of(ForkMain.class.getName(), contender.name(), directory.toString()));
        process = startJava(arguments);
        requests = new PrintStream(process.getOutputStream(), false, StandardCharsets.UTF_8);
        replies = process.inputReader(StandardCharsets.UTF_8);
        Wire.send(requests, plan);
    }

    /** Starts the same Java as this one, with the same standard error. */
    public static Process startJava(List<String> arguments) throws IOException {
        var command = new ArrayList<>(arguments);
        command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
        return new ProcessBuilder(command).redirectError(Redirect.INHERIT).start();
    }

    public Path directory() {
        return directory;
    }

    /** Runs a task in the fork, and waits for its answer. */
    @SuppressWarnings("unchecked") // The reply is what the task returned.
    public <R> R call(Task<R> task) throws IOException {
        Wire.send(requests, task);
        Object reply = Wire.receive(replies);
        if (reply == null) {
            throw new IOException(contender.title() + ": its JVM ended early");
        }
        if (reply instanceof Wire.Failure failure) {
            throw new IOException(contender.title() + ": " + failure.message());
        }
        return (R) reply;
    }

    public void run(Task.Action action) throws IOException {
        call(fixture -> {
            action.run(fixture);
            return true;
        });
    }

    /** Ends the JVM as a crash would, and leaves the directory. */
    public void kill() {
        process.toHandle().destroyForcibly();
        process.onExit().join();
    }

    @Override
    public void close() throws IOException {
        requests.close();
        process.onExit()
                .completeOnTimeout(process, EXIT_SECONDS, TimeUnit.SECONDS)
                .join();
        kill();
        replies.lines().forEach(System.err::println);
        Directories.delete(directory);
    }
}
