package dev.sengi.buffer;

import java.nio.ByteBuffer;
import java.util.concurrent.locks.StampedLock;
import org.jspecify.annotations.Nullable;

/** A page's latch, and where its bytes now are. Got from its {@link PageFile}. The latch is not reentrant. */
public final class Page {
    private static final int NOT_LOADED = -1;
    private static final int IN_FRAME = Integer.MAX_VALUE;
    private static final ByteBuffer NO_BYTES = ByteBuffer.allocateDirect(0);

    final PageFile file;
    final StampedLock latch = new StampedLock();
    private final int number;
    private volatile ByteBuffer bytes = NO_BYTES;

    // The rest is guarded by the latch.
    private volatile int checkedInEpoch = NOT_LOADED;
    private int checksum;

    @Nullable
    Frame frame;

    boolean dirty;

    private long memo;
    /** Whether the file has forgotten this object, and will make another for the same page. */
    boolean retired;

    Page(PageFile file, int number) {
        this.file = file;
        this.number = number;
    }

    public int number() {
        return number;
    }

    /** For absolute reads only. Good while the latch is held, or for as long as a version still validates. */
    public ByteBuffer bytes() {
        return bytes;
    }

    /**
     * Starts a read that holds no latch. What it reads may be garbage until {@link #isStill} says otherwise.
     *
     * @return a version, which never validates if the page must be asked for again
     */
    public long version() {
        long version = latch.tryOptimisticRead();
        if (version == 0) version = latch.tryConvertToOptimisticRead(latch.readLock());
        return isLoaded() ? version : 0;
    }

    public boolean isStill(long version) {
        return latch.validate(version);
    }

    /** Takes the exclusive latch if the page is still at that version, waiting for those who hold it shared. */
    public boolean tryLatchExclusive(long version) {
        while (latch.validate(version)) {
            if (latch.tryConvertToWriteLock(version) != 0) return true;
            // Latching moves the version on, so the caller starts again; this only spares it a spin.
            if (latch.isReadLocked()) latch.unlockWrite(latch.writeLock());
        }
        return false;
    }

    /** What {@link #setMemo} was last given, or 0: it may be forgotten whenever the latch is not held. */
    public long memo() {
        return memo;
    }

    /** The caller holds the exclusive latch. */
    public void setMemo(long value) {
        memo = value;
    }

    public void unlatchShared() {
        latch.tryUnlockRead();
    }

    public void unlatchExclusive() {
        latch.tryUnlockWrite();
    }

    boolean isLoaded() {
        return checkedInEpoch != NOT_LOADED;
    }

    /**
     * Also looks whether a mapped page still starts as it did. One that can no longer be read gives garbage, and the JVM
     * may say so only after the garbage has passed for an empty page.
     */
    boolean isCheckedSince(int epoch) {
        int checked = checkedInEpoch;
        if (checked == IN_FRAME) return true;
        ByteBuffer mapped = bytes;
        return checked >= epoch && mapped.capacity() > 0 && mapped.getInt(0) == checksum;
    }

    void readFrom(ByteBuffer mapped, int storedChecksum, int epoch) {
        checksum = storedChecksum;
        bytes = mapped;
        checkedInEpoch = epoch;
    }

    void moveInto(Frame target) {
        // A view of its own, which the collector then keeps beside this object: one cache miss fewer.
        bytes = target.bytes.duplicate();
        frame = target;
        target.page = this;
        checkedInEpoch = IN_FRAME;
    }

    /** Lets go of the frame or the mapping, without writing. */
    void unload() {
        if (frame != null) frame.page = null;
        frame = null;
        dirty = false;
        bytes = NO_BYTES;
        checkedInEpoch = NOT_LOADED;
    }
}
