package dev.sengi.bench.fork;

import dev.sengi.bench.store.Contender;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A JVM of the contender's own, which runs {@link ForkMain}. */
final class ChildJvm implements Host {
    private static final long EXIT_SECONDS = 60;

    private final Process process;
    private final PrintStream requests;
    private final BufferedReader replies;

    ChildJvm(Contender contender, Path directory, Plan plan) throws IOException {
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
        process = Fork.startJava(arguments);
        requests = new PrintStream(process.getOutputStream(), false, StandardCharsets.UTF_8);
        replies = process.inputReader(StandardCharsets.UTF_8);
        Wire.send(requests, plan);
    }

    @Override
    public @Nullable Object answer(Task<?> task) throws IOException {
        Wire.send(requests, task);
        return Wire.receive(replies);
    }

    @Override
    public void kill() {
        process.toHandle().destroyForcibly();
        process.onExit().join();
    }

    @Override
    public void close() {
        requests.close();
        process.onExit()
                .completeOnTimeout(process, EXIT_SECONDS, TimeUnit.SECONDS)
                .join();
        kill();
        replies.lines().forEach(System.err::println);
    }
}
