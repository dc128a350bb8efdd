package dev.sengi.sql.batch;

import static dev.sengi.type.ColumnVector.BATCH_ROWS;

import dev.sengi.codec.ByteWriter;
import dev.sengi.sort.TempSpace;
import dev.sengi.sql.spill.Spillable;
import dev.sengi.type.ColumnVector;
import dev.sengi.type.StreamedValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rows that did not fit in memory, divided by the hashes of their keys. They lie in one temporary space, in chunks of up
 * to a batch. Each level of partitioning goes by other bits of the hash.
 */
final class Partitions implements Spillable {
    private static final int BITS = 5;
    static final int COUNT = 1 << BITS;

    private static final int MORSEL_CHUNKS = 4;
    private static final long FEWEST_CHUNK_BYTES = 8 << 10;
    private static final long MOST_CHUNK_BYTES = 128 << 10;

    private record Chunk(long position, int length) {}

    private final class Partition {
        final List<Chunk> chunks = new ArrayList<>();
        final SelectionVector share = new SelectionVector();
        BatchStore unwritten = new BatchStore(layout);
        long rows;
        long bytes;
    }

    private final BatchRun run;
    private final List<Place> layout;
    private final int level;
    private final long chunkBytes;
    private final Partition[] partitions = new Partition[COUNT];
    private final TempSpace space = new TempSpace();
    private final List<StreamedValue> aside = new ArrayList<>();
    private final ByteWriter scratch = new ByteWriter();

    Partitions(BatchRun run, List<Place> layout, int level) {
        this.run = run;
        this.layout = layout;
        this.level = level;
        chunkBytes = Math.max(FEWEST_CHUNK_BYTES, Math.min(MOST_CHUNK_BYTES, run.workBytes / COUNT / 2));
        Arrays.setAll(partitions, number -> new Partition());
        run.closingAtEnd(space::close);
    }

    void add(Batch batch, SelectionVector rows, long[] hashes) {
        for (int i = 0; i < rows.count; i++) {
            int row = rows.rows[i];
            partitions[(int) (Long.rotateLeft(hashes[row], BITS * level) >>> (Long.SIZE - BITS))].share.add(row);
        }
        for (Partition partition : partitions) {
            if (partition.share.count == 0) continue;
            BatchStore unwritten = partition.unwritten;
            if (unwritten.size() + partition.share.count > BATCH_ROWS) write(partition);
            unwritten.append(batch, partition.share);
            partition.share.count = 0;
            if (unwritten.bytes() > chunkBytes) write(partition);
        }
    }

    /** For when all rows have been added. */
    void finish() {
        for (Partition partition : partitions) {
            if (partition.unwritten.size() > 0) write(partition);
            partition.unwritten = new BatchStore(layout);
        }
    }

    private void write(Partition partition) {
        scratch.reset();
        ChunkCodec.write(partition.unwritten, scratch, aside);
        partition.chunks.add(new Chunk(space.length(), scratch.length()));
        partition.rows += partition.unwritten.size();
        partition.bytes += partition.unwritten.bytes();
        partition.unwritten.clear();
        space.append(scratch.array(), 0, scratch.length());
    }

    long rows(int partition) {
        return partitions[partition].rows;
    }

    /** What the partition's rows would take in a {@link BatchStore}. */
    long bytes(int partition) {
        return partitions[partition].bytes;
    }

    /** One partition's rows. It may be asked for again. */
    Flow flow(int partition) {
        List<Chunk> chunks = partitions[partition].chunks;
        int morsels = (chunks.size() + MORSEL_CHUNKS - 1) / MORSEL_CHUNKS;
        return Flow.of(run, layout, new Pipeline(morsels, lane -> new ChunkSource(chunks)));
    }

    /** What an operator makes of each partition in turn. The space is given back after the last. */
    Flow each(List<Place> columns, IntFunction<Flow> operator) {
        PrimitiveIterator.OfInt numbers = IntStream.range(0, COUNT).iterator();
        return Flow.series(run, columns, () -> {
            if (numbers.hasNext()) return operator.apply(numbers.nextInt());
            close();
            return null;
        });
    }

    @Override
    public void close() {
        space.close();
    }

    private final class ChunkSource implements BatchSource {
        private final List<Chunk> chunks;
        private byte[] bytes = {};
        private int next;
        private int end;

        private final Batch batch = new Batch(layout) {
            @Override
            ColumnVector load(int column) {
                return own(column);
            }
        };

        ChunkSource(List<Chunk> chunks) {
            this.chunks = chunks;
        }

        @Override
        public void start(int morsel) {
            next = morsel * MORSEL_CHUNKS;
            end = Math.min(chunks.size(), next + MORSEL_CHUNKS);
        }

        @Override
        public @Nullable Batch next() {
            if (next == end) return null;
            Chunk chunk = chunks.get(next++);
            if (bytes.length < chunk.length + Long.BYTES)
                bytes = new byte[chunk.length + chunk.length / 4 + Long.BYTES];
            space.read(chunk.position, bytes, 0, chunk.length);
            ChunkCodec.read(bytes, batch, layout.size(), aside);
            return batch;
        }
    }
}
