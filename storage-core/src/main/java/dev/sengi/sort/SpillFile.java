package dev.sengi.sort;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;

/** Sorted runs, end to end in one {@link TempSpace}; an entry is its length (4) and its bytes. */
final class SpillFile implements AutoCloseable {
    static final int BUFFER_BYTES = 64 * 1024;

    private final TempSpace space;
    private final ByteBuffer unwritten = ByteBuffer.allocate(BUFFER_BYTES);
    private final LongArrayList runEnds = new LongArrayList();

    SpillFile(Path directory) {
        space = new TempSpace(directory);
    }

    /** All writing comes before any reading. */
    void write(byte[] bytes, int offset, int length) {
        if (unwritten.remaining() - Integer.BYTES < length) flush();
        unwritten.putInt(length);
        if (length <= unwritten.remaining()) {
            unwritten.put(bytes, offset, length);
        } else {
            flush();
            space.append(bytes, offset, length);
        }
    }

    void endRun() {
        flush();
        runEnds.addLong(space.length());
    }

    private void flush() {
        space.append(unwritten.array(), 0, unwritten.position());
        unwritten.clear();
    }

    int runCount() {
        return runEnds.size();
    }

    List<Run> runs(int from, int to) {
        List<Run> runs = new ArrayList<>();
        for (int i = from; i < to; i++) runs.add(new Run(i == 0 ? 0 : runEnds.getLong(i - 1), runEnds.getLong(i)));
        return runs;
    }

    @Override
    public void close() {
        space.close();
    }

    /** Reads one run's entries in order. */
    final class Run {
        private final ByteBuffer unread;
        private final long end;
        private long position;

        private Run(long start, long end) {
            this.unread = ByteBuffer.allocate((int) Math.min(BUFFER_BYTES, end - start))
                    .limit(0);
            this.position = start;
            this.end = end;
        }

        byte @Nullable [] next() {
            if (unread.remaining() < Integer.BYTES) {
                if (position == end) return null;
                refill();
            }
            int length = unread.getInt();
            if (length < 0 || length > unread.remaining() + (end - position)) {
                throw space.failure(new IOException("it does not hold what was written to it"));
            }
            byte[] entry = new byte[length];
            int buffered = Math.min(length, unread.remaining());
            unread.get(entry, 0, buffered);
            if (buffered < length) read(entry, buffered, length - buffered);
            return entry;
        }

        private void refill() {
            unread.compact();
            int count = (int) Math.min(unread.remaining(), end - position);
            read(unread.array(), unread.position(), count);
            unread.position(unread.position() + count).flip();
        }

        private void read(byte[] into, int offset, int count) {
            space.read(position, into, offset, count);
            position += count;
        }
    }
}
