package dev.sengi.buffer;

import dev.sengi.disk.OffHeap;
import dev.sengi.page.PageHeader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A pool's off-heap memory: taken in slabs as it is needed, cut into frames, and given back slab by slab. Thread-safe. */
final class Frames {
    static final int MAX_PER_SLAB = 128;

    private final FrameBudget budget;
    private final Reclaimer reclaimer;
    /** Guards the slabs, and changes of {@link #all}. */
    private final ReentrantLock lock = new ReentrantLock();

    private final Deque<Slab> slabs = new ArrayDeque<>();
    private volatile Frame[] all = new Frame[0];
    /** May also hold frames that have been claimed since, so each is claimed as it is taken. */
    private final Queue<Frame> free = new ConcurrentLinkedQueue<>();

    private record Slab(OffHeap memory, List<Frame> frames) {}

    Frames(FrameBudget budget, Reclaimer reclaimer) {
        this.budget = budget;
        this.reclaimer = reclaimer;
    }

    /** Not to be changed. */
    Frame[] all() {
        return all;
    }

    @Nullable
    Frame takeFree() {
        Frame frame = free.poll();
        while (frame != null && !frame.free.compareAndSet(true, false)) frame = free.poll();
        return frame;
    }

    void giveBack(Frame frame) {
        frame.free.set(true);
        free.add(frame);
    }

    int countFree() {
        return free.size();
    }

    /** Adds so many free frames, unless another thread has changed their number from {@code known}. */
    void grow(int known, int count) {
        lock.lock();
        try {
            if (all.length != known) return;
            Frame[] grown = Arrays.copyOf(all, known + count);
            OffHeap memory = OffHeap.allocate(count * PageHeader.PAGE_BYTES);
            try {
                for (int i = 0; i < count; i++)
                    grown[known + i] = new Frame(memory.slice(i * PageHeader.PAGE_BYTES, PageHeader.PAGE_BYTES));
                slabs.push(new Slab(memory, List.of(Arrays.copyOfRange(grown, known, grown.length))));
            } catch (OutOfMemoryError e) {
                memory.free();
                throw e;
            }
            budget.add((long) count * PageHeader.PAGE_BYTES);
            all = grown;
            for (int i = known; i < grown.length; i++) giveBack(grown[i]);
        } finally {
            lock.unlock();
        }
    }

    /**
     * Gives up the newest slab, unless one of its frames is in use. For one thread.
     *
     * @param tryEvict takes a frame from its page without waiting
     */
    boolean tryShrink(Predicate<Frame> tryEvict) {
        Slab slab = newestSlab();
        if (slab == null) return false;
        List<Frame> claimed = new ArrayList<>(slab.frames.size());
        try {
            for (Frame frame : slab.frames) {
                if (!frame.free.compareAndSet(true, false) && !tryEvict.test(frame)) return false;
                claimed.add(frame);
            }
            if (!tryRemove(slab)) return false;
            claimed.clear();
        } finally {
            claimed.forEach(this::giveBack);
        }
        reclaimer.retire(() -> free(slab));
        for (Frame frame : slab.frames) frame.givenUp = true;
        if (all.length == 0) free.removeIf(frame -> frame.givenUp);
        return true;
    }

    private @Nullable Slab newestSlab() {
        lock.lock();
        try {
            return slabs.peek();
        } finally {
            lock.unlock();
        }
    }

    private boolean tryRemove(Slab slab) {
        lock.lock();
        try {
            if (!slab.equals(slabs.peek())) return false;
            all = Arrays.copyOf(all, all.length - slab.frames.size());
            slabs.pop();
            return true;
        } finally {
            lock.unlock();
        }
    }

    private void free(Slab slab) {
        slab.memory.free();
        budget.add(-(long) slab.frames.size() * PageHeader.PAGE_BYTES);
    }

    /** For when all calls and all background work have ended. */
    void freeAll() {
        all = new Frame[0];
        free.clear();
        while (!slabs.isEmpty()) free(slabs.pop());
    }
}
