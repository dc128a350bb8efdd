package dev.sengi.archive.follow;

import dev.sengi.disk.Disk;
import dev.sengi.disk.DiskFile;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** A second set of files in a directory, whose names have a prefix. */
record StagingDisk(Disk disk) implements Disk {
    static final String PREFIX = "staged-";

    @Override
    public String location() {
        return disk.location();
    }

    @Override
    public List<String> list() throws IOException {
        return disk.list().stream()
                .filter(name -> name.startsWith(PREFIX))
                .map(name -> name.substring(PREFIX.length()))
                .toList();
    }

    @Override
    public DiskFile open(String name) throws IOException {
        return disk.open(PREFIX + name);
    }

    @Override
    public DiskFile openOrCreate(String name) throws IOException {
        return disk.openOrCreate(PREFIX + name);
    }

    @Override
    public void rename(String from, String to) throws IOException {
        disk.rename(PREFIX + from, PREFIX + to);
    }

    @Override
    public void delete(String name) throws IOException {
        disk.delete(PREFIX + name);
    }

    @Override
    public void syncDirectory() throws IOException {
        disk.syncDirectory();
    }

    @Override
    public Closeable lock() throws IOException {
        return disk.lock();
    }
}
