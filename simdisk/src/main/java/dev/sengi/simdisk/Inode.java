package dev.sengi.simdisk;

import static dev.sengi.disk.Mapping.BLOCK_BYTES;
import static dev.sengi.simdisk.SimulatedDisk.SECTOR_BYTES;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A file, whatever its name: what reads see, what the medium holds, and the changes that lie between the two. */
final class Inode {
    /** Beyond this the oldest changes reach the medium unasked, as a kernel's would. It bounds memory. */
    private static final long MAX_UNSYNCED_BYTES = 16 << 20;

    private interface Change {
        /** Asks of each part that could reach the medium by itself whether it does. */
        void applyTo(Image medium, BooleanSupplier arrives);

        default int bytes() {
            return 0;
        }
    }

    /** Whole sectors, as they stood just after a write. */
    private static final class Sectors implements Change {
        private final long position;
        private final byte[] content;
        private boolean dropped;

        Sectors(long position, byte[] content) {
            this.position = position;
            this.content = content;
        }

        @Override
        public void applyTo(Image medium, BooleanSupplier arrives) {
            for (int offset = 0; offset < content.length && !dropped; offset += SECTOR_BYTES) {
                if (arrives.getAsBoolean()) {
                    medium.put(position + offset, content, offset, SECTOR_BYTES);
                }
            }
        }

        @Override
        public int bytes() {
            return content.length;
        }
    }

    private record Resize(long length, boolean cuts) implements Change {
        @Override
        public void applyTo(Image medium, BooleanSupplier arrives) {
            if (arrives.getAsBoolean()) {
                medium.setLength(length);
                if (cuts) {
                    medium.eraseFrom(length);
                }
            }
        }
    }

    private final Image cache;
    private final Image medium;
    private final Deque<Change> unsynced = new ArrayDeque<>();

    /** The blocks that take room. Growing a file leaves a hole, so the disk is found full only by a write. */
    private final BitSet allocated = new BitSet();

    private final List<Long> mappedEnds = new ArrayList<>();
    private long unsyncedBytes;
    private long changesSettled;

    Inode() {
        this(new Image(), new Image());
    }

    private Inode(Image cache, Image medium) {
        this.cache = cache;
        this.medium = medium;
    }

    long length() {
        return cache.length();
    }

    long usedBytes() {
        return (long) allocated.cardinality() * BLOCK_BYTES;
    }

    /** How many of the bytes can be written before more than {@code room} is newly taken. */
    int bytesThatFit(long position, int count, long room) {
        long left = room;
        for (int block = Image.blockOf(position); block < Image.blocksFor(position + count); block++) {
            if (!allocated.get(block)) {
                left -= BLOCK_BYTES;
                if (left < 0) {
                    return (int) Math.max(0, (long) block * BLOCK_BYTES - position);
                }
            }
        }
        return count;
    }

    int read(long position, byte[] into, int offset, int wanted) {
        int count = (int) Math.max(0, Math.min(wanted, length() - position));
        cache.get(position, into, offset, count);
        return count;
    }

    void write(long position, byte[] from, int offset, int count) {
        if (count == 0) {
            return;
        }
        long end = position + count;
        cache.put(position, from, offset, count);
        allocated.set(Image.blockOf(position), Image.blocksFor(end));
        long first = position - position % SECTOR_BYTES;
        byte[] sectors = new byte[(int) ((end - first + SECTOR_BYTES - 1) / SECTOR_BYTES * SECTOR_BYTES)];
        cache.get(first, sectors, 0, sectors.length);
        note(new Sectors(first, sectors));
        if (end > length()) {
            setLength(end);
        }
    }

    void setLength(long length) {
        boolean cuts = length < length();
        if (cuts) {
            if (mappedEnds.stream().anyMatch(end -> end > length)) {
                throw new AssertionError("a file was cut to " + length + " bytes while mapped beyond that");
            }
            cache.eraseFrom(length);
            allocated.clear(Image.blocksFor(length), Image.blocksFor(length()));
        }
        cache.setLength(length);
        note(new Resize(length, cuts));
    }

    private void note(Change change) {
        unsynced.add(change);
        unsyncedBytes += change.bytes();
        while (unsyncedBytes > MAX_UNSYNCED_BYTES) {
            syncUpTo(changesSettled + 1);
        }
    }

    /** Counts the changes ever made, for {@link #syncUpTo}. */
    long changeCount() {
        return changesSettled + unsynced.size();
    }

    void syncUpTo(long changeCount) {
        for (; changesSettled < changeCount; changesSettled++) {
            Change change = unsynced.remove();
            unsyncedBytes -= change.bytes();
            change.applyTo(medium, () -> true);
        }
    }

    /** Marks the unsynced sectors clean without writing them, as Linux does when a sync fails. */
    void dropUnsyncedData() {
        for (Change change : unsynced) {
            if (change instanceof Sectors sectors) {
                sectors.dropped = true;
            }
        }
    }

    byte[][] map(long position, int count) {
        mappedEnds.add(position + count);
        byte[][] blocks = new byte[count / BLOCK_BYTES][];
        for (int i = 0; i < blocks.length; i++) {
            blocks[i] = cache.block(Image.blockOf(position) + i);
        }
        return blocks;
    }

    void unmap(long end) {
        mappedEnds.remove(Long.valueOf(end));
    }

    /** Syncs the file, then changes it behind the back of whoever has it open. */
    void damage(Consumer<Image> harm) {
        syncUpTo(changeCount());
        harm.accept(cache);
        harm.accept(medium);
    }

    Inode afterPowerCut(BooleanSupplier arrives) {
        Image left = medium.copy();
        unsynced.forEach(change -> change.applyTo(left, arrives));
        left.eraseFrom(left.length());
        Inode survivor = new Inode(left.copy(), left);
        survivor.allocated.or(allocated.get(0, Image.blocksFor(left.length())));
        return survivor;
    }

    Inode copy() {
        Inode copy = new Inode(cache.copy(), medium.copy());
        copy.allocated.or(allocated);
        for (Change change : unsynced) {
            if (!(change instanceof Sectors sectors)) {
                copy.note(change);
            } else if (!sectors.dropped) {
                copy.note(new Sectors(sectors.position, sectors.content));
            }
        }
        return copy;
    }
}
