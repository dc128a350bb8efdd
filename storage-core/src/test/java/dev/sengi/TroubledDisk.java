package dev.sengi;

import dev.sengi.disk.Disk;
import dev.sengi.disk.DiskFile;
import dev.sengi.disk.Mapping;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Another disk with a trouble of the test's choice. As on Windows, an open file cannot be deleted. */
final class TroubledDisk implements Disk {
    private final Disk disk;
    private final Set<TroubledFile> openFiles = ConcurrentHashMap.newKeySet();
    private volatile Trouble trouble = (moment, name) -> {};

    enum Moment {
        BEFORE_OPEN,
        BEFORE_READ,
        BEFORE_WRITE,
        AFTER_WRITE,
        AFTER_RENAME
    }

    interface Trouble {
        void strike(Moment moment, String name) throws IOException;
    }

    TroubledDisk(Disk disk) {
        this.disk = disk;
    }

    void setTrouble(Trouble next) {
        trouble = next;
    }

    void fail(Moment when, String suffix, String message) {
        setTrouble((moment, name) -> {
            if (moment == when && name.endsWith(suffix)) throw new IOException(message);
        });
    }

    void mend() {
        setTrouble((moment, name) -> {});
    }

    @Override
    public String location() {
        return disk.location();
    }

    @Override
    public List<String> list() throws IOException {
        return disk.list();
    }

    @Override
    public DiskFile open(String name) throws IOException {
        trouble.strike(Moment.BEFORE_OPEN, name);
        return new TroubledFile(disk.open(name), name);
    }

    @Override
    public DiskFile openOrCreate(String name) throws IOException {
        trouble.strike(Moment.BEFORE_OPEN, name);
        return new TroubledFile(disk.openOrCreate(name), name);
    }

    @Override
    public void rename(String from, String to) throws IOException {
        disk.rename(from, to);
        trouble.strike(Moment.AFTER_RENAME, from);
    }

    @Override
    public void delete(String name) throws IOException {
        if (openFiles.stream().anyMatch(file -> file.name.equals(name))) throw new AccessDeniedException(name);
        disk.delete(name);
    }

    @Override
    public void syncDirectory() throws IOException {
        disk.syncDirectory();
    }

    @Override
    public Closeable lock() throws IOException {
        return disk.lock();
    }

    private final class TroubledFile implements DiskFile {
        private final DiskFile file;
        private final String name;

        TroubledFile(DiskFile file, String name) {
            this.file = file;
            this.name = name;
            openFiles.add(this);
        }

        @Override
        public long length() throws IOException {
            return file.length();
        }

        @Override
        public void setLength(long length) throws IOException {
            file.setLength(length);
        }

        @Override
        public int read(long position, byte[] into, int offset, int length) throws IOException {
            trouble.strike(Moment.BEFORE_READ, name);
            return file.read(position, into, offset, length);
        }

        @Override
        public void write(long position, byte[] from, int offset, int length) throws IOException {
            trouble.strike(Moment.BEFORE_WRITE, name);
            file.write(position, from, offset, length);
            trouble.strike(Moment.AFTER_WRITE, name);
        }

        @Override
        public void sync() throws IOException {
            file.sync();
        }

        @Override
        public Mapping map(long position, int length) throws IOException {
            return file.map(position, length);
        }

        @Override
        public void close() throws IOException {
            openFiles.remove(this);
            file.close();
        }
    }
}
