package dev.sengi.guard;

import static java.util.Objects.requireNonNull;

import dev.sengi.disk.Disk;
import dev.sengi.error.CorruptionException;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import dev.sengi.wal.DamageException;
import java.io.IOException;
import java.io.UncheckedIOException;

/** The errors that users get for what goes wrong with files. */
public final class StorageErrors {
    private StorageErrors() {}

    public static String sqlStateOf(IOException failure) {
        if (Disk.isOutOfDescriptors(failure)) return SqlState.INSUFFICIENT_RESOURCES;
        return Disk.isFull(failure) ? SqlState.DISK_FULL : SqlState.IO_ERROR;
    }

    /** Turns the failures of the layers that know no SQLSTATEs into ones that have them. */
    public static RuntimeException translate(RuntimeException failure) {
        if (failure instanceof DamageException)
            return new CorruptionException(String.valueOf(failure.getMessage()), failure);
        if (!(failure instanceof UncheckedIOException unchecked)) return failure;
        IOException cause = requireNonNull(unchecked.getCause());
        String reason = String.valueOf(cause.getMessage());
        if (Disk.isFull(cause)) {
            return new StorageException(
                    SqlState.DISK_FULL,
                    "The disk is full (" + reason + "). Committed data is safe. Make room, then try again.",
                    cause);
        }
        if (Disk.isOutOfDescriptors(cause)) {
            return new StorageException(
                    SqlState.INSUFFICIENT_RESOURCES,
                    "The process has no file descriptor left (" + reason
                            + "). Close some files or raise the limit, then try again.",
                    cause);
        }
        return new StorageException(
                SqlState.IO_ERROR,
                "A file could not be read or written (" + cause
                        + "). Check the disk and its permissions, then try again.",
                cause);
    }
}
