package dev.sengi.bench.store;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** The least that a durable commit can cost: a small write into space already written, and a sync of the data alone. */
public final class BareSync implements Closeable {
    private static final int FILE_BYTES = 4 << 20;
    private static final int RECORD_BYTES = 256;

    private final FileChannel file;
    private final ByteBuffer record = ByteBuffer.allocateDirect(RECORD_BYTES);
    private long commits;

    public BareSync(Path directory) throws IOException {
        file = new RandomAccessFile(directory.resolve("bare-sync").toFile(), "rw").getChannel();
        // Page by page: after one large write Linux may cache the file in large folios, and sync a whole one each time.
        var page = ByteBuffer.allocate(4096);
        for (long position = 0; position < FILE_BYTES; position += page.capacity()) {
            write(page.clear(), position);
        }
        file.force(true);
    }

    public void commit() throws IOException {
        write(record.clear().putLong(0, commits), commits++ * RECORD_BYTES % FILE_BYTES);
        file.force(false);
    }

    private void write(ByteBuffer bytes, long position) throws IOException {
        while (bytes.hasRemaining()) {
            file.write(bytes, position + bytes.position());
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
