package dev.sengi.buffer;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** For each page of a file, its {@link Page} object if it has one, and a byte of hints. Thread-safe. */
final class PageDirectory {
    private static final int CHUNK_BITS = 7;
    private static final int CHUNK_PAGES = 1 << CHUNK_BITS;

    private final ReentrantLock growing = new ReentrantLock();
    private volatile @Nullable Chunk[] chunks = new Chunk[0];

    private static final class Chunk {
        final AtomicReferenceArray<@Nullable Page> pages = new AtomicReferenceArray<>(CHUNK_PAGES);
        final byte[] hints = new byte[CHUNK_PAGES];
    }

    @Nullable
    Page get(int number) {
        return chunkOf(number).pages.get(number % CHUNK_PAGES);
    }

    boolean replace(int number, @Nullable Page old, @Nullable Page page) {
        return chunkOf(number).pages.compareAndSet(number % CHUNK_PAGES, old, page);
    }

    int hints(int number) {
        return Byte.toUnsignedInt(chunkOf(number).hints[number % CHUNK_PAGES]);
    }

    void setHints(int number, int hints) {
        chunkOf(number).hints[number % CHUNK_PAGES] = (byte) hints;
    }

    void forEach(Consumer<Page> action) {
        for (Chunk chunk : chunks) {
            for (int i = 0; chunk != null && i < CHUNK_PAGES; i++) {
                Page page = chunk.pages.get(i);
                if (page != null) action.accept(page);
            }
        }
    }

    private Chunk chunkOf(int number) {
        int index = number >>> CHUNK_BITS;
        @Nullable Chunk[] all = chunks;
        Chunk chunk = index < all.length ? all[index] : null;
        return chunk != null ? chunk : addChunk(index);
    }

    private Chunk addChunk(int index) {
        growing.lock();
        try {
            @Nullable
            Chunk[] all =
                    index < chunks.length ? chunks : Arrays.copyOf(chunks, Math.max(index + 1, 2 * chunks.length));
            Chunk chunk = all[index];
            if (chunk == null) {
                chunk = new Chunk();
                all[index] = chunk;
            }
            chunks = all;
            return chunk;
        } finally {
            growing.unlock();
        }
    }
}
