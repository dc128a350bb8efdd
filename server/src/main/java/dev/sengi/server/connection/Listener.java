package dev.sengi.server.connection;

import dev.sengi.engine.SharedStore;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.server.wire.ClientSocket;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.security.SecureRandom;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** A listening socket and its connections. Thread-safe. */
public final class Listener implements AutoCloseable {
    static final System.Logger LOG = System.getLogger("dev.sengi.server");

    /** How many may be proving themselves at once, beyond the limit of connections. The oldest then makes way. */
    private static final int SPARE_HANDSHAKES = 100;

    private static final int BACKLOG = 512;
    private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    final SharedStore store;
    final ListenerSettings settings;
    final SecureRandom random = new SecureRandom();
    final Set<ServedConnection> connections = ConcurrentHashMap.newKeySet();

    private final ServerSocket socket;
    private final Semaphore places;
    /** Oldest first. Guarded by itself. */
    private final Set<ServedConnection> unproven = new LinkedHashSet<>();

    private final Thread acceptor = daemon("sengi-server", this::acceptAll);
    private final Watchdog watchdog = new Watchdog(this);

    private Listener(SharedStore store, ListenerSettings settings, ServerSocket socket) {
        this.store = store;
        this.settings = settings;
        this.socket = socket;
        places = new Semaphore(settings.maxConnections());
    }

    public static Listener start(SharedStore store, ListenerSettings settings) {
        Listener listener = new Listener(store, settings, bind(settings.address()));
        listener.watchdog.thread.start();
        listener.acceptor.start();
        return listener;
    }

    private static ServerSocket bind(InetSocketAddress address) {
        try {
            return new ServerSocket(address.getPort(), BACKLOG, address.getAddress());
        } catch (IOException e) {
            throw new SengiException(
                    SqlState.OBJECT_IN_USE,
                    "Cannot listen at port %d of %s: %s. Choose another port, or 0 for any that is free."
                            .formatted(address.getPort(), address.getHostString(), e.getMessage()),
                    e);
        }
    }

    /** The server is a guest, and does not keep its program from ending. */
    static Thread daemon(String name, Runnable work) {
        Thread thread = new Thread(null, work, name, 0, false);
        thread.setDaemon(true);
        return thread;
    }

    public InetSocketAddress address() {
        return (InetSocketAddress) socket.getLocalSocketAddress();
    }

    private void acceptAll() {
        while (!socket.isClosed()) {
            try {
                take(socket.accept());
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                if (socket.isClosed()) return;
                // A shortage of descriptors or threads may pass.
                LOG.log(System.Logger.Level.WARNING, "A connection could not be taken: {0}", e.toString());
                LockSupport.parkNanos(RETRY_NANOS);
            }
        }
    }

    private void take(Socket accepted) throws IOException {
        ServedConnection connection = null;
        try {
            connection = new ServedConnection(this, new ClientSocket(accepted));
            synchronized (unproven) {
                if (unproven.size() - SPARE_HANDSHAKES >= settings.maxConnections()) {
                    ServedConnection oldest = unproven.iterator().next();
                    unproven.remove(oldest);
                    oldest.socket.abort();
                }
                unproven.add(connection);
            }
            connections.add(connection);
            watchdog.wake();
            connection.thread.start();
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            if (connection != null) forget(connection);
            accepted.close();
            throw e;
        }
    }

    /** Takes a place for a client that has proved itself. Only those count, so strangers cannot fill the server. */
    void admit(ServedConnection connection) {
        synchronized (unproven) {
            unproven.remove(connection);
        }
        try {
            // A client that has just closed one connection may be here before that has been noticed.
            if (places.tryAcquire(RETRY_NANOS, TimeUnit.NANOSECONDS)) return;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw new SengiException(
                SqlState.TOO_MANY_CONNECTIONS,
                "sorry, too many clients already; the limit is " + settings.maxConnections());
    }

    void freePlace() {
        places.release();
    }

    void forget(ServedConnection connection) {
        synchronized (unproven) {
            unproven.remove(connection);
        }
        connections.remove(connection);
    }

    /** A wrong key does nothing, and is not told so. */
    void cancel(int processId, int key) {
        for (ServedConnection connection : connections) {
            if (connection.hasKey(processId, key)) connection.cancel();
        }
    }

    /** Ends every connection, which rolls back its transaction, and waits for their threads. */
    @Override
    public synchronized void close() {
        try {
            socket.close();
        } catch (IOException e) {
            LOG.log(System.Logger.Level.WARNING, "The server's socket did not close cleanly", e);
        }
        join(acceptor);
        List<ServedConnection> all = List.copyOf(connections);
        for (ServedConnection connection : all)
            connection.disconnect(new SengiException(
                    SqlState.ADMIN_SHUTDOWN, "terminating connection, since the server is shutting down"));
        for (ServedConnection connection : all) join(connection.thread);
        watchdog.stop();
        join(watchdog.thread);
    }

    private static void join(Thread thread) {
        boolean interrupted = false;
        while (thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) Thread.currentThread().interrupt();
    }
}
