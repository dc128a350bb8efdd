package dev.sengi.simdisk;

import static dev.sengi.disk.Mapping.BLOCK_BYTES;

import dev.sengi.disk.DiskFile;
import dev.sengi.disk.Mapping;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/** One opening of a simulated file. */
final class SimulatedFile implements DiskFile {
    private final Device device;
    private final Inode file;
    private final String name;
    private boolean closed;

    /** The caller holds the device's lock. */
    SimulatedFile(Device device, Inode file, String name) {
        this.device = device;
        this.file = file;
        this.name = name;
        device.openFiles++;
    }

    private Inode file() throws IOException {
        if (closed) {
            throw new ClosedChannelException();
        }
        return file;
    }

    @Override
    public long length() throws IOException {
        return device.call(() -> file().length());
    }

    @Override
    public void setLength(long length) throws IOException {
        device.operate(() -> file().setLength(length));
    }

    @Override
    public int read(long position, byte[] into, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, into.length);
        return device.call(() -> file().read(position, into, offset, length));
    }

    @Override
    public void write(long position, byte[] from, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, from.length);
        device.operate(() -> {
            if (++device.writes == device.failAtWrite) {
                int part = device.failedWriteIsShort && length > 0 ? device.random.nextInt(length) : 0;
                file().write(position, from, offset, part);
                throw device.fault("Input/output error");
            }
            long capacity = device.capacityBytes;
            int fitting = capacity == Device.NEVER
                    ? length
                    : file.bytesThatFit(position, length, capacity - device.directory.usedBytes());
            file().write(position, from, offset, fitting);
            if (fitting < length) {
                throw device.fault("No space left on device");
            }
        });
    }

    @Override
    public void sync() throws IOException {
        long covered = device.call(() -> file().changeCount());
        if (device.yieldsInSyncs) {
            letOthersRun();
        }
        device.operate(() -> {
            if (device.admitSync(file::dropUnsyncedData)) {
                file.syncUpTo(covered);
            }
        });
    }

    @SuppressWarnings("ThreadPriorityCheck") // Nothing relies on it: it only makes rare interleavings common.
    private static void letOthersRun() {
        Thread.yield();
    }

    @Override
    public Mapping map(long position, int length) throws IOException {
        return device.callWithDescriptor(() -> {
            if (!device.directory.holds(file())) {
                throw new NoSuchFileException(name, null, "a deleted file cannot be mapped");
            }
            if (position + length > file.length()) {
                throw new IOException(
                        "cannot map %s up to byte %d: it ends at %d".formatted(name, position + length, file.length()));
            }
            if (position % BLOCK_BYTES != 0) {
                throw new IllegalArgumentException("a mapping starts at a block, not at byte " + position);
            }
            device.openMappings++;
            return new View(position, position + length, file.map(position, length));
        });
    }

    @Override
    public void close() {
        device.adjust(() -> {
            device.openFiles -= closed ? 0 : 1;
            closed = true;
        });
    }

    private final class View implements Mapping {
        private final long start;
        private final long end;
        private final byte[][] blocks;
        private volatile boolean unmapped;

        View(long start, long end, byte[][] blocks) {
            this.start = start;
            this.end = end;
            this.blocks = blocks;
        }

        @Override
        public ByteBuffer block(long position) {
            if (unmapped) {
                throw new IllegalStateException("the mapping of " + name + " is closed");
            }
            if (position % BLOCK_BYTES != 0) {
                throw new IllegalArgumentException("no block starts at byte " + position);
            }
            return ByteBuffer.wrap(blocks[Image.blockOf(position - start)]).asReadOnlyBuffer();
        }

        @Override
        public void close() {
            device.adjust(() -> {
                if (!unmapped) {
                    unmapped = true;
                    device.openMappings--;
                    file.unmap(end);
                }
            });
        }
    }
}
