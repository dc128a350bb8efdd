package dev.sengi.tools.torture;

import dev.sengi.disk.Disk;
import dev.sengi.disk.DiskFile;
import dev.sengi.simdisk.SimulatedDisk;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Once armed, cuts the power right after a rename that could reach the medium ahead of another file's creation. That
 * moment lasts one operation, so a cut at random all but never finds it.
 */
final class FaultInjectingDisk implements Disk {
    private final SimulatedDisk disk;
    private final Set<String> unsyncedCreations = ConcurrentHashMap.newKeySet();
    private volatile boolean armed;

    FaultInjectingDisk(SimulatedDisk disk) {
        this.disk = disk;
    }

    void arm() {
        armed = true;
    }

    @Override
    public DiskFile openOrCreate(String name) throws IOException {
        if (!disk.list().contains(name)) {
            unsyncedCreations.add(name);
        }
        return disk.openOrCreate(name);
    }

    @Override
    public void rename(String from, String to) throws IOException {
        disk.rename(from, to);
        unsyncedCreations.remove(from);
        if (armed && !unsyncedCreations.isEmpty()) {
            disk.cutPowerAt(1);
        }
    }

    @Override
    public void syncDirectory() throws IOException {
        disk.syncDirectory();
        unsyncedCreations.clear();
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
        return disk.open(name);
    }

    @Override
    public void delete(String name) throws IOException {
        disk.delete(name);
    }

    @Override
    public Closeable lock() throws IOException {
        return disk.lock();
    }
}
