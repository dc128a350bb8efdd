package dev.sengi.disk;

import static dev.sengi.disk.Mapping.BLOCK_BYTES;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * One file of an overlay. A block that was written lies in a sparse scratch file, at its own position. Any other reads
 * as the original does, as far as that was never cut off, and as zeros beyond.
 */
final class OverlayFile implements DiskFile {
    private final OverlayDisk disk;
    private final @Nullable DiskFile original;
    private final BitSet copied = new BitSet();
    private @Nullable DiskFile scratch;
    private long originalBytes;
    private long length;

    /** Until the first change, mapped blocks are served without the lock. */
    private volatile boolean changed;

    OverlayFile(OverlayDisk disk, @Nullable DiskFile original) throws IOException {
        this.disk = disk;
        this.original = original;
        this.originalBytes = original == null ? 0 : original.length();
        this.length = originalBytes;
    }

    @Override
    public long length() throws IOException {
        return disk.locked(() -> length);
    }

    @Override
    public void setLength(long newLength) throws IOException {
        disk.locked(() -> {
            changed = true;
            int kept = (int) (newLength % BLOCK_BYTES);
            if (newLength < length && kept > 0 && copied.get(blockOf(newLength))) {
                scratch().write(newLength, new byte[BLOCK_BYTES - kept], 0, BLOCK_BYTES - kept);
            }
            int firstGone = blockOf(newLength + BLOCK_BYTES - 1);
            copied.clear(firstGone, Math.max(firstGone, copied.length()));
            originalBytes = Math.min(originalBytes, newLength);
            length = newLength;
            return length;
        });
    }

    @Override
    public int read(long position, byte[] into, int offset, int wanted) throws IOException {
        return disk.locked(() -> {
            int count = (int) Math.max(0, Math.min(wanted, length - position));
            for (int done = 0; done < count; ) {
                int part = partOfBlock(position + done, count - done);
                readInBlock(position + done, into, offset + done, part);
                done += part;
            }
            return count;
        });
    }

    private void readInBlock(long position, byte[] into, int offset, int count) throws IOException {
        int found = 0;
        if (copied.get(blockOf(position))) {
            found = scratch().read(position, into, offset, count);
        } else if (original != null && position < originalBytes) {
            found = original.read(position, into, offset, (int) Math.min(count, originalBytes - position));
        }
        Arrays.fill(into, offset + found, offset + count, (byte) 0);
    }

    @Override
    public void write(long position, byte[] from, int offset, int count) throws IOException {
        disk.locked(() -> {
            changed = true;
            for (int done = 0; done < count; ) {
                int part = partOfBlock(position + done, count - done);
                writeInBlock(position + done, from, offset + done, part);
                done += part;
                length = Math.max(length, position + done);
            }
            return length;
        });
    }

    private void writeInBlock(long position, byte[] from, int offset, int count) throws IOException {
        int block = blockOf(position);
        if (count < BLOCK_BYTES && !copied.get(block)) {
            long start = (long) block * BLOCK_BYTES;
            scratch().write(start, copyOfBlock(start), 0, BLOCK_BYTES);
        }
        scratch().write(position, from, offset, count);
        copied.set(block);
    }

    private byte[] copyOfBlock(long position) throws IOException {
        byte[] block = new byte[BLOCK_BYTES];
        readInBlock(position, block, 0, BLOCK_BYTES);
        return block;
    }

    private DiskFile scratch() throws IOException {
        if (scratch == null) {
            scratch = disk.newScratchFile();
        }
        return scratch;
    }

    private static int blockOf(long position) {
        return Math.toIntExact(position / BLOCK_BYTES);
    }

    private static int partOfBlock(long position, int wanted) {
        return (int) Math.min(wanted, BLOCK_BYTES - position % BLOCK_BYTES);
    }

    @Override
    public void sync() {}

    @Override
    public Mapping map(long position, int count) throws IOException {
        return disk.locked(() -> {
            if (position + count > length) {
                throw new IOException(
                        "cannot map up to byte %d of a file that ends at %d".formatted(position + count, length));
            }
            int inOriginal = (int) Math.max(0, Math.min(count, originalBytes - position));
            return new View(
                    position, count, original == null || inOriginal == 0 ? null : original.map(position, inOriginal));
        });
    }

    /** The changes outlive any one opening; the overlay closes what lies beneath. */
    @Override
    public void close() {}

    private final class View implements Mapping {
        private final long start;
        private final int count;
        private final @Nullable Mapping ofOriginal;
        private volatile @Nullable Mapping ofScratch;
        private volatile boolean closed;

        View(long start, int count, @Nullable Mapping ofOriginal) {
            this.start = start;
            this.count = count;
            this.ofOriginal = ofOriginal;
        }

        @Override
        public ByteBuffer block(long position) {
            if (closed) {
                throw new IllegalStateException("the mapping is closed");
            }
            if (!changed && ofOriginal != null) {
                return ofOriginal.block(position);
            }
            try {
                return disk.locked(() -> currentBlock(position));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private ByteBuffer currentBlock(long position) throws IOException {
            if (copied.get(blockOf(position))) {
                return scratchMapping().block(position);
            }
            if (ofOriginal != null && position + BLOCK_BYTES <= originalBytes) {
                return ofOriginal.block(position);
            }
            return ByteBuffer.wrap(copyOfBlock(position)).asReadOnlyBuffer();
        }

        private Mapping scratchMapping() throws IOException {
            Mapping mapping = ofScratch;
            if (mapping == null) {
                DiskFile file = scratch();
                file.setLength(Math.max(file.length(), start + count));
                mapping = file.map(start, count);
                ofScratch = mapping;
            }
            return mapping;
        }

        @Override
        public void close() {
            closed = true;
            if (ofOriginal != null) {
                ofOriginal.close();
            }
            Mapping mapping = ofScratch;
            if (mapping != null) {
                mapping.close();
            }
        }
    }
}
