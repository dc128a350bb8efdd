package dev.sengi.disk;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A disk that reads from another and keeps every change to itself, so that a database can be recovered without a byte
 * of it changing. Changed blocks go to a temporary directory, which is made at the first write and deleted on close.
 * Nothing is durable, and syncs do nothing.
 */
public final class OverlayDisk implements Disk, Closeable {
    private final Disk base;

    /** Guards the overlay and all its files. */
    private final ReentrantLock lock = new ReentrantLock();

    private final Map<String, OverlayFile> files = new HashMap<>();

    /** Names whose file in the base was deleted or renamed. */
    private final Set<String> hidden = new HashSet<>();

    /** What to undo on close, newest first. */
    private final Deque<Closeable> resources = new ArrayDeque<>();

    private @Nullable Path scratchDirectory;
    private boolean closed;

    private OverlayDisk(Disk base) {
        this.base = base;
    }

    public static OverlayDisk over(Disk base) {
        return new OverlayDisk(base);
    }

    @FunctionalInterface
    interface Action<T> {
        T run() throws IOException;
    }

    <T> T locked(Action<T> action) throws IOException {
        lock.lock();
        try {
            if (closed) {
                throw new IOException("the overlay of " + location() + " is closed");
            }
            return action.run();
        } finally {
            lock.unlock();
        }
    }

    @Override
    public String location() {
        return base.location();
    }

    @Override
    public List<String> list() throws IOException {
        return locked(() -> {
            Set<String> names = new TreeSet<>(base.list());
            names.removeAll(hidden);
            names.addAll(files.keySet());
            return List.copyOf(names);
        });
    }

    @Override
    public DiskFile open(String name) throws IOException {
        return locked(() -> find(name));
    }

    @Override
    public DiskFile openOrCreate(String name) throws IOException {
        return locked(() -> {
            try {
                return find(name);
            } catch (NoSuchFileException e) {
                OverlayFile created = new OverlayFile(this, null);
                files.put(name, created);
                return created;
            }
        });
    }

    private OverlayFile find(String name) throws IOException {
        OverlayFile file = files.get(name);
        if (file == null) {
            if (hidden.contains(name)) {
                throw new NoSuchFileException(location() + "/" + name);
            }
            DiskFile original = base.open(name);
            resources.push(original);
            file = new OverlayFile(this, original);
            files.put(name, file);
        }
        return file;
    }

    @Override
    public void rename(String from, String to) throws IOException {
        locked(() -> {
            OverlayFile file = find(from);
            delete(from);
            files.put(to, file);
            return file;
        });
    }

    @Override
    public void delete(String name) throws IOException {
        locked(() -> {
            files.remove(name);
            return hidden.add(name);
        });
    }

    @Override
    public void syncDirectory() {}

    @Override
    public Closeable lock() throws IOException {
        return base.lock();
    }

    /** The caller holds the lock. */
    DiskFile newScratchFile() throws IOException {
        if (scratchDirectory == null) {
            Path made = Files.createTempDirectory("sengi-overlay-");
            resources.push(() -> Files.delete(made));
            made.toFile().deleteOnExit();
            scratchDirectory = made;
        }
        Disk scratch = RealDisk.open(scratchDirectory, false);
        String name = Integer.toString(resources.size());
        resources.push(() -> scratch.delete(name));
        scratchDirectory.resolve(name).toFile().deleteOnExit();
        DiskFile file = scratch.openOrCreate(name);
        resources.push(file);
        return file;
    }

    /** Where changed blocks are kept, or null if none was written yet. */
    @Nullable
    Path scratchDirectory() {
        return scratchDirectory;
    }

    /** Forgets every change. Close the mappings first. */
    @Override
    public void close() throws IOException {
        lock.lock();
        try {
            closed = true;
            IOException failure = null;
            while (!resources.isEmpty()) {
                try {
                    resources.pop().close();
                } catch (IOException e) {
                    failure = failure == null ? e : failure;
                }
            }
            if (failure != null) {
                throw failure;
            }
        } finally {
            lock.unlock();
        }
    }
}
