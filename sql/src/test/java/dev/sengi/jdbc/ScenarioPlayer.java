package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.engine.SharedStore;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.Finding;
import dev.sengi.spi.StoreOptions;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;

/**
 * Plays one scenario's steps on a database of its own, with a thread for each connection.
 *
 * <p>A step is over when every statement has either ended or is listed by the engine as waiting, so no outcome hangs on
 * a guess at how long something takes.
 */
public final class ScenarioPlayer implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(20);
    private static final long POLL_NANOS = 1_000_000;
    private static final StoreOptions OPTIONS = new StoreOptions(true, false, 4 << 20, 256 << 10, 8 << 20, true, false);

    private final SimulatedDisk disk = new SimulatedDisk(1);
    private final Map<String, Client> clients = new TreeMap<>();
    private SharedStore store = SharedStore.open(disk, OPTIONS);
    private SQLException lastFailure;

    private final Function<SharedStore, Callable<Connection>> wayIn;
    private Callable<Connection> connector;

    private ScenarioPlayer(Function<SharedStore, Callable<Connection>> wayIn) {
        this.wayIn = wayIn;
        connector = wayIn.apply(store);
    }

    /** Takes how to make connections to an open database. */
    public static void play(Scenario scenario, Function<SharedStore, Callable<Connection>> wayIn) throws Exception {
        try (ScenarioPlayer player = new ScenarioPlayer(wayIn)) {
            for (Scenario.Step step : scenario.steps()) player.play(step);
            player.finish(scenario.toString());
        }
    }

    static Callable<Connection> embedded(SharedStore store) {
        return () ->
                new SengiConnection(store.borrow(), ConnectionOptions.parse("jdbc:sengi:scenario?timezone=UTC", null));
    }

    private final class Client {
        final Connection connection;
        final ExecutorService thread;
        Future<List<String>> pending;

        Client(String name) throws Exception {
            connection = connector.call();
            thread = Executors.newSingleThreadExecutor(task -> {
                Thread daemon = new Thread(task, "client " + name);
                daemon.setDaemon(true);
                return daemon;
            });
        }

        boolean isRunning() {
            return pending != null && !pending.isDone();
        }

        void awaitBriefly() throws InterruptedException {
            try {
                pending.get(POLL_NANOS, TimeUnit.NANOSECONDS);
            } catch (ExecutionException | TimeoutException e) {
                // The caller looks again, and take() reports a failure.
            }
        }

        /** The finished statement's answer. */
        List<String> take() throws InterruptedException {
            try {
                return pending.get();
            } catch (ExecutionException e) {
                if (!(e.getCause() instanceof SQLException failure)) throw new AssertionError(e.getCause());
                lastFailure = failure;
                return List.of(Answers.of(failure));
            } finally {
                pending = null;
            }
        }
    }

    void play(Scenario.Step step) throws Exception {
        if (step.text().equals(Scenario.REOPEN)) {
            finish(step.place());
            store.close();
            store = SharedStore.open(disk, OPTIONS);
            connector = wayIn.apply(store);
            return;
        }
        if (!clients.containsKey(step.client())) clients.put(step.client(), new Client(step.client()));
        Client client = clients.get(step.client());
        assertThat(client.pending)
                .as("%s: what the connection is still running", step)
                .isNull();
        lastFailure = null;
        client.pending = client.thread.submit(() -> Answers.to(step.sql(), client.connection));
        settle(step, client);
        List<String> answer = collect(client);
        if (!answer.equals(step.answer())) {
            throw new AssertionError(
                    "%s%n  expected %s%n  actual   %s%s"
                            .formatted(
                                    step,
                                    step.answer(),
                                    answer,
                                    lastFailure == null ? "" : "\n  " + lastFailure.getMessage()),
                    lastFailure);
        }
    }

    /** Closes the connections and runs the integrity checker. */
    void finish(String place) throws SQLException {
        assertThat(clients.values())
                .as("%s: no connection is left waiting", place)
                .noneMatch(client -> client.pending != null);
        disconnect();
        List<Finding> findings = new ArrayList<>();
        store.verify(findings::add);
        assertThat(findings).as("%s: the checker's findings", place).isEmpty();
    }

    @Override
    public void close() throws SQLException {
        try {
            disconnect();
        } finally {
            store.close();
        }
    }

    private void settle(Scenario.Step step, Client stepped) throws InterruptedException {
        // A wait that ends by a timeout is not the step's outcome, so those that should end get the time to.
        List<Client> shouldEnd = new ArrayList<>();
        clients.forEach((name, client) -> {
            if (client == stepped
                    ? !step.answer().contains("waits")
                    : step.answer().contains(name + " resumes")) {
                shouldEnd.add(client);
            }
        });
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (shouldEnd.stream().anyMatch(Client::isRunning) || !allThatRunAreWaiting()) {
            if (System.nanoTime() - deadline > 0) {
                throw new AssertionError("%s%n  expected %s%n  still running after %s, with the waits %s"
                        .formatted(
                                step,
                                step.answer(),
                                PATIENCE,
                                store.statistics().waits()));
            }
            clients.values().stream()
                    .filter(Client::isRunning)
                    .findFirst()
                    .orElse(stepped)
                    .awaitBriefly();
        }
    }

    private boolean allThatRunAreWaiting() {
        long running = clients.values().stream().filter(Client::isRunning).count();
        if (running == 0) return true;
        // A waiter that has been set free, and has yet to wake, has no blocker.
        long blocked = store.statistics().waits().stream()
                .filter(wait -> !wait.blockers().isEmpty())
                .count();
        return blocked == running;
    }

    private List<String> collect(Client stepped) throws InterruptedException {
        List<String> answer = new ArrayList<>(stepped.isRunning() ? List.of("waits") : stepped.take());
        for (Map.Entry<String, Client> other : clients.entrySet()) {
            Client client = other.getValue();
            if (client == stepped || client.pending == null || client.isRunning()) continue;
            answer.add(other.getKey() + " resumes");
            for (String line : client.take()) answer.add(other.getKey() + ": " + line);
        }
        return answer;
    }

    private void disconnect() throws SQLException {
        for (Client client : clients.values()) {
            client.connection.close();
            client.thread.shutdown();
        }
        clients.clear();
    }
}
