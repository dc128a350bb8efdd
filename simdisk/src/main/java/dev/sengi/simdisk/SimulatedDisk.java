package dev.sengi.simdisk;

import static dev.sengi.disk.Mapping.BLOCK_BYTES;

import dev.sengi.disk.DirectoryInUseException;
import dev.sengi.disk.Disk;
import dev.sengi.disk.DiskFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * A directory in memory whose power can be cut. The same seed and the same calls give the same outcome.
 *
 * <p>Without power every call of {@link Disk} and {@link DiskFile} throws, except that things can still be closed and
 * mapped blocks still read. An <i>operation</i> is a call that changes something: a write, a sync, a new length, a
 * creation, a rename or a deletion. Cutting a mapped range, which could kill a real JVM, throws an
 * {@link AssertionError}.
 */
public final class SimulatedDisk implements Disk {
    /** What reaches the medium whole or not at all. */
    public static final int SECTOR_BYTES = 512;

    /** Even odds alone would almost never keep, or lose, all but one sector of a page. */
    private static final double[] ODDS_OF_ARRIVING = {0, 0.05, 0.5, 0.5, 0.95, 1};

    private final Device device;

    public SimulatedDisk(long seed) {
        this(new Device(new SplittableRandom(seed), new Directory()));
    }

    private SimulatedDisk(Device device) {
        this.device = device;
    }

    @Override
    public String location() {
        return "simulated-disk";
    }

    @Override
    public List<String> list() throws IOException {
        return device.callWithDescriptor(device.directory::names);
    }

    @Override
    public DiskFile open(String name) throws IOException {
        return device.callWithDescriptor(() -> openExisting(name));
    }

    private DiskFile openExisting(String name) throws IOException {
        if (name.equals(LOCK_FILE)) {
            throw new AccessDeniedException(location(), name, "touching the lock file would drop the lock");
        }
        return new SimulatedFile(device, existing(name), name);
    }

    @Override
    public DiskFile openOrCreate(String name) throws IOException {
        return device.callWithDescriptor(() -> {
            createIfMissing(name);
            return openExisting(name);
        });
    }

    private void createIfMissing(String name) throws IOException {
        if (device.directory.find(name) == null) {
            device.operate(() -> device.directory.move(new Inode(), null, name));
        }
    }

    private Inode existing(String name) throws NoSuchFileException {
        Inode file = device.directory.find(name);
        if (file == null) {
            throw new NoSuchFileException(location() + "/" + name);
        }
        return file;
    }

    @Override
    public void rename(String from, String to) throws IOException {
        device.operate(() -> device.directory.move(existing(from), from, to));
    }

    @Override
    public void delete(String name) throws IOException {
        device.operate(() -> {
            Inode file = device.directory.find(name);
            if (file != null) {
                device.directory.move(file, name, null);
            }
        });
    }

    @Override
    public void syncDirectory() throws IOException {
        device.callWithDescriptor(() -> this);
        device.operate(() -> {
            if (device.admitSync(() -> {})) {
                device.directory.sync();
            }
        });
    }

    @Override
    public Closeable lock() throws IOException {
        return device.call(() -> {
            if (device.locked) {
                throw new DirectoryInUseException(location() + " is already open in this process");
            }
            createIfMissing(LOCK_FILE);
            device.locked = true;
            AtomicBoolean released = new AtomicBoolean();
            return () -> device.adjust(() -> device.locked &= released.getAndSet(true));
        });
    }

    /**
     * Cuts the power, if it is still on, and returns a disk with what survived: everything synced, and any subset of
     * the other sectors (each in any version written), length changes and directory changes. Each call draws anew.
     */
    public SimulatedDisk crash() {
        return device.inspect(() -> {
            device.powered = false;
            Directory left = device.directory.afterPowerCut(drawOdds(), file -> file.afterPowerCut(drawOdds()));
            return successor(left, device.random);
        });
    }

    /** Ends this disk as the death of its process would: the one returned sees everything, still unsynced. */
    public SimulatedDisk kill() {
        return device.inspect(() -> {
            device.powered = false;
            return successor(device.directory.copy(), device.random);
        });
    }

    /** An independent disk in the state that {@link #kill} would give, while this one goes on. */
    public SimulatedDisk copy() {
        return device.inspect(() -> successor(device.directory.copy(), device.copies));
    }

    private BooleanSupplier drawOdds() {
        double odds = ODDS_OF_ARRIVING[device.random.nextInt(ODDS_OF_ARRIVING.length)];
        return () -> device.random.nextDouble() < odds;
    }

    /** It keeps the capacity and the modes, but no fault that was still to come. */
    private SimulatedDisk successor(Directory directory, SplittableRandom seeds) {
        Device next = new Device(seeds.split(), directory);
        next.capacityBytes = device.capacityBytes;
        next.ignoresSyncs = device.ignoresSyncs;
        next.yieldsInSyncs = device.yieldsInSyncs;
        return new SimulatedDisk(next);
    }

    /** The nth operation from now, counting from 1, loses the power. Follow with {@link #crash} or {@link #kill}. */
    public void cutPowerAt(long nthOperation) {
        device.adjust(() -> device.cutAtOperation = device.operations + nthOperation);
    }

    /** The nth write from now fails, having written nothing. */
    public void failWriteAt(long nthWrite) {
        planWriteFault(nthWrite, false);
    }

    /** The nth write from now fails, having written only its first bytes. */
    public void shortenWriteAt(long nthWrite) {
        planWriteFault(nthWrite, true);
    }

    private void planWriteFault(long nthWrite, boolean isShort) {
        device.adjust(() -> {
            device.failedWriteIsShort = isShort;
            device.failAtWrite = device.writes + nthWrite;
        });
    }

    /**
     * The nth sync from now, of a file or the directory, fails. The file's unsynced data is dropped: reads still return
     * it, but no later sync saves it unless it is written again.
     */
    public void failSyncAt(long nthSync) {
        device.adjust(() -> device.failAtSync = device.syncs + nthSync);
    }

    /** From the nth on, so many of the calls that open, list or map a file, or sync the directory, find no descriptor. */
    public void exhaustDescriptorsAt(long nthCall, long calls) {
        device.adjust(() -> device.descriptors.plan(nthCall, calls));
    }

    /** From the nth on, so many calls of any kind but closing throw an {@link OutOfMemoryError}, having done nothing. */
    public void exhaustHeapAt(long nthCall, long calls) {
        device.adjust(() -> device.heap.plan(nthCall, calls));
    }

    /** Calls off the power cut and the failures still to come, and lifts the capacity. */
    public void clearFaults() {
        device.adjust(() -> {
            device.cutAtOperation = Device.NEVER;
            device.failAtWrite = Device.NEVER;
            device.failAtSync = Device.NEVER;
            device.capacityBytes = Device.NEVER;
            device.descriptors.cancel();
            device.heap.cancel();
        });
    }

    /** A write that would take {@link #usedBytes} beyond this stores what fits and finds the disk full. */
    public void setCapacity(long bytes) {
        device.capacityBytes = bytes;
    }

    /** Makes syncs return at once without doing anything, like a disk that lies. */
    public void ignoreSyncs(boolean ignore) {
        device.ignoresSyncs = ignore;
    }

    /** Lets other threads run in the middle of each sync, as they would on a real disk. */
    public void yieldInSyncs(boolean yields) {
        device.yieldsInSyncs = yields;
    }

    public boolean hasPower() {
        return device.powered;
    }

    /** The room that written blocks take; holes take none. */
    public long usedBytes() {
        return device.inspect(device.directory::usedBytes);
    }

    public long operationCount() {
        return device.inspect(() -> device.operations);
    }

    public long syncCount() {
        return device.inspect(() -> device.syncs);
    }

    /** How many calls have been made to fail, other than for want of power. */
    public long faultCount() {
        return device.inspect(() -> device.faultsDealt);
    }

    public int openFileCount() {
        return device.inspect(() -> device.openFiles);
    }

    public int openMappingCount() {
        return device.inspect(() -> device.openMappings);
    }

    /** Like all the kinds of damage below, this is durable at once and shows through open mappings. */
    public void flipBit(String name, long position, int bit) throws IOException {
        damage(
                name,
                image -> image.block(Image.blockOf(position))[(int) (position % BLOCK_BYTES)] ^= (byte) (1 << bit));
    }

    public void zeroBlock(String name, int block) throws IOException {
        damage(name, image -> image.put((long) block * BLOCK_BYTES, new byte[BLOCK_BYTES], 0, BLOCK_BYTES));
    }

    public void swapBlocks(String name, int first, int second) throws IOException {
        damage(name, image -> {
            byte[] saved = image.block(first).clone();
            image.put((long) first * BLOCK_BYTES, image.block(second), 0, BLOCK_BYTES);
            image.put((long) second * BLOCK_BYTES, saved, 0, BLOCK_BYTES);
        });
    }

    public void truncate(String name, long length) throws IOException {
        damage(name, image -> {
            image.eraseFrom(length);
            image.setLength(length);
        });
    }

    public void remove(String name) throws IOException {
        device.call(() -> {
            device.directory.move(existing(name), name, null);
            device.directory.sync();
            return name;
        });
    }

    private void damage(String name, Consumer<Image> harm) throws IOException {
        device.call(() -> {
            existing(name).damage(harm);
            return name;
        });
    }
}
