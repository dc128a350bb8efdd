package dev.sengi.inspect;

import dev.sengi.disk.DiskFile;
import dev.sengi.disk.RealDisk;
import dev.sengi.page.PageHeader;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A page file's whole pages as they lie. A missing file has none. They are read rather than mapped, because a process
 * that has the database open may cut the file at any moment.
 */
final class StoredPages implements Closeable {
    private final @Nullable DiskFile file;
    private final int count;

    StoredPages(Path directory, String name) throws IOException {
        Path path = directory.resolve(name);
        long bytes = Files.isRegularFile(path) ? Files.size(path) : 0;
        count = (int) Math.min(Integer.MAX_VALUE, bytes / PageHeader.PAGE_BYTES);
        file = count == 0 ? null : RealDisk.openReadOnly(directory, false).open(name);
    }

    /** How many pages the file had when it was opened. */
    int count() {
        return count;
    }

    /** Null past the file's end. */
    byte @Nullable [] read(int number) {
        if (file == null) return null;
        byte[] page = new byte[PageHeader.PAGE_BYTES];
        try {
            return file.read((long) number * page.length, page, 0, page.length) == page.length ? page : null;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        if (file != null) file.close();
    }
}
