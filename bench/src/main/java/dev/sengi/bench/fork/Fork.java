package dev.sengi.bench.fork;

import dev.sengi.bench.store.Contender;
import dev.sengi.bench.store.Directories;
import java.io.Closeable;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** One contender's JVM and directory, as the JVM that leads the run sees them. Closing removes both. */
public final class Fork implements Closeable {
    private final Contender contender;
    private final Path directory;
    private final Host host;

    public Fork(Contender contender, Plan plan) throws IOException {
        this.contender = contender;
        directory = Files.createTempDirectory(
                Path.of(plan.scratch()), contender.name().toLowerCase(Locale.ROOT));
        host = plan.forks() ? new ChildJvm(contender, directory, plan) : new ThisJvm(contender, directory, plan);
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
        Object reply = host.answer(task);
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
        host.kill();
    }

    @Override
    public void close() throws IOException {
        host.close();
        Directories.delete(directory);
    }
}
