package dev.sengi.disk;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A directory of the file system. It holds nothing open itself: only its files, mappings and lock need closing. */
public final class RealDisk implements Disk {
    /** On Windows the JDK cannot open a directory. NTFS journals its changes, and syncing a file flushes its own. */
    private static final boolean SYNCS_DIRECTORIES = File.separatorChar == '/';

    private static final Set<String> SYSTEM_NAMES = Set.of(
            "lost+found",
            "Thumbs.db",
            "desktop.ini",
            "System Volume Information",
            "$RECYCLE.BIN",
            "@eaDir",
            "#recycle");

    private enum Access {
        WRITE,
        READ_LOCKED,
        READ_UNLOCKED
    }

    private final Path directory;
    private final Access access;

    /** A file is mapped by its path, so open files must hear of renames and deletions. */
    private final Set<RealFile> openFiles = ConcurrentHashMap.newKeySet();

    private RealDisk(Path directory, Access access) throws IOException {
        if (!Files.isDirectory(directory)) {
            throw Files.exists(directory)
                    ? new NotDirectoryException(directory.toString())
                    : new NoSuchFileException(directory.toString(), null, "no such directory");
        }
        this.directory = directory;
        this.access = access;
    }

    /** Opens a directory for reading and writing; if asked, creates it and its missing ancestors, durably. */
    public static RealDisk open(Path directory, boolean createDirectory) throws IOException {
        Path absolute = directory.toAbsolutePath();
        if (createDirectory) {
            create(absolute);
        }
        RealDisk disk = new RealDisk(absolute, Access.WRITE);
        if (createDirectory && disk.list().isEmpty()) {
            syncParent(absolute); // Whoever made it may not have.
        }
        return disk;
    }

    /**
     * Opens a directory without ever creating or changing a file, so it may itself be read-only.
     *
     * @param takeLock whether {@link #lock} keeps writers out, by a lock that readers share; else it does nothing
     */
    public static RealDisk openReadOnly(Path directory, boolean takeLock) throws IOException {
        return new RealDisk(directory.toAbsolutePath(), takeLock ? Access.READ_LOCKED : Access.READ_UNLOCKED);
    }

    private static void create(Path directory) throws IOException {
        Path parent = directory.getParent();
        if (parent == null || Files.exists(directory)) {
            return;
        }
        create(parent);
        try {
            Files.createDirectory(directory);
        } catch (FileAlreadyExistsException e) {
            // Another process won the race, but may not have synced yet.
        }
        syncParent(directory);
    }

    private static void syncParent(Path directory) throws IOException {
        Path parent = directory.toRealPath().getParent();
        if (parent != null && Files.isReadable(parent)) {
            sync(parent);
        }
    }

    private static void sync(Path directory) throws IOException {
        if (SYNCS_DIRECTORIES) {
            force(directory, StandardOpenOption.READ);
        }
    }

    private static void force(Path path, StandardOpenOption mode) throws IOException {
        try (var channel = Descriptors.open(() -> AsynchronousFileChannel.open(path, mode))) {
            RealFile.force(channel, true, path);
        }
    }

    @Override
    public String location() {
        return directory.toString();
    }

    @Override
    public long freeBytes() {
        File place = directory.toFile();
        return place.getTotalSpace() == 0 ? Long.MAX_VALUE : place.getUsableSpace();
    }

    @Override
    @SuppressWarnings("StreamResourceLeak") // The stream is closed here, though it is opened in a lambda.
    public List<String> list() throws IOException {
        List<String> names = new ArrayList<>();
        try (DirectoryStream<Path> entries = Descriptors.open(() -> Files.newDirectoryStream(directory))) {
            for (Path entry : entries) {
                String name = entry.getFileName().toString();
                if (!isOfTheSystem(name)) names.add(name);
            }
        } catch (DirectoryIteratorException e) {
            throw requireNonNull(e.getCause());
        }
        return names;
    }

    /** Whether a file system, a file browser or version control puts an entry of that name into a folder that is otherwise empty. */
    public static boolean isOfTheSystem(String name) {
        return name.startsWith(".") || SYSTEM_NAMES.contains(name);
    }

    @Override
    public DiskFile open(String name) throws IOException {
        return track(
                access == Access.WRITE
                        ? RealFile.forWriting(pathOf(name), false, openFiles::remove)
                        : RealFile.forReading(pathOf(name), openFiles::remove));
    }

    @Override
    public DiskFile openOrCreate(String name) throws IOException {
        requireWritable();
        return track(RealFile.forWriting(pathOf(name), true, openFiles::remove));
    }

    private RealFile track(RealFile file) {
        openFiles.add(file);
        return file;
    }

    @Override
    public void rename(String from, String to) throws IOException {
        requireWritable();
        Path source = pathOf(from);
        Path target = pathOf(to);
        Files.move(source, target, StandardCopyOption.ATOMIC_MOVE);
        openFiles.forEach(file -> file.noteRename(source, target));
        if (!SYNCS_DIRECTORIES) {
            // Else nothing waits for the rename, and commits could be synced under a control file that is then lost.
            force(target, StandardOpenOption.WRITE);
        }
    }

    @Override
    public void delete(String name) throws IOException {
        requireWritable();
        Path path = pathOf(name);
        Files.deleteIfExists(path);
        openFiles.forEach(file -> file.noteDeletion(path));
    }

    @Override
    public void syncDirectory() throws IOException {
        requireWritable();
        sync(directory);
    }

    @Override
    public Closeable lock() throws IOException {
        return access == Access.READ_UNLOCKED ? () -> {} : DirectoryLock.take(directory, access == Access.READ_LOCKED);
    }

    private Path pathOf(String name) throws IOException {
        if (name.equals(LOCK_FILE)) {
            throw new AccessDeniedException(location(), name, "touching the lock file would drop the lock");
        }
        return directory.resolve(name);
    }

    private void requireWritable() throws IOException {
        if (access != Access.WRITE) {
            throw new AccessDeniedException(location(), null, "opened read-only");
        }
    }
}
