package dev.sengi.memory;

import dev.sengi.disk.DirectoryInUseException;
import dev.sengi.disk.Disk;
import dev.sengi.disk.DiskFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;

/** A directory on the Java heap, for a database that writes no file. Syncs do nothing. Thread-safe. */
public final class MemoryDisk implements Disk {
    private final String location;
    private final long maxPageBytes;
    private final Map<String, MemoryFile> files = new ConcurrentHashMap<>();
    private final AtomicBoolean locked = new AtomicBoolean();

    public MemoryDisk(String location, long maxPageBytes) {
        this.location = location;
        this.maxPageBytes = maxPageBytes;
    }

    @Override
    public String location() {
        return location;
    }

    @Override
    public long maxPageBytes() {
        return maxPageBytes;
    }

    @Override
    public List<String> list() {
        return List.copyOf(files.keySet());
    }

    @Override
    public DiskFile open(String name) throws IOException {
        return existing(name);
    }

    @Override
    public DiskFile openOrCreate(String name) {
        return files.computeIfAbsent(name, absent -> new MemoryFile());
    }

    @Override
    public void rename(String from, String to) throws IOException {
        files.put(to, existing(from));
        files.remove(from);
    }

    private MemoryFile existing(String name) throws NoSuchFileException {
        MemoryFile file = files.get(name);
        if (file == null) throw new NoSuchFileException(location + "/" + name);
        return file;
    }

    @Override
    public void delete(String name) {
        files.remove(name);
    }

    @Override
    public void syncDirectory() {}

    @Override
    public Closeable lock() throws IOException {
        if (!locked.compareAndSet(false, true))
            throw new DirectoryInUseException(location + " is already open in this process");
        return () -> locked.set(false);
    }

    /** Compresses the files that the test accepts, and empties the others but for their length. Nothing may be open. */
    public void pack(Predicate<String> keepsContent) {
        files.forEach((name, file) -> {
            if (keepsContent.test(name)) file.pack();
            else file.zero();
        });
    }
}
