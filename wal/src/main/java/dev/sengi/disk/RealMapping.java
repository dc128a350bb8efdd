package dev.sengi.disk;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.atomic.AtomicBoolean;

/** Part of a file, mapped read-only through a channel that is thrown away at once. */
final class RealMapping implements Mapping {
    private static final Mapper MAPPER = Mapper.forThisRuntime();

    private final long start;
    private final ByteBuffer bytes;
    private final Runnable unmap;
    private final AtomicBoolean closed = new AtomicBoolean();

    private RealMapping(long start, Mapper.Region region) {
        this.start = start;
        this.bytes = region.bytes();
        this.unmap = region.unmap();
    }

    /** An interrupt costs only the channel: the mapping is tried again, and the flag is put back. */
    static RealMapping of(Path path, long position, int length) throws IOException {
        boolean interrupted = false;
        try {
            while (true) {
                interrupted |= Thread.interrupted();
                try (FileChannel channel = FileChannel.open(path, StandardOpenOption.READ)) {
                    return new RealMapping(position, MAPPER.map(channel, position, length));
                } catch (ClosedByInterruptException e) {
                    interrupted = true;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public ByteBuffer block(long position) {
        if (closed.get()) {
            throw new IllegalStateException("the mapping is closed");
        }
        return bytes.slice(Math.toIntExact(position - start), BLOCK_BYTES);
    }

    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            unmap.run();
        }
    }
}
