package dev.sengi.buffer;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** Bounds how many {@link Page} objects are kept: a ring, made piece by piece as it first fills. Thread-safe. */
final class KnownPages {
    private static final int PIECE_PAGES = 1024;

    private final int capacity;
    private final AtomicReferenceArray<@Nullable AtomicReferenceArray<@Nullable Page>> pieces;
    private final AtomicInteger hand = new AtomicInteger();

    KnownPages(int capacity) {
        this.capacity = capacity;
        this.pieces = new AtomicReferenceArray<>((capacity - 1) / PIECE_PAGES + 1);
    }

    /** Notes a new page object, retiring the oldest that is neither latched nor in a frame. */
    void add(Page page) {
        for (int tries = capacity; tries > 0; tries--) {
            int place = Math.floorMod(hand.getAndIncrement(), capacity);
            AtomicReferenceArray<@Nullable Page> piece = pieces.get(place / PIECE_PAGES);
            if (piece == null) piece = addPiece(place / PIECE_PAGES);
            Page old = piece.get(place % PIECE_PAGES);
            if ((old == null || tryRetire(old)) && piece.compareAndSet(place % PIECE_PAGES, old, page)) return;
        }
    }

    private AtomicReferenceArray<@Nullable Page> addPiece(int index) {
        AtomicReferenceArray<@Nullable Page> made = new AtomicReferenceArray<>(PIECE_PAGES);
        AtomicReferenceArray<@Nullable Page> present = pieces.compareAndExchange(index, null, made);
        return present != null ? present : made;
    }

    /** Starts afresh. An object that is being added just then may stay unbounded, which costs only its size. */
    void retireAll() {
        hand.set(0);
        List<Page> inUse = new ArrayList<>();
        for (int index = 0; index < pieces.length(); index++) {
            AtomicReferenceArray<@Nullable Page> piece = pieces.getAndSet(index, null);
            for (int i = 0; piece != null && i < PIECE_PAGES; i++) {
                Page page = piece.get(i);
                if (page != null && !tryRetire(page)) inUse.add(page);
            }
        }
        inUse.forEach(this::add);
    }

    private static boolean tryRetire(Page page) {
        if (page.frame != null || page.latch.tryWriteLock() == 0) return false;
        try {
            if (page.frame != null) return false;
            page.file.retire(page);
            return true;
        } finally {
            page.unlatchExclusive();
        }
    }
}
