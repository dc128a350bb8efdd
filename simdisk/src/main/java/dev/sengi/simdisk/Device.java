package dev.sengi.simdisk;

import java.io.IOException;
import java.io.SyncFailedException;
import java.util.SplittableRandom;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/** What a disk and its open files share: the one lock, the power, and the faults that lie in wait. */
final class Device {
    static final long NEVER = Long.MAX_VALUE;

    final SplittableRandom random;

    /** Apart from {@link #random}, so that taking a copy does not change this disk's fate. */
    final SplittableRandom copies;

    final Directory directory;
    final Outage descriptors = new Outage();
    final Outage heap = new Outage();
    private final ReentrantLock lock = new ReentrantLock();

    volatile boolean powered = true;
    volatile boolean ignoresSyncs;
    volatile boolean yieldsInSyncs;
    volatile long capacityBytes = NEVER;

    long operations;
    long writes;
    long syncs;
    long cutAtOperation = NEVER;
    long failAtWrite = NEVER;
    boolean failedWriteIsShort;
    long failAtSync = NEVER;
    long faultsDealt;
    int openFiles;
    int openMappings;
    boolean locked;

    Device(SplittableRandom random, Directory directory) {
        this.random = random;
        this.copies = random.split();
        this.directory = directory;
    }

    @FunctionalInterface
    interface Call<T> {
        T run() throws IOException;
    }

    @FunctionalInterface
    interface Operation {
        void run() throws IOException;
    }

    /** Works with or without power. */
    <T> T inspect(Supplier<T> look) {
        lock.lock();
        try {
            return look.get();
        } finally {
            lock.unlock();
        }
    }

    /** Works with or without power. */
    void adjust(Runnable change) {
        inspect(() -> {
            change.run();
            return this;
        });
    }

    <T> T call(Call<T> call) throws IOException {
        lock.lock();
        try {
            requirePower();
            if (lock.getHoldCount() == 1 && heap.strikes()) {
                faultsDealt++;
                throw new OutOfMemoryError("Java heap space (simulated)");
            }
            return call.run();
        } finally {
            lock.unlock();
        }
    }

    /** A call that needs a new file descriptor, if only for a moment. */
    <T> T callWithDescriptor(Call<T> call) throws IOException {
        return call(() -> {
            if (descriptors.strikes()) {
                throw fault("Too many open files");
            }
            return call.run();
        });
    }

    /** Runs a counted change. The one at which the power goes may or may not have had its effect. */
    void operate(Operation operation) throws IOException {
        call(() -> {
            powered = ++operations != cutAtOperation;
            if (powered || random.nextBoolean()) {
                operation.run();
            }
            requirePower();
            return operations;
        });
    }

    /** Whether a sync is to have its effect; one that fails first runs {@code loss}. */
    boolean admitSync(Runnable loss) throws IOException {
        if (++syncs == failAtSync) {
            loss.run();
            faultsDealt++;
            throw new SyncFailedException("Input/output error");
        }
        return !ignoresSyncs;
    }

    IOException fault(String message) {
        faultsDealt++;
        return new IOException(message);
    }

    private void requirePower() throws IOException {
        if (!powered) {
            throw new IOException("the simulated disk has lost power");
        }
    }
}
