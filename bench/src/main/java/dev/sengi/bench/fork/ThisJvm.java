package dev.sengi.bench.fork;

import dev.sengi.bench.store.Contender;
import java.io.IOException;
import java.nio.file.Path;

/** Runs a contender in the JVM that leads the run, where a profiler or a debugger finds it. */
final class ThisJvm implements Host {
    private final Fixture fixture;

    ThisJvm(Contender contender, Path directory, Plan plan) {
        System.setProperty("jmh.ignoreLock", "true");
        fixture = Fixture.install(contender, directory, plan);
    }

    @Override
    public Object answer(Task<?> task) {
        return ForkMain.answer(task, fixture);
    }

    @Override
    public void kill() {
        throw new IllegalStateException("This part kills its contender's JVM, so run it without --no-fork");
    }

    @Override
    public void close() throws IOException {
        try {
            fixture.closeDatabase();
        } catch (Exception e) {
            throw new IOException(e);
        }
    }
}
