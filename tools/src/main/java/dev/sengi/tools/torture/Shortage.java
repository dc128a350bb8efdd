package dev.sengi.tools.torture;

import dev.sengi.disk.Mapping;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.trace.PausePoint;
import java.util.EnumSet;
import java.util.Set;
import java.util.SplittableRandom;

/** A fault that passes, and after which the same open database must go on. Thread-safe. */
final class Shortage {
    private enum Kind {
        DESCRIPTORS,
        DISK_SPACE,
        FAILED_WRITE,
        FAILED_SYNC,
        HEAP_IN_DISK_CALLS,
        HEAP_AT_PAUSE_POINTS
    }

    /** Here the log holds what memory does not yet show, so an error may halt the engine. */
    private static final Set<PausePoint> BETWEEN_LOGGING_AND_APPLYING =
            EnumSet.of(PausePoint.PAGE_LOGGED, PausePoint.COMMIT_SYNCED, PausePoint.COMMIT_VISIBLE);

    private static final int ONE_REOPENING_CUT_IN = 4;
    private static final int OPERATIONS_OF_REOPENING = 24;

    private final SimulatedDisk disk;
    private final SplittableRandom random;
    private final Kind kind;
    private final Set<PausePoint> starvedPoints = EnumSet.noneOf(PausePoint.class);
    private int passesBefore;
    private int errorsLeft;
    private int errorsThrown;
    private boolean threwBeforeApplying;
    private boolean over;

    /** Lays the fault on a disk that has had none. */
    Shortage(SimulatedDisk disk, SplittableRandom random) {
        this.disk = disk;
        this.random = random;
        this.kind = Kind.values()[random.nextInt(Kind.values().length)];
        int nth = 1 + random.nextInt(2 << random.nextInt(5));
        int length = 1 + random.nextInt(1 << random.nextInt(6));
        switch (kind) {
            case DESCRIPTORS -> disk.exhaustDescriptorsAt(nth, length);
            case DISK_SPACE -> disk.setCapacity(disk.usedBytes() + (long) nth / 4 * Mapping.BLOCK_BYTES);
            case FAILED_WRITE -> disk.shortenWriteAt(nth);
            case FAILED_SYNC -> disk.failSyncAt(nth);
            case HEAP_IN_DISK_CALLS -> disk.exhaustHeapAt(random.nextInt(1, 4 * nth), length);
            case HEAP_AT_PAUSE_POINTS -> starve(nth, length);
        }
    }

    private void starve(int nth, int length) {
        for (PausePoint point : PausePoint.values()) {
            if (random.nextInt(4) == 0) {
                starvedPoints.add(point);
            }
        }
        passesBefore = nth - 1;
        errorsLeft = length;
    }

    /** For a thread that surely works on this database. */
    synchronized void reached(PausePoint point) {
        if (point == PausePoint.REOPENING) {
            if (!mayHaveHalted()) {
                throw new TortureFailure("the database halted on a fault that should have passed: " + kind);
            }
            if (!over && random.nextInt(ONE_REOPENING_CUT_IN) == 0) {
                disk.cutPowerAt(1 + random.nextInt(OPERATIONS_OF_REOPENING));
            }
        }
        if (!over && starvedPoints.contains(point) && passesBefore-- <= 0 && errorsLeft-- > 0) {
            errorsThrown++;
            threwBeforeApplying |= BETWEEN_LOGGING_AND_APPLYING.contains(point);
            throw new OutOfMemoryError("Java heap space (simulated at " + point + ")");
        }
    }

    synchronized long faultCount() {
        return errorsThrown + disk.faultCount();
    }

    /** Whether a call may fail in this way just now. */
    synchronized boolean explains(Throwable failure) {
        boolean ofHeap = kind == Kind.HEAP_IN_DISK_CALLS || kind == Kind.HEAP_AT_PAUSE_POINTS;
        return faultCount() > 0
                && (Worker.isStorageFailure(failure) || (ofHeap && failure instanceof OutOfMemoryError));
    }

    /** A disk call that finds no heap may be a sync, or follow a logged change. */
    synchronized boolean mayHaveHalted() {
        boolean halting = kind == Kind.FAILED_SYNC || kind == Kind.HEAP_IN_DISK_CALLS;
        return threwBeforeApplying || (halting && disk.faultCount() > 0) || !disk.hasPower();
    }

    synchronized void end() {
        over = true;
        disk.clearFaults();
    }
}
