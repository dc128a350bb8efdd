package dev.sengi.disk;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Part of a file, mapped read-only through a channel that is thrown away at once. */
final class RealMapping implements Mapping {
    private final long start;
    private final OffHeap memory;

    private RealMapping(long start, OffHeap memory) {
        this.start = start;
        this.memory = memory;
    }

    /** An interrupt costs only the channel: the mapping is tried again, and the flag is put back. */
    static RealMapping of(Path path, long position, int length) throws IOException {
        boolean interrupted = false;
        try {
            while (true) {
                interrupted |= Thread.interrupted();
                try (FileChannel channel = Descriptors.open(() -> FileChannel.open(path, StandardOpenOption.READ))) {
                    return new RealMapping(position, OffHeap.map(channel, position, length));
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
        return memory.slice(Math.toIntExact(position - start), BLOCK_BYTES);
    }

    @Override
    public void close() {
        memory.free();
    }
}
