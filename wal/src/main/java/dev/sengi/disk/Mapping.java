package dev.sengi.disk;

import java.nio.ByteBuffer;

/** A read-only view of part of a file. */
public interface Mapping extends AutoCloseable {
    /** The size and alignment of what {@link #block} returns. */
    int BLOCK_BYTES = 8192;

    /** One block, big-endian, by its position in the file. After a write to the block, ask for it again. */
    ByteBuffer block(long position);

    /** Unmaps. Touching a block afterwards may kill the JVM, so no reader may still be inside one. */
    @Override
    void close();
}
