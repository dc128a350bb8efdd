package dev.sengi.tools.inspect;

import dev.sengi.page.PageHeader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import net.openhft.chronicle.bytes.MappedBytes;
import org.jspecify.annotations.Nullable;

/** A page file's whole pages as they lie, through a read-only mapping. A missing file has none. */
final class MappedPages implements AutoCloseable {
    private final @Nullable MappedBytes mapped;
    private final int count;

    MappedPages(Path file) throws IOException {
        count = Files.isRegularFile(file)
                ? (int) Math.min(Integer.MAX_VALUE, Files.size(file) / PageHeader.PAGE_BYTES)
                : 0;
        mapped = count == 0
                ? null
                : MappedBytes.singleMappedBytes(file.toFile(), (long) count * PageHeader.PAGE_BYTES, true);
    }

    int count() {
        return count;
    }

    /** A copy, since the file may change under us; null past the file's end. */
    byte @Nullable [] read(int number) {
        if (mapped == null || number >= count) return null;
        byte[] page = new byte[PageHeader.PAGE_BYTES];
        mapped.bytesStore().read((long) number * PageHeader.PAGE_BYTES, page, 0, page.length);
        return page;
    }

    @Override
    public void close() {
        if (mapped != null) mapped.close();
    }
}
