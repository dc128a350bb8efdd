package dev.sengi.server.connection;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Does what a connection's own thread cannot while it is blocked or busy. It sleeps while there are no connections. */
final class Watchdog {
    private static final long ROUND_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
    /** How long a connection that is told to end may take to say why. */
    private static final int FAREWELL_ROUNDS = 10;
    /** How often it asks whether a client that stays stalled has come to be in the way. */
    private static final long RECHECK_NANOS = 5 * ROUND_NANOS;

    final Thread thread = Listener.daemon("sengi-server-watchdog", this::run);

    private final Listener listener;
    private final Map<ServedConnection, Sighting> lastSeen = new HashMap<>();
    private volatile boolean stopped;

    /** A connection as it was last round. */
    private static final class Sighting {
        long readTicks = -1;
        long writeTicks = -1;
        long writeMovedNanos;
        int endingRounds;
    }

    Watchdog(Listener listener) {
        this.listener = listener;
    }

    void wake() {
        LockSupport.unpark(thread);
    }

    void stop() {
        stopped = true;
        wake();
    }

    private void run() {
        long next = System.nanoTime();
        while (!stopped) {
            if (listener.connections.isEmpty()) {
                lastSeen.clear();
                LockSupport.park(this);
            } else if (next - System.nanoTime() > 0) {
                LockSupport.parkNanos(this, next - System.nanoTime());
            } else {
                round();
                next = System.nanoTime() + ROUND_NANOS;
            }
        }
    }

    private void round() {
        try {
            lastSeen.keySet().retainAll(listener.connections);
            for (ServedConnection connection : listener.connections)
                look(connection, lastSeen.computeIfAbsent(connection, unseen -> new Sighting()));
        } catch (RuntimeException | OutOfMemoryError passing) {
            Listener.LOG.log(System.Logger.Level.WARNING, "The server's watchdog will try again", passing);
        }
    }

    private void look(ServedConnection connection, Sighting seen) {
        long now = System.nanoTime();
        if (connection.isEnding()) {
            // A cancel that fell between two statements has been forgotten.
            connection.cancel();
            if (++seen.endingRounds > FAREWELL_ROUNDS) connection.socket.abort();
        } else if (connection.processId() != 0) {
            noticeLeaving(connection, seen);
            noticeStalling(connection, seen, now);
        } else if (now - connection.acceptedNanos
                > listener.settings.timeToAuthenticate().toNanos()) {
            connection.disconnect(
                    new SengiException(SqlState.QUERY_CANCELED, "canceling authentication due to timeout"));
        }
    }

    private static void noticeLeaving(ServedConnection connection, Sighting seen) {
        long ticks = connection.socket.readTicks();
        if (ticks == seen.readTicks && ticks % 2 == 0)
            connection.socket.readAhead(() -> connection.disconnect(
                    new SengiException(SqlState.CONNECTION_DOES_NOT_EXIST, "connection to client lost")));
        seen.readTicks = ticks;
    }

    private void noticeStalling(ServedConnection connection, Sighting seen, long now) {
        long ticks = connection.socket.writeTicks();
        if (ticks != seen.writeTicks || ticks % 2 == 0) {
            seen.writeTicks = ticks;
            seen.writeMovedNanos = now;
        } else if (now - seen.writeMovedNanos
                > listener.settings.writePatience().toNanos()) {
            seen.writeMovedNanos += RECHECK_NANOS;
            if (!connection.isInAnothersWay()) return;
            Listener.LOG.log(
                    System.Logger.Level.WARNING,
                    "Ending the connection from {0}, which has stopped reading and holds a lock that another waits for",
                    connection.address());
            connection.disconnect(new SengiException(
                    SqlState.ADMIN_SHUTDOWN,
                    "terminating connection, since it stopped reading while another waited for its lock"));
        }
    }
}
