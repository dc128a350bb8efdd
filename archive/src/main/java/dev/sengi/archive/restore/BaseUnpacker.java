package dev.sengi.archive.restore;

import dev.sengi.archive.format.ArchiveReader;
import dev.sengi.archive.format.BadObjectException;
import dev.sengi.archive.format.Base;
import dev.sengi.archive.format.BasePart;
import dev.sengi.archive.work.ReadAhead;
import dev.sengi.disk.Disk;
import dev.sengi.disk.DiskFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Writes a base's page files into an empty directory. */
public final class BaseUnpacker implements AutoCloseable {
    private final Disk target;
    private String name = "";
    private @Nullable DiskFile file;
    private long offset;

    private BaseUnpacker(Disk target) {
        this.target = target;
    }

    /**
     * A failure of the archive is checked, and one of the target is an {@link UncheckedIOException}.
     *
     * @param progress is given the bytes written so far
     */
    public static void unpack(ArchiveReader reader, Base base, Disk target, boolean parallel, LongConsumer progress)
            throws IOException {
        long written = 0;
        try (BaseUnpacker unpacker = new BaseUnpacker(target);
                ReadAhead<List<BasePart.Stretch>> parts =
                        new ReadAhead<>(0, base.partCount(), parallel, index -> reader.part(base, index))) {
            while (parts.hasNext()) {
                for (BasePart.Stretch stretch : parts.next()) written += unpacker.write(stretch);
                progress.accept(written);
            }
            unpacker.finish();
        }
        if (written != base.pageBytes()) throw new BadObjectException(base.name(), "does not match its parts");
    }

    @SuppressWarnings("ByteBufferBackingArray") // A whole array.
    private int write(BasePart.Stretch stretch) {
        try {
            if (file == null || !stretch.file().equals(name)) {
                syncAndClose();
                name = stretch.file();
                offset = 0;
                file = target.openOrCreate(name);
            }
            ByteBuffer bytes = stretch.bytes();
            if (bytes.hasRemaining()) file.write(offset, bytes.array(), bytes.position(), bytes.remaining());
            offset += bytes.remaining();
            return bytes.remaining();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void finish() {
        try {
            syncAndClose();
            target.syncDirectory();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void syncAndClose() throws IOException {
        if (file != null) file.sync();
        close();
    }

    @Override
    public void close() {
        DiskFile open = file;
        file = null;
        try {
            if (open != null) open.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
