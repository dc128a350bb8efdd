package dev.sengi.sql.spill;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.sort.TempSpace;
import dev.sengi.type.StreamedValue;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Keeps one session's long parameters and result values in temporary space. There they outlast statements and
 * transactions, and hold no snapshot. Thread-safe.
 */
public final class ValueSpool implements AutoCloseable {
    private final ReentrantLock lock = new ReentrantLock();
    private final Set<Lease> leases = new HashSet<>();
    private final ReferenceQueue<Object> forgotten = new ReferenceQueue<>();
    private boolean closed;

    /** The bytes of one value. They are given back once no lease is left on them. */
    private static final class Extent {
        final TempSpace space = new TempSpace();
        int leases;
    }

    /** A right to read an extent. It ends when it is released, or after its holder has been garbage collected. */
    static final class Lease extends WeakReference<Object> {
        private final Extent extent;

        private Lease(Object holder, Extent extent, ReferenceQueue<Object> queue) {
            super(holder, queue);
            this.extent = extent;
        }
    }

    /**
     * Reads a text's UTF-8, or a bytea, to its end. Returns a {@link SpooledValue} for the caller to release, or the
     * whole value if it is short or no temporary file can be made.
     */
    public Object keep(Kind kind, InputStream in) throws IOException {
        byte[] buffer = in.readNBytes(StreamedValue.MIN_BYTES);
        if (buffer.length < StreamedValue.MIN_BYTES) return whole(kind, buffer);
        Lease lease = leaseNewExtent(in);
        try {
            try {
                append(lease, buffer, buffer.length);
            } catch (StorageException noTemporarySpace) {
                PushbackInputStream all = new PushbackInputStream(in, buffer.length);
                all.unread(buffer);
                return whole(kind, all.readNBytes(StreamedValue.MAX_BYTES + 1));
            }
            int length = buffer.length;
            for (int count = buffer.length; count == buffer.length; ) {
                count = in.readNBytes(buffer, 0, buffer.length);
                length += count;
                StreamedValue.requireWithinLimit(length);
                append(lease, buffer, count);
            }
            return new SpooledValue(kind, length, this, lease);
        } finally {
            release(lease);
            Reference.reachabilityFence(in);
        }
    }

    static Object whole(Kind kind, byte[] raw) {
        StreamedValue.requireWithinLimit(raw.length);
        return kind == Kind.TEXT ? new String(raw, UTF_8) : raw;
    }

    private Lease leaseNewExtent(Object holder) {
        lock.lock();
        try {
            if (closed) throw gone();
            for (Reference<?> lost = forgotten.poll(); lost != null; lost = forgotten.poll()) release((Lease) lost);
            return lease(holder, new Extent());
        } finally {
            lock.unlock();
        }
    }

    private Lease lease(Object holder, Extent extent) {
        Lease lease = new Lease(holder, extent, forgotten);
        leases.add(lease);
        extent.leases++;
        return lease;
    }

    /** Another lease on the same extent. */
    Lease share(Lease lease, Object holder) {
        lock.lock();
        try {
            return lease(holder, extentOf(lease));
        } finally {
            lock.unlock();
        }
    }

    private void append(Lease lease, byte[] bytes, int length) {
        lock.lock();
        try {
            extentOf(lease).space.append(bytes, 0, length);
        } finally {
            lock.unlock();
        }
    }

    void read(Lease lease, int position, byte[] into, int offset, int length) {
        lock.lock();
        try {
            extentOf(lease).space.read(position, into, offset, length);
        } finally {
            lock.unlock();
        }
    }

    /** The space of a lease that has ended may hold another value by now. */
    private Extent extentOf(Lease lease) {
        if (!leases.contains(lease)) throw gone();
        return lease.extent;
    }

    /** Does nothing the second time. */
    void release(Lease lease) {
        lock.lock();
        try {
            if (leases.remove(lease) && --lease.extent.leases == 0) lease.extent.space.close();
        } finally {
            lock.unlock();
        }
    }

    /** Ends every lease. */
    @Override
    public void close() {
        lock.lock();
        try {
            closed = true;
            List.copyOf(leases).forEach(this::release);
        } finally {
            lock.unlock();
        }
    }

    private static SengiException gone() {
        return new SengiException(
                SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE,
                "The long value is gone, because its stream or its connection has been closed. Read it before that.");
    }
}
