package dev.sengi.tools.torture;

import dev.sengi.disk.RealDisk;
import dev.sengi.engine.Engine;
import dev.sengi.spi.Store;
import dev.sengi.tools.torture.Tally.Count;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.StreamCorruptedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;

/** A life on the real disk, whose work is done by child processes that are killed. */
final class KilledLife implements Life {
    private static final int MAX_EVENTS = 2000;
    private static final long MAX_OPENING_NANOS = 200_000_000;
    private static final long MAX_LAST_NANOS = 2_000_000;
    private static final ObjectInputFilter EVENTS_ONLY =
            ObjectInputFilter.Config.createFilter("dev.sengi.tools.torture.*;java.lang.*;java.util.*;!*");

    private final long seed;
    private final Path directory;
    private final Path errors;
    private final Tally tally;
    private final SplittableRandom random;
    private final Model model = new Model();
    private final List<Event> events = new ArrayList<>();

    KilledLife(long seed, Path directory, Tally tally) {
        this.seed = seed;
        this.directory = directory;
        this.errors = directory.resolveSibling(directory.getFileName() + ".stderr");
        this.tally = tally;
        this.random = new SplittableRandom(seed).split();
    }

    @Override
    public void round(int number) throws IOException, InterruptedException {
        if (random.nextInt(number == 0 ? 2 : 4) == 0) {
            int known = events.size();
            runAndKill(List.of("0"), 0, random.nextLong(MAX_OPENING_NANOS));
            tally.add(number == 0 ? Count.IN_CREATION : Count.IN_RECOVERY, events.size() == known ? 1 : 0);
        }
        check();
        List<String> work = List.of(Integer.toString(number), Long.toString(random.nextLong()));
        // The second event acknowledges the write which shows that the database takes new ones.
        runAndKill(work, random.nextInt(2, MAX_EVENTS), random.nextLong(MAX_LAST_NANOS));
    }

    private void check() throws IOException {
        try (Store store = Engine.open(
                RealDisk.open(directory, true), Shape.of(seed, false).options())) {
            model.settle(events, Contents.of(store));
        }
        tally.addCheckOf(events);
        events.clear();
    }

    private void runAndKill(List<String> work, int eventsFirst, long thenNanos)
            throws IOException, InterruptedException {
        Process child = start(work);
        try (var in = new ObjectInputStream(new BufferedInputStream(child.getInputStream()))) {
            in.setObjectInputFilter(EVENTS_ONLY);
            receive(in, eventsFirst);
            TimeUnit.NANOSECONDS.sleep(thenNanos);
            child.toHandle().destroyForcibly(); // Unlike the Process's own, this leaves the pipe to be read to its end.
            receive(in, Integer.MAX_VALUE);
        } catch (EOFException | StreamCorruptedException e) {
            throw new TortureFailure("the child process did not start: " + Files.readString(errors), e);
        } finally {
            child.destroyForcibly().waitFor();
        }
        if (events.size() < eventsFirst || Files.readString(errors).contains("\tat ")) {
            throw new TortureFailure("the child process failed: " + Files.readString(errors));
        }
        tally.add(Count.KILLS, 1);
    }

    private Process start(List<String> work) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData", // Its file would outlive a killed JVM.
                "-XX:+DisplayVMOutputToStderr",
                "-Xlog:disable",
                "-cp",
                System.getProperty("java.class.path"),
                Victim.class.getName(),
                directory.toString(),
                Long.toString(seed)));
        command.addAll(work);
        return new ProcessBuilder(command).redirectError(errors.toFile()).start();
    }

    /** Stops early at the stream's end. An event that the kill cut short was never acted on. */
    private void receive(ObjectInputStream in, int count) throws IOException {
        try {
            for (int i = 0; i < count; i++) {
                events.add((Event) in.readObject());
            }
        } catch (EOFException | StreamCorruptedException ended) {
            return;
        } catch (ClassNotFoundException e) {
            throw new IOException(e);
        }
    }

    @Override
    public void end() throws IOException {
        check();
        for (String name : RealDisk.open(directory, false).list()) {
            Files.delete(directory.resolve(name));
        }
        Files.delete(directory);
        Files.deleteIfExists(errors);
    }

    @Override
    public Optional<Path> keepEvidence() {
        return Optional.of(directory);
    }
}
