package dev.sengi.buffer;

import com.sun.management.HotSpotDiagnosticMXBean;
import dev.sengi.spi.StoreOptions;
import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One pool's part of the off-heap memory that all pools of the process share: a quarter of what the JVM allows. A pool
 * takes what it needs while there is room. Once another has had to do with less than an even share, it gives back what
 * it has beyond its own. Thread-safe.
 */
final class FrameBudget {
    /** Below this the JVM's limit is not looked up, which takes longer than opening a database. */
    private static final long SMALL_BYTES = 2 << 20;

    private static final int SHARE_OF_JVM_LIMIT = 4;
    private static final long SHORTAGE_NANOS = TimeUnit.SECONDS.toNanos(1);

    private static final AtomicLong USED_BYTES = new AtomicLong();
    private static final AtomicInteger USERS = new AtomicInteger();
    private static volatile long lastShortageNanos = System.nanoTime() - SHORTAGE_NANOS;

    /** A size that the user has chosen raises the budget to that. */
    private final long chosenBytes;

    private final AtomicLong ownBytes = new AtomicLong();

    FrameBudget(long poolBytes) {
        this.chosenBytes = poolBytes == StoreOptions.DEFAULTS.poolBytes() ? 0 : poolBytes;
    }

    boolean allows(long moreBytes) {
        long used = USED_BYTES.get() + moreBytes;
        if (used <= SMALL_BYTES) return true;
        boolean withinShare = ownBytes.get() + moreBytes <= evenShare();
        if (used <= limit()) return withinShare || !isShort();
        if (withinShare && !isShort()) lastShortageNanos = System.nanoTime();
        return false;
    }

    boolean isOwedToOthers() {
        return isShort() && ownBytes.get() > evenShare();
    }

    /** Counts memory that was taken or, if negative, freed. */
    void add(long bytes) {
        USED_BYTES.addAndGet(bytes);
        long now = ownBytes.addAndGet(bytes);
        if (now == bytes) USERS.incrementAndGet();
        if (now == 0) USERS.decrementAndGet();
    }

    private static boolean isShort() {
        return System.nanoTime() - lastShortageNanos < SHORTAGE_NANOS;
    }

    private long evenShare() {
        return limit() / Math.max(1, USERS.get());
    }

    private long limit() {
        return Math.max(chosenBytes, JvmLimit.bytes() / SHARE_OF_JVM_LIMIT);
    }

    private static final class JvmLimit {
        private static volatile long known;

        static long bytes() {
            if (known == 0) {
                long flag = ModuleLayer.boot().findModule("jdk.management").isPresent() ? Flag.read() : 0;
                known = flag > 0 ? flag : Runtime.getRuntime().maxMemory();
            }
            return known;
        }
    }

    /** A class of its own, loaded only where the runtime has the module that it needs. */
    private static final class Flag {
        static long read() {
            try {
                return Long.parseLong(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                        .getVMOption("MaxDirectMemorySize")
                        .getValue());
            } catch (RuntimeException | LinkageError notHotSpot) {
                return 0;
            }
        }
    }
}
