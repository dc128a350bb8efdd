package dev.sengi.disk;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/**
 * One flat directory of files. Thread-safe; an interrupt neither fails a call nor is cleared by one.
 *
 * <p>Creating, renaming and deleting a file are durable only after {@link #syncDirectory}. Windows refuses to rename,
 * replace or delete a file that is open or mapped, so close it first.
 */
public interface Disk {
    /** Where the directory is, for messages. */
    String location();

    /** The most that a database's tables and indexes may take here, where that is not for a file system to say. */
    default long maxPageBytes() {
        return Long.MAX_VALUE;
    }

    /** About how much more could be written here; {@link Long#MAX_VALUE} if that is not known. */
    default long freeBytes() {
        return Long.MAX_VALUE;
    }

    /** The names of all entries but hidden ones and the system's own, in any order. */
    List<String> list() throws IOException;

    /** Opens a file that exists, or throws {@link java.nio.file.NoSuchFileException}. */
    DiskFile open(String name) throws IOException;

    /** Opens a file, creating it empty if it is missing. */
    DiskFile openOrCreate(String name) throws IOException;

    /** Renames in one atomic step, replacing any file named {@code to}. */
    void rename(String from, String to) throws IOException;

    /** Does nothing if the file is missing. */
    void delete(String name) throws IOException;

    /** Throws {@link java.io.SyncFailedException} if the sync itself fails; after any other failure it may be tried again. */
    void syncDirectory() throws IOException;

    /**
     * Keeps out every other user, in this process or another, until the result is closed. May create the file
     * {@value #LOCK_FILE}.
     *
     * @throws DirectoryInUseException at once, if someone else holds the directory
     */
    Closeable lock() throws IOException;

    /** Whether a failure says that there is no room. The JDK tells only by the system's words, in English. */
    static boolean isFull(IOException failure) {
        return String.valueOf(failure.getMessage())
                .matches("(?is).*(no space left|not enough space|quota exceeded|file too large).*");
    }

    /** Whether a failure says that the process, or the system, can open no more files. */
    static boolean isOutOfDescriptors(IOException failure) {
        return String.valueOf(failure.getMessage()).contains("Too many open files");
    }

    String LOCK_FILE = "lock";
}
