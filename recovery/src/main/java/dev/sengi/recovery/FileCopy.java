package dev.sengi.recovery;

import dev.sengi.disk.Disk;
import dev.sengi.disk.DiskFile;
import java.io.IOException;
import java.nio.file.NoSuchFileException;

/** Copies a file that may be growing, shrinking or going while it is read. */
final class FileCopy {
    private static final int CHUNK_BYTES = 256 << 10;

    private FileCopy() {}

    static void copyIfPresent(Disk from, Disk to, String name, Runnable checkCancelled) throws IOException {
        try (DiskFile source = from.open(name);
                DiskFile copy = to.openOrCreate(name)) {
            long length = source.length();
            byte[] bytes = new byte[(int) Math.min(CHUNK_BYTES, length)];
            for (long at = 0; at < length; at += bytes.length) {
                checkCancelled.run();
                int read = source.read(at, bytes, 0, bytes.length);
                if (read > 0) copy.write(at, bytes, 0, read);
            }
            copy.sync();
        } catch (NoSuchFileException e) {
            // The log that is copied last has the commit that dropped it.
            if (from.list().contains(name)) throw e;
        }
    }
}
