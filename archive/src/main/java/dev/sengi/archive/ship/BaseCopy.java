package dev.sengi.archive.ship;

import dev.sengi.archive.format.ArchiveNames;
import dev.sengi.archive.format.Base;
import dev.sengi.archive.format.BasePart;
import dev.sengi.archive.format.Envelope;
import dev.sengi.archive.store.ObjectStore;
import dev.sengi.disk.DiskFile;
import dev.sengi.disk.Mapping;
import dev.sengi.recovery.ControlFile;
import dev.sengi.spi.LogSource;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * The taking of one base, an object at a time, so that a failed request loses no work. As in a backup, a page may be
 * caught half-written, but any such page has an image in the log after the checkpoint. Not thread-safe.
 */
final class BaseCopy {
    private static final int STRETCH_BYTES = 32 * Mapping.BLOCK_BYTES;

    final Run run;
    private final LocalFiles local;
    private final ObjectStore store;
    private final int partBytes;
    private final ControlFile checkpoint;
    private final String key;
    private final Deque<String> files = new ArrayDeque<>();

    private long offset;
    /** Of the first file when it was first read. What it gains later is in the log. */
    private long length = -1;

    private long partCount;
    private long pageBytes;
    /** Where the log ended once all had been read; 0 until then. */
    private long consistentLsn;

    private @Nullable Envelope pending;
    private @Nullable Base finished;

    BaseCopy(Run run, LocalFiles local, ObjectStore store, int partBytes) throws IOException {
        this.run = run;
        this.local = local;
        this.store = store;
        this.partBytes = partBytes;
        long firstPiece = run.tail.number() + 1;
        this.checkpoint = local.use(source -> source.checkpointer().checkpoint(false));
        if (checkpoint.durableLsn() == checkpoint.redoLsn())
            throw new IOException("the database's log cannot be written");
        this.key = ArchiveNames.baseKey(firstPiece, checkpoint.redoLsn());
        local.use(source -> files.addAll(source.disk().list().stream()
                .filter(source.holdsPages())
                .sorted()
                .toList()));
    }

    /** Whether all that is left is for the pieces to catch up. */
    boolean awaitsLog() {
        return pending == null && consistentLsn > run.tail.lsn();
    }

    /** Stores at most one object. Returns the base once it is whole. */
    @Nullable
    Base step() throws IOException {
        if (pending == null && !files.isEmpty()) pending = local.use(this::readPart);
        if (pending == null && consistentLsn == 0)
            consistentLsn = local.use(source -> source.log().durableLsn());
        if (pending == null && !awaitsLog()) pending = manifest();
        Envelope object = pending;
        if (object == null) return null;
        if (!store.claim(object.name(), object.bytes())) throw new NameTakenException(object.name());
        pending = null;
        return finished;
    }

    /** The base cannot be finished, and another must be begun. */
    static final class NameTakenException extends IOException {
        private static final long serialVersionUID = 1L;

        NameTakenException(String name) {
            super(name + " holds something else");
        }
    }

    /** If it throws, the next call reads the same part. */
    @SuppressWarnings("ByteBufferBackingArray") // A whole array.
    private Envelope readPart(LogSource source) throws IOException {
        ByteBuffer body = ByteBuffer.allocate(partBytes + STRETCH_BYTES + BasePart.STRETCH_OVERHEAD);
        byte[] bytes = new byte[STRETCH_BYTES];
        long at = offset;
        long end = length;
        long copied = 0;
        int filesDone = 0;
        for (String name : files) {
            try (DiskFile file = source.disk().open(name)) {
                if (end < 0) end = file.length();
                do {
                    int wanted = (int) Math.min(STRETCH_BYTES, end - at);
                    int read = file.read(at, bytes, 0, wanted);
                    BasePart.add(body, name, bytes, read);
                    at += read;
                    copied += read;
                    if (read < wanted) end = at;
                } while (at < end && body.position() < partBytes);
                if (at < end) break;
            } catch (NoSuchFileException e) {
                // The log has the commit that dropped it.
                if (source.disk().list().contains(name)) throw e;
            }
            filesDone++;
            at = 0;
            end = -1;
            if (body.position() >= partBytes) break;
        }
        Envelope part = BasePart.seal(run.timeline, key, partCount, Arrays.copyOf(body.array(), body.position()));
        for (; filesDone > 0; filesDone--) files.remove();
        offset = at;
        length = end;
        pageBytes += copied;
        partCount++;
        return part;
    }

    private Envelope manifest() {
        Run.Tail tail = run.tail;
        Base base = new Base(
                run.timeline,
                key,
                run.start,
                tail.number(),
                tail.checksum(),
                tail.untilMicros(),
                partCount,
                pageBytes,
                checkpoint.segmentBytes(),
                checkpoint.salt(),
                checkpoint.redoLsn());
        Envelope manifest = base.seal(checkpoint.state());
        finished = base;
        return manifest;
    }
}
