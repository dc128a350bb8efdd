package dev.sengi.archive.store;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Objects as files. Each is written under a hidden name, and then linked to its own, which fails if that is taken. */
public final class DirectoryStore implements ObjectStore {
    private static final String UNFINISHED = ".unfinished-";
    private static final Duration ABANDONED_AFTER = Duration.ofDays(1);
    /** A process may hold a file's lock only once. */
    private static final ReentrantLock RENAMING = new ReentrantLock();

    private static final SecureRandom NAMES = new SecureRandom();

    private final Path root;
    /** Once it has been there, a missing directory is a volume that has gone away, and is not made again. */
    private volatile boolean seen;

    /** So is one that has become empty, which is what a mount point looks like without its volume. */
    private volatile boolean seenFilled;

    private volatile boolean swept;

    public DirectoryStore(Path root) {
        this.root = root.toAbsolutePath().normalize();
    }

    @Override
    public String location() {
        return root.toString();
    }

    @Override
    public boolean create(String name, byte[] bytes) throws IOException {
        if (!isPresent()) makeFolder(root);
        if (!swept) deleteAbandoned();
        Path target = root.resolve(name);
        Path folder = Objects.requireNonNull(target.getParent());
        Path temporary = root.resolve(UNFINISHED + Long.toHexString(NAMES.nextLong()));
        try {
            write(temporary, bytes);
            makeFolder(folder);
            boolean created = publish(temporary, target);
            // Also if the name was taken, perhaps by a try of ours that got no further.
            sync(folder);
            return created;
        } finally {
            Files.deleteIfExists(temporary);
        }
    }

    private static void write(Path path, byte[] bytes) throws IOException {
        try (FileChannel file = FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            // In slices, or the JDK keeps a direct buffer of the whole size for this thread.
            for (int at = 0; at < bytes.length; )
                at += file.write(ByteBuffer.wrap(bytes, at, Math.min(256 << 10, bytes.length - at)));
            file.force(true);
        }
    }

    private boolean publish(Path temporary, Path target) throws IOException {
        try {
            try {
                Files.createLink(target, temporary);
            } catch (FileAlreadyExistsException taken) {
                throw taken;
            } catch (UnsupportedOperationException | FileSystemException noLinks) {
                renameUnderLock(temporary, target);
            }
            return true;
        } catch (FileAlreadyExistsException taken) {
            return false;
        }
    }

    /** For a file system without links, where testing the name and taking it are two steps. */
    private void renameUnderLock(Path temporary, Path target) throws IOException {
        RENAMING.lock();
        try (FileChannel lock =
                FileChannel.open(root.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            lock.lock();
            Files.move(temporary, target);
        } finally {
            RENAMING.unlock();
        }
    }

    private static void makeFolder(Path folder) throws IOException {
        Path parent = folder.getParent();
        if (parent == null || Files.isDirectory(folder)) return;
        makeFolder(parent);
        try {
            Files.createDirectory(folder);
        } catch (FileAlreadyExistsException e) {
            if (!Files.isDirectory(folder)) throw new IOException(folder + " is a file, not a directory", e);
        }
        if (Files.isReadable(parent)) sync(parent);
    }

    /** On Windows the JDK cannot open a directory, and NTFS journals its changes. */
    private static void sync(Path folder) throws IOException {
        if (File.separatorChar != '/') return;
        try (FileChannel channel = FileChannel.open(folder, StandardOpenOption.READ)) {
            channel.force(true);
        }
    }

    private void deleteAbandoned() throws IOException {
        swept = true;
        try (DirectoryStream<Path> files = Files.newDirectoryStream(root, UNFINISHED + "*")) {
            long oldest = Instant.now().minus(ABANDONED_AFTER).toEpochMilli();
            for (Path file : files) {
                long modified = file.toFile().lastModified();
                if (modified != 0 && modified < oldest) Files.deleteIfExists(file);
            }
        }
    }

    private boolean isPresent() throws IOException {
        boolean present = Files.isDirectory(root);
        if (!present && Files.exists(root)) throw new IOException("it is a file, not a directory");
        // A mount point stays, so whoever makes the directory again means it to be filled.
        if (!present) seenFilled = false;
        if (!present && seen) throw new IOException("the directory has gone away");
        if (!present) return false;
        seen = true;
        if (isFilled()) seenFilled = true;
        else if (seenFilled) throw new IOException("the directory has become empty, as if its volume had gone away");
        return true;
    }

    private boolean isFilled() throws IOException {
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(root, "[!.]*")) {
            return entries.iterator().hasNext();
        }
    }

    @Override
    public byte @Nullable [] read(String name) throws IOException {
        Path file = root.resolve(name);
        try {
            if (Files.size(file) > MAX_OBJECT_BYTES) throw new IOException(name + " is too large to be an archive's");
            return Files.readAllBytes(file);
        } catch (NoSuchFileException e) {
            isPresent();
            return null;
        }
    }

    @Override
    public List<String> list(String folder, String after) throws IOException {
        List<String> names = new ArrayList<>();
        if (isPresent()) collect(folder, after, names);
        Collections.sort(names);
        return names;
    }

    private void collect(String folder, String after, List<String> names) throws IOException {
        if (folder.compareTo(after) < 0 && !after.startsWith(folder)) return;
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(root.resolve(folder))) {
            for (Path entry : entries) {
                String name = folder + entry.getFileName();
                if (name.compareTo(after) <= 0 && !after.startsWith(name + "/")) continue;
                if (Files.isDirectory(entry)) collect(name + "/", after, names);
                else if (name.compareTo(after) > 0) names.add(name);
            }
        } catch (NoSuchFileException | NotDirectoryException e) {
            isPresent();
        }
    }

    @Override
    public void delete(List<String> names) throws IOException {
        Set<Path> folders = new LinkedHashSet<>();
        for (String name : names) {
            Path file = root.resolve(name);
            if (Files.deleteIfExists(file)) folders.add(Objects.requireNonNull(file.getParent()));
        }
        for (Path folder : folders) {
            sync(folder);
            try {
                Files.delete(folder);
                if (root.equals(folder.getParent())) seenFilled = false;
            } catch (DirectoryNotEmptyException inUse) {
                // It goes with its last object.
            }
        }
    }

    @Override
    public void close() {}
}
