package dev.sengi.disk;

import java.io.IOException;

/** Writes a file so that a crash leaves either all of it, or whatever had its name before. */
public final class WholeFile {
    private WholeFile() {}

    @FunctionalInterface
    public interface Content {
        void writeTo(DiskFile file) throws IOException;
    }

    /** Fills a file of the temporary name, which a failure deletes again, and renames it durably. */
    public static void write(Disk disk, String name, String temporaryName, Content content) throws IOException {
        writeTemporary(disk, temporaryName, content);
        disk.rename(temporaryName, name);
        disk.syncDirectory();
    }

    /** The first half of {@link #write}. */
    public static void writeTemporary(Disk disk, String name, Content content) throws IOException {
        try (DiskFile file = disk.openOrCreate(name)) {
            file.setLength(0);
            content.writeTo(file);
            file.sync();
        } catch (IOException e) {
            try {
                disk.delete(name);
            } catch (IOException alsoFailed) {
                e.addSuppressed(alsoFailed);
            }
            throw e;
        }
    }
}
