package dev.sengi.buffer;

import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Off-heap room for one changed page. */
final class Frame {
    final ByteBuffer bytes;

    /** Whoever clears this owns the frame. */
    final AtomicBoolean free = new AtomicBoolean();

    /** Whether its slab has left the pool. */
    volatile boolean givenUp;

    /** Changed only under that page's exclusive latch. */
    volatile @Nullable Page page;

    /** Spares the frame from one pass of the clock. A lost update costs only an early eviction. */
    boolean recentlyUsed;

    Frame(ByteBuffer bytes) {
        this.bytes = bytes;
    }
}
