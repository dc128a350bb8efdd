package dev.sengi.tools.torture;

import dev.sengi.disk.Disk;
import dev.sengi.disk.DiskFile;
import dev.sengi.disk.Mapping;
import dev.sengi.engine.Engine;
import dev.sengi.engine.SharedStore;
import dev.sengi.error.SengiException;
import dev.sengi.error.StorageException;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.Store;
import dev.sengi.tools.torture.Tally.Count;
import dev.sengi.trace.PausePoint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A life on the simulated disk. */
final class SimulatedLife implements Life {
    private static final int ONE_THREADED_IN = 4;
    private static final int MAX_STEPS = 160;

    /** Most rounds are short, for many crashes; a few are long, so that trees grow deep and garbage piles up. */
    private static final int ONE_LONG_ROUND_IN = 20;

    private static final int LONG_ROUND_STRETCH = 6;

    private static final int ONE_SHORTAGE_IN = 3;

    /** A halted database that found its disk still failing lets some time go by before it looks again. */
    private static final Duration REOPENING_PATIENCE = Duration.ofSeconds(5);

    private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    /** How a round ends if its fault has not struck by then. */
    private enum Ending {
        BACKUP,
        CLOSE,
        CRASH;

        static Ending draw(SplittableRandom random) {
            return switch (random.nextInt(16)) {
                case 0 -> BACKUP;
                case 1, 2 -> CLOSE;
                default -> CRASH;
            };
        }
    }

    private final Shape shape;
    private final SplittableRandom random;
    private final Tally tally;
    private final @Nullable Path evidenceDirectory;
    private final Model model = new Model();
    private final List<Event> events = new ArrayList<>();
    private SimulatedDisk disk;

    /** The disk as the engine is given it. */
    private FaultInjectingDisk injector;

    private volatile @Nullable Workload workload;
    private volatile @Nullable Shortage shortage;

    /** How many of the disk's faults are over, and explain no further failure. */
    private long faultsPassed;

    /** The disk as the latest opening found it; kept only if there is somewhere to put it. */
    private @Nullable SimulatedDisk evidence;

    SimulatedLife(long seed, SimulatedDisk disk, Tally tally, @Nullable Path evidenceDirectory) {
        this.shape = Shape.of(seed, isThreaded(seed));
        this.random = new SplittableRandom(seed).split();
        this.tally = tally;
        this.evidenceDirectory = evidenceDirectory;
        this.disk = disk;
        this.injector = new FaultInjectingDisk(disk);
        disk.yieldInSyncs(shape.threaded());
    }

    static boolean isThreaded(long seed) {
        return seed % ONE_THREADED_IN == 0;
    }

    @Override
    public void round(int number) {
        listening(() -> playRound(number));
    }

    private void listening(Runnable work) {
        if (shape.threaded()) {
            PauseRouter.runWithBackground(this::reached, work);
        } else {
            PauseRouter.runWith(this::reached, work);
        }
    }

    private void reached(PausePoint point, boolean own) {
        Workload working = workload;
        if (working != null) {
            working.reached(point, own);
        }
        Shortage present = shortage;
        if (present != null && own) {
            present.reached(point);
        }
    }

    private void playRound(int number) {
        while (random.nextInt(number == 0 ? 2 : 4) == 0) {
            crashWhileOpening(number == 0 ? Count.IN_CREATION : Count.IN_RECOVERY);
        }
        Store store = openAndCheck();
        Journal journal = new Journal(events::add);
        Workload work = new Workload(store, shape, random.nextLong(), number, journal, tally);
        workload = work;
        // Now and then the fault comes before any new write, which could hide what recovery left unsynced.
        boolean provenFirst = random.nextInt(8) > 0;
        if (provenFirst) {
            work.proveWritable();
            if (random.nextInt(ONE_SHORTAGE_IN) == 0) {
                endureShortage(work);
            }
        }
        int stretch = random.nextInt(ONE_LONG_ROUND_IN) == 0 ? LONG_ROUND_STRETCH : 1;
        Ending ending = Ending.draw(random);
        if (ending != Ending.BACKUP || random.nextInt(4) == 0) {
            planFault(stretch > 1 ? stretch * MAX_STEPS : 4 << random.nextInt(7));
        }
        AtomicReference<@Nullable SimulatedDisk> next = new AtomicReference<>();
        int steps = 1 + random.nextInt(stretch * MAX_STEPS);
        whileDiskLasts(() -> {
            if (!provenFirst) {
                work.proveWritable();
            }
            work.run(steps, () -> {
                if (ending == Ending.BACKUP) {
                    next.set(backUp(store, journal));
                } else if (ending == Ending.CRASH) {
                    next.set(crash());
                }
            });
        });
        close(store, journal);
        SimulatedDisk successor = next.get();
        moveTo(successor != null ? successor : crash());
    }

    /** Unless the power is cut while it reopens itself, the database must take a write once the shortage has passed. */
    private void endureShortage(Workload work) {
        Shortage passing = new Shortage(disk, random.split());
        shortage = passing;
        work.runThrough(1 + random.nextInt(MAX_STEPS / 2), passing::explains);
        passing.end();
        if (disk.hasPower()) {
            boolean halted = passing.mayHaveHalted();
            proveWritableWithin(halted ? REOPENING_PATIENCE : Duration.ZERO, work);
            tally.add(Count.SHORTAGES, passing.faultCount() > 0 ? 1 : 0);
            // A background thread that has met the fault may be yet to halt the database for it.
            faultsPassed = halted && shape.threaded() ? -1 : disk.faultCount();
        }
    }

    private static void proveWritableWithin(Duration patience, Workload work) {
        long deadline = System.nanoTime() + patience.toNanos();
        while (true) {
            try {
                work.proveWritable();
                return;
            } catch (StorageException e) {
                if (System.nanoTime() - deadline >= 0) {
                    throw new TortureFailure(
                            "the database takes no write after a shortage has passed: " + e.getMessage(), e);
                }
                LockSupport.parkNanos(RETRY_NANOS);
            }
        }
    }

    private void crashWhileOpening(Count when) {
        planFault(8 << random.nextInt(4));
        keepCopy();
        AtomicBoolean opened = new AtomicBoolean();
        whileDiskLasts(() -> {
            Store store = Engine.open(injector, shape.options());
            opened.set(true);
            store.close();
        });
        tally.add(when, opened.get() ? 0 : 1);
        moveTo(crash());
    }

    private Store openAndCheck() {
        keepCopy();
        Store store = SharedStore.open(injector, shape.options());
        model.settle(events, Contents.of(store));
        tally.addCheckOf(events);
        events.clear();
        return store;
    }

    /** Lays a fault within about so many operations. */
    private void planFault(int operations) {
        shortage = null;
        injector.arm();
        int nth = 1 + random.nextInt(operations);
        switch (random.nextInt(16)) {
            case 0 -> disk.failWriteAt(1 + nth / 2);
            case 1 -> disk.shortenWriteAt(1 + nth / 2);
            case 2 -> disk.setCapacity(disk.usedBytes() + (long) nth / 16 * Mapping.BLOCK_BYTES);
            case 3, 4 -> disk.failSyncAt(1 + nth / 3);
            case 5 -> disk.exhaustDescriptorsAt(1 + nth / 2, nth);
            default -> disk.cutPowerAt(nth);
        }
    }

    /** The only failure allowed is the one that says the disk has failed, and only once it has. */
    private void whileDiskLasts(Runnable work) {
        try {
            work.run();
        } catch (SengiException e) {
            if (!Worker.isStorageFailure(e) || isDiskSound()) {
                throw e;
            }
        }
    }

    private boolean isDiskSound() {
        return disk.hasPower() && disk.faultCount() == faultsPassed;
    }

    private void close(Store store, Journal journal) {
        whileDiskLasts(store::close);
        if (isDiskSound()) {
            journal.add(new Event.Flushed(journal.position()));
        }
    }

    /** The copy loses its power as soon as it is made, so it must have been synced. */
    private SimulatedDisk backUp(Store store, Journal journal) {
        SimulatedDisk copy = new SimulatedDisk(random.nextLong());
        copy.yieldInSyncs(shape.threaded());
        Event restored = new Event.Restored(journal.position());
        store.backup(copy);
        journal.add(restored);
        tally.add(Count.BACKUPS, 1);
        return copy.crash();
    }

    /** After a failed sync a kill is the harder case: the next opening reads data that the disk will never hold. */
    private SimulatedDisk crash() {
        boolean killed = random.nextInt(disk.faultCount() > 0 ? 2 : 5) == 0;
        tally.add(killed ? Count.KILLS : Count.POWER_CUTS, 1);
        return killed ? disk.kill() : disk.crash();
    }

    private void moveTo(SimulatedDisk next) {
        requireAllClosed();
        tally.add(Count.DISK_FAULTS, disk.faultCount());
        disk = next;
        faultsPassed = 0;
        workload = null;
        shortage = null;
        injector = new FaultInjectingDisk(next);
        disk.clearFaults();
    }

    private void requireAllClosed() {
        if (disk.openFileCount() > 0 || disk.openMappingCount() > 0) {
            throw new TortureFailure("the engine left %d files and %d mappings open"
                    .formatted(disk.openFileCount(), disk.openMappingCount()));
        }
    }

    @Override
    public void end() {
        listening(() -> {
            try (Store store = openAndCheck()) {
                new Workload(store, shape, 0, Rig.ROUNDS_PER_LIFE, new Journal(event -> {}), tally).proveWritable();
            }
        });
        requireAllClosed();
    }

    private void keepCopy() {
        if (evidenceDirectory != null) {
            evidence = disk.copy();
        }
    }

    @Override
    public Optional<Path> keepEvidence() throws IOException {
        if (evidenceDirectory == null || evidence == null) {
            return Optional.empty();
        }
        Files.createDirectories(evidenceDirectory);
        for (String name : evidence.list()) {
            if (!name.equals(Disk.LOCK_FILE)) {
                try (DiskFile file = evidence.open(name)) {
                    byte[] bytes = new byte[Math.toIntExact(file.length())];
                    file.read(0, bytes, 0, bytes.length);
                    Files.write(evidenceDirectory.resolve(name), bytes);
                }
            }
        }
        return Optional.of(evidenceDirectory);
    }
}
