package dev.sengi.server.connection;

import dev.sengi.error.SengiException;
import dev.sengi.server.wire.ClientGoneException;
import dev.sengi.server.wire.ClientSocket;
import dev.sengi.server.wire.MessageReader;
import dev.sengi.server.wire.MessageWriter;
import dev.sengi.spi.SessionMonitor;
import dev.sengi.sql.RemoteClient;
import dev.sengi.sql.SqlSession;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** One client, from its first byte to the closing of its session. */
final class ServedConnection implements RemoteClient {
    final ClientSocket socket;
    final Thread thread;
    final long acceptedNanos = System.nanoTime();

    private final Listener listener;
    private final MessageReader in;
    private final MessageWriter out;
    private final AtomicReference<@Nullable SengiException> ending = new AtomicReference<>();
    /** Guards the session against a cancel that comes as it closes, when its backend may already be another's. */
    private final Object cancelling = new Object();

    private @Nullable SqlSession session;
    private volatile @Nullable SessionMonitor monitor;
    private volatile int processId;
    private volatile int cancelKey;

    ServedConnection(Listener listener, ClientSocket socket) {
        this.listener = listener;
        this.socket = socket;
        in = new MessageReader(socket);
        out = new MessageWriter(socket);
        thread = Listener.daemon("sengi-client-" + socket.address().getPort(), this::run);
    }

    private void run() {
        try {
            Map<String, String> settings = new Handshake(listener, socket, in, out).run();
            if (settings != null) serve(settings);
        } catch (ClientGoneException gone) {
            sayFarewell(ending.get());
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            sayFarewell(Objects.requireNonNullElseGet(ending.get(), () -> Reports.failureOf(e)));
        } finally {
            socket.close();
            listener.forget(this);
        }
    }

    private void serve(Map<String, String> settings) {
        listener.admit(this);
        try (SqlSession opened = new SqlSession(listener.store)) {
            opened.serve(this);
            if (listener.store.isReadOnly()) opened.forbidWrites();
            settings.forEach(opened::configure);
            cancelKey = listener.random.nextInt();
            SessionMonitor own = opened.engine().monitor();
            monitor = own;
            processId = own.processId();
            setSession(opened);
            try {
                new Conversation(this, opened, in, out, listener.settings.maxMessageBytes()).run(processId, cancelKey);
            } finally {
                setSession(null);
            }
        } finally {
            listener.freePlace();
        }
    }

    private void setSession(@Nullable SqlSession opened) {
        synchronized (cancelling) {
            session = opened;
        }
    }

    private void sayFarewell(@Nullable SengiException reason) {
        if (reason == null) return;
        ending.compareAndSet(null, reason);
        try {
            Reports.error(out, "FATAL", reason);
            out.flush();
        } catch (ClientGoneException gone) {
            // Nobody is left to tell.
        }
    }

    /** Throws the reason if the connection has been told to end. */
    void requireWanted() {
        SengiException reason = ending.get();
        if (reason != null) throw reason;
    }

    boolean isEnding() {
        return ending.get() != null;
    }

    /** 0 until the client has been let in. */
    int processId() {
        return processId;
    }

    boolean isInAnothersWay() {
        SessionMonitor own = monitor;
        return own != null
                && own.sessions().stream().anyMatch(other -> other.blockers().contains(processId));
    }

    boolean hasKey(int process, int key) {
        return processId != 0 && ((processId ^ process) | (cancelKey ^ key)) == 0;
    }

    void cancel() {
        synchronized (cancelling) {
            if (session != null) session.cancel();
        }
    }

    @Override
    public InetSocketAddress address() {
        return socket.address();
    }

    @Override
    public void disconnect(SengiException reason) {
        ending.compareAndSet(null, reason);
        cancel();
        socket.shutInput();
    }
}
