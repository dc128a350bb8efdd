package dev.sengi.tools.archive;

import static java.util.Objects.requireNonNull;

import dev.sengi.disk.DirectoryInUseException;
import dev.sengi.disk.Disk;
import dev.sengi.disk.RealDisk;
import dev.sengi.tools.cli.UsageException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;

/**
 * Makes a restored database appear whole or not at all. It is built in a hidden directory, which then takes the target's
 * name. What a killed restore leaves there is cleared by the next.
 */
final class RestoreTarget implements Closeable {
    private static final String HIDDEN = ".restoring";
    private static final String CONTROL = "control";

    private final Path target;
    private final Path workplace;
    private final RealDisk disk;
    private final Closeable lock;

    RestoreTarget(Path given) throws IOException {
        boolean exists = Files.exists(given);
        if (exists && !Files.isDirectory(given)) throw new UsageException(given + " is a file, not a directory.");
        target = exists ? given.toRealPath() : given.toAbsolutePath().normalize();
        if (exists) requireEmpty(given);
        // A directory that is there may be a volume of its own, which nothing can be renamed onto.
        workplace = exists ? target.resolve(HIDDEN) : target.resolveSibling("." + target.getFileName() + HIDDEN);
        disk = RealDisk.open(workplace, true);
        try {
            lock = disk.lock();
        } catch (DirectoryInUseException e) {
            throw new UsageException("Another restore into " + given + " is running.");
        }
        clear();
    }

    private static void requireEmpty(Path directory) throws IOException {
        if (!RealDisk.open(directory, false).list().isEmpty())
            throw new UsageException(directory + " is not empty. Give a new or empty directory.");
    }

    /** Locked by this object, and empty at first. */
    Disk disk() {
        return disk;
    }

    private void clear() throws IOException {
        for (String name : disk.list()) {
            if (!name.equals(Disk.LOCK_FILE)) disk.delete(name);
        }
    }

    void publish() throws IOException {
        if (Files.exists(target)) requireEmpty(target);
        Path parent = requireNonNull(workplace.getParent());
        lock.close();
        if (parent.equals(target)) {
            // Without its control file a directory is no database.
            List<String> names = disk.list();
            for (String name : names) {
                if (!name.equals(CONTROL)) Files.move(workplace.resolve(name), target.resolve(name));
            }
            RealDisk.open(target, false).syncDirectory();
            Files.move(workplace.resolve(CONTROL), target.resolve(CONTROL), StandardCopyOption.ATOMIC_MOVE);
        } else {
            Files.move(workplace, target, StandardCopyOption.ATOMIC_MOVE);
        }
        RealDisk.open(parent, false).syncDirectory();
    }

    /** Deletes whatever has not been published. */
    @Override
    public void close() throws IOException {
        lock.close();
        if (!Files.exists(workplace)) return;
        try (Stream<Path> files = Files.list(workplace)) {
            for (Path file : files.toList()) Files.delete(file);
            Files.delete(workplace);
        } catch (FileSystemException e) {
            throw new IOException(workplace + " could not be deleted: " + e, e);
        }
    }
}
