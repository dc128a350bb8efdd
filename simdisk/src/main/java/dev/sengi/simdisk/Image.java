package dev.sengi.simdisk;

import static dev.sengi.disk.Mapping.BLOCK_BYTES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One state of a file's bytes. A block keeps its array until it is cut off, so mappings see later writes. */
final class Image {
    private final List<byte[]> blocks = new ArrayList<>();
    private long length;

    long length() {
        return length;
    }

    /** Sets the length alone: bytes beyond it stay until {@link #eraseFrom}. */
    void setLength(long length) {
        this.length = length;
    }

    byte[] block(int number) {
        while (blocks.size() <= number) {
            blocks.add(new byte[BLOCK_BYTES]);
        }
        return blocks.get(number);
    }

    void get(long position, byte[] into, int offset, int count) {
        transfer(position, into, offset, count, false);
    }

    void put(long position, byte[] from, int offset, int count) {
        transfer(position, from, offset, count, true);
    }

    private void transfer(long position, byte[] array, int offset, int count, boolean intoImage) {
        for (int done = 0; done < count; ) {
            byte[] block = block(blockOf(position + done));
            int within = (int) ((position + done) % BLOCK_BYTES);
            int part = Math.min(count - done, BLOCK_BYTES - within);
            if (intoImage) {
                System.arraycopy(array, offset + done, block, within, part);
            } else {
                System.arraycopy(block, within, array, offset + done, part);
            }
            done += part;
        }
    }

    void eraseFrom(long position) {
        int kept = blocksFor(position);
        if (kept <= blocks.size()) {
            blocks.subList(kept, blocks.size()).clear();
            if (position % BLOCK_BYTES != 0) {
                Arrays.fill(blocks.get(kept - 1), (int) (position % BLOCK_BYTES), BLOCK_BYTES, (byte) 0);
            }
        }
    }

    Image copy() {
        Image copy = new Image();
        blocks.forEach(block -> copy.blocks.add(block.clone()));
        copy.length = length;
        return copy;
    }

    static int blockOf(long position) {
        return Math.toIntExact(position / BLOCK_BYTES);
    }

    static int blocksFor(long bytes) {
        return blockOf(bytes + BLOCK_BYTES - 1);
    }
}
