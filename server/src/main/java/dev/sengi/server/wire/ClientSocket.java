package dev.sengi.server.wire;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketOption;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.ReentrantLock;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import jdk.net.ExtendedSocketOptions;

/**
 * A connection's socket. Its own thread reads and writes with plain blocking calls, which cost one system call each. So
 * that thread cannot see the client leave while it runs a statement or waits for a lock, and another reads ahead for it.
 */
@SuppressWarnings("NonAtomicVolatileUpdate") // Only the connection's thread counts.
public final class ClientSocket {
    private static final int KEEPALIVE_IDLE_SECONDS = 30;
    private static final int KEEPALIVE_INTERVAL_SECONDS = 10;
    private static final int KEEPALIVE_PROBES = 3;
    private static final int PIECE_BYTES = 64 << 10;
    private static final int MAX_AHEAD_BYTES = 1 << 20;

    private final Socket plain;
    private final ReentrantLock readTurn = new ReentrantLock();
    private final Queue<ByteBuffer> ahead = new ConcurrentLinkedQueue<>();
    private Socket socket;
    private InputStream in;
    private OutputStream out;
    /** Each is raised before and after its call, and so is odd during one. */
    private volatile long readTicks;

    private volatile long writeTicks;
    private volatile boolean readingAhead;

    public ClientSocket(Socket accepted) throws IOException {
        plain = accepted;
        socket = accepted;
        in = accepted.getInputStream();
        out = accepted.getOutputStream();
        accepted.setTcpNoDelay(true);
        accepted.setKeepAlive(true);
        setIfKnown(ExtendedSocketOptions.TCP_KEEPIDLE, KEEPALIVE_IDLE_SECONDS);
        setIfKnown(ExtendedSocketOptions.TCP_KEEPINTERVAL, KEEPALIVE_INTERVAL_SECONDS);
        setIfKnown(ExtendedSocketOptions.TCP_KEEPCOUNT, KEEPALIVE_PROBES);
    }

    private void setIfKnown(SocketOption<Integer> option, int value) throws IOException {
        if (plain.supportedOptions().contains(option)) plain.setOption(option, value);
    }

    public InetSocketAddress address() {
        return (InetSocketAddress) plain.getRemoteSocketAddress();
    }

    public void startTls(SSLContext context) {
        try {
            SSLSocket secure = (SSLSocket) context.getSocketFactory().createSocket(plain, null, true);
            secure.setEnabledProtocols(new String[] {"TLSv1.3", "TLSv1.2"});
            secure.startHandshake();
            socket = secure;
            in = secure.getInputStream();
            out = secure.getOutputStream();
        } catch (IOException e) {
            throw new ClientGoneException(e);
        }
    }

    public boolean isEncrypted() {
        return socket instanceof SSLSocket;
    }

    /** Reads at least one byte. */
    int read(byte[] into, int offset, int length) {
        // Raised before the queue is looked at, and tested by the other reader once it has the turn. So this thread
        // never waits for the turn with bytes in the queue.
        readTicks++;
        try {
            if (ahead.isEmpty()) {
                readTurn.lock();
                try {
                    if (ahead.isEmpty()) return readFromClient(into, offset, length);
                } finally {
                    readTurn.unlock();
                }
            }
            ByteBuffer piece = ahead.element();
            int count = Math.min(length, piece.remaining());
            piece.get(into, offset, count);
            if (!piece.hasRemaining()) ahead.remove();
            return count;
        } finally {
            readTicks++;
        }
    }

    private int readFromClient(byte[] into, int offset, int length) {
        try {
            int count = in.read(into, offset, length);
            if (count < 0) throw new ClientGoneException(null);
            return count;
        } catch (IOException e) {
            throw new ClientGoneException(e);
        }
    }

    void write(byte[] bytes, int offset, int length) {
        for (int done = 0; done < length; done += PIECE_BYTES) {
            writeTicks++;
            try {
                out.write(bytes, offset + done, Math.min(PIECE_BYTES, length - done));
            } catch (IOException e) {
                throw new ClientGoneException(e);
            } finally {
                writeTicks++;
            }
        }
    }

    /** Stays the same, and even, for as long as the connection's thread is busy with anything but reading. */
    public long readTicks() {
        return readTicks;
    }

    /** Stays the same, and odd, for as long as the client takes no more of what is written. */
    public long writeTicks() {
        return writeTicks;
    }

    /** Has a new thread wait for the client's next bytes, and tell if it goes away instead. For one caller only. */
    public void readAhead(Runnable onGone) {
        if (readingAhead || ahead.stream().mapToInt(ByteBuffer::capacity).sum() >= MAX_AHEAD_BYTES) return;
        Thread reader = new Thread(null, () -> readOnePiece(onGone), "sengi-read-ahead", 0, false);
        reader.setDaemon(true);
        readingAhead = true;
        try {
            reader.start();
        } catch (OutOfMemoryError noThread) {
            readingAhead = false;
            throw noThread;
        }
    }

    private void readOnePiece(Runnable onGone) {
        readTurn.lock();
        try {
            if (readTicks % 2 != 0) return;
            byte[] piece = new byte[PIECE_BYTES];
            ahead.add(ByteBuffer.wrap(Arrays.copyOf(piece, readFromClient(piece, 0, piece.length))));
        } catch (ClientGoneException gone) {
            onGone.run();
        } finally {
            readTurn.unlock();
            readingAhead = false;
        }
    }

    /** Ends a read, and every later one, but lets a last message be written. For any thread. */
    public void shutInput() {
        try {
            plain.shutdownInput();
        } catch (IOException closedAlready) {
            // Which ends reads as well.
        }
    }

    /** Ends reads and writes at once. For any thread. */
    public void abort() {
        try {
            plain.close();
        } catch (IOException e) {
            // The descriptor is given back all the same.
        }
    }

    /** With TLS it first says goodbye, which may wait for the client. */
    public void close() {
        try {
            if (isEncrypted()) socket.shutdownOutput();
        } catch (IOException goneAlready) {
            // Nobody is left to tell.
        } finally {
            abort();
        }
    }
}
